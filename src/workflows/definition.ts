// A workflow as its file gives it. The webview reads these types, so this file imports only types.
import type { Check } from '../agents/run';

export interface NodeBase {
  /** Unique among its siblings. Later nodes write `{{id}}` for its output. */
  id: string;
  title?: string;
  /** Siblings that must be done or skipped first. */
  dependsOn?: string[];
  /** Where the builder draws it. */
  position?: [x: number, y: number];
}

/** How a node's agent works. Each holds for the nodes inside it too, unless they say otherwise. */
export interface AgentSettings {
  /** `PROVIDER:NAME`. */
  model?: string;
  /** Of the agent's own tools, it keeps only these. Nodes inside can narrow them further, and never widen them. */
  tools?: string[];
  /** The last chapter that it may know. It may hold variables. */
  horizon?: string;
  /** The agent that must approve each action first. `false` undoes the choice of a node around it. */
  critic?: string | false;
  /** The agent is asked to think again before each action. */
  reflect?: boolean;
  /** It shares the run's working memory and recalls earlier successes. If not given, only inside a tree. */
  memory?: boolean;
}

/** A value that the writer gives: when starting the workflow, or else when asked. */
export interface InputNode extends NodeBase {
  kind: 'input';
  question?: string;
  /** A `chapter` must be one of the manuscript's, and the agents are put to work in it. */
  type?: 'text' | 'chapter';
  default?: string;
}

export interface AgentNode extends NodeBase, AgentSettings {
  kind?: 'agent';
  agent: string;
  prompt: string;
  until?: Check;
}

/** Fills in `prompts/TEMPLATE.md`. With an `agent`, the result is its prompt; without, it is the output. */
export interface TemplateNode extends NodeBase, AgentSettings {
  kind: 'template';
  template: string;
  /** Further variables for the template. They may hold variables themselves. */
  values?: Record<string, string>;
  agent?: string;
}

export interface Field {
  type?: 'text' | 'number' | 'boolean' | 'list';
  description?: string;
  choices?: string[];
  optional?: boolean;
}

/** Its output is a JSON object, and `{{id.field}}` is one of its fields. */
export interface ExtractNode extends NodeBase, AgentSettings {
  kind: 'extract';
  /** `ask` if not given. */
  agent?: string;
  prompt: string;
  /** A string is the description of a text field. */
  fields: Record<string, string | Field>;
}

export interface ApprovalNode extends NodeBase {
  kind: 'approval';
  prompt?: string;
}

/** Runs `nodes` once for each chapter, with `{{chapter}}` as its name. */
export interface ForEachChapterNode extends NodeBase, AgentSettings {
  kind: 'forEachChapter';
  nodes: NodeSpec[];
  /** The first and last chapter. They may hold variables. */
  from?: string;
  to?: string;
  /** How many chapters are worked on together. 3 if not given. */
  atOnce?: number;
}

export interface OutputNode extends NodeBase {
  kind: 'output';
  /** Without it, the outputs of the nodes that it depends on. */
  text?: string;
  /** The text is also suggested for the end of this Markdown file. */
  file?: string;
}

/** Nodes that run as their `dependsOn` allow: the whole workflow, or one chapter's share. No file holds one. */
export interface GroupNode extends NodeBase, AgentSettings {
  kind: 'group';
  nodes: NodeSpec[];
}

/** A sequence needs every step to succeed, a fallback one of them, and a parallel more than half. */
export interface TreeNode extends NodeBase, AgentSettings {
  kind: 'sequence' | 'fallback' | 'parallel';
  /** The tree orders them, so they have no `dependsOn`. */
  steps: NodeSpec[];
  /** What the steps are for. A sequence ends early when a step reports it met. It may hold variables. */
  goal?: string;
}

interface MemberBase extends AgentSettings {
  /** What the others call it, in any language. Unique in its team. Its agent's name if not given. */
  name?: string;
  /** What it is good for, in a sentence that the others read. Its agent's description if not given. */
  role?: string;
  /** Comes before every task that it is given. It may hold variables. */
  prompt?: string;
  /** In a team: its answer is the team's answer, with no further word from the coordinator. */
  final?: boolean;
}

export interface AgentMember extends MemberBase {
  kind?: 'agent';
  agent: string;
}

export interface TeamMember extends MemberBase, Omit<TeamNode, keyof NodeBase | 'prompt'> {
  name: string;
}

export interface SwarmMember extends MemberBase, Omit<SwarmNode, keyof NodeBase | 'prompt'> {
  name: string;
}

/** A string is an agent's name. */
export type Member = string | AgentMember | TeamMember | SwarmMember;

/** A coordinator calls on its members as tools. Each call is a node inside this one. */
export interface TeamNode extends NodeBase, AgentSettings {
  kind: 'team';
  /** The coordinator. `showrunner` if not given. */
  agent?: string;
  prompt: string;
  members: Member[];
  /** Members that are called in one reply work side by side. Otherwise they work one at a time. */
  parallel?: boolean;
  /** Whether a member is told the team's work so far, or only its own task. `isolated` if not given. */
  history?: 'shared' | 'isolated';
  /** How many times the coordinator may call on members. 20 if not given. */
  maxCalls?: number;
}

/** The first member begins, and each hands the work to another or ends it. Each turn is a node inside this one. */
export interface SwarmNode extends NodeBase, AgentSettings {
  kind: 'swarm';
  prompt: string;
  /** A team's coordinator hands off for it. */
  members: Exclude<Member, SwarmMember>[];
  /** 20 if not given. */
  maxHandoffs?: number;
  /** Time spent paused or waiting for the writer is not counted. 900 if not given. */
  maxSeconds?: number;
  /** It is going in circles if its last `loopWindow` (8) handoffs went to fewer than `loopAgents` (3) members. */
  loopWindow?: number;
  loopAgents?: number;
}

export type NodeSpec =
  | InputNode
  | AgentNode
  | TemplateNode
  | ExtractNode
  | ApprovalNode
  | ForEachChapterNode
  | OutputNode
  | GroupNode
  | TreeNode
  | TeamNode
  | SwarmNode;

export type NodeKind = NonNullable<NodeSpec['kind']>;

/** Each holds for a whole run. Without it, only the work that agents split off is limited. */
export interface Limits {
  /** How many times over a goal may be split. */
  depth?: number;
  /** How many steps agents may add by splitting. */
  nodes?: number;
  modelCalls?: number;
  /** Time paused or waiting for the writer does not count. */
  seconds?: number;
  /** For every tool, or by the tool's name. */
  callsPerTool?: number | Record<string, number>;
}

export interface Workflow {
  name: string;
  description?: string;
  limits?: Limits;
  nodes: NodeSpec[];
}
