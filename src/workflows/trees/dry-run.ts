// Lists what a workflow would do. It only reads.
import type { AgentHost } from '../../agents/host';
import { isSetUp } from '../../agents/reach/reach';
import type { StoryAccess } from '../../agents/story-access';
import { toolSwitches } from '../../agents/tools/switches';
import type { Book } from '../../lore/book';
import { listed } from '../../markdown/wording';
import { estimateTokens } from '../../models/usage';
import type {
  AgentSettings,
  ForEachChapterNode,
  NodeSpec,
  SwarmNode,
  TeamNode,
  Workflow,
} from '../definition';
import type { Start } from '../engine/workflows';
import { chapterNamed } from '../kinds/chapters';
import { chaptersBetween } from '../kinds/for-each-chapter';
import { readTemplate } from '../kinds/template';
import type { Estimate, PlannedStep, WorkflowPlan } from '../plan';
import { COORDINATOR, membersOf } from '../teams/members';
import { variablesIn, withValues } from '../variables';
import { FREE, METHOD, sum, withCalls } from './estimate';
import { Cast, type Part } from './plan-agents';
import { isTree } from './working';

const TREE_DETAILS = {
  sequence: 'Its steps run in order, until one fails or the goal is met.',
  fallback: 'Its steps are tried in order, until one succeeds.',
  parallel: 'Its steps run together, and more than half must succeed.',
};

const note = (detail: string, estimate = FREE): Part => ({ agents: [], details: [detail], estimate });

class DryRun {
  readonly steps = new Map<string, PlannedStep>();

  constructor(
    private readonly story: StoryAccess,
    private readonly book: Book,
    private readonly cast: Cast,
    /** The inputs that have a value already. */
    private readonly known: ReadonlyMap<string, string>,
  ) {}

  async all(
    specs: readonly NodeSpec[],
    around: readonly AgentSettings[],
    parent?: string,
  ): Promise<Estimate[]> {
    const estimates: Estimate[] = [];
    for (const spec of specs) {
      const path = parent === undefined ? spec.id : `${parent}/${spec.id}`;
      const { kind = 'agent', title = spec.id } = spec;
      const step: PlannedStep = { path, parent, kind, title, status: 'pending', estimate: FREE };
      this.steps.set(path, step);
      const { agents, details, estimate } = await this.part(spec, [spec as AgentSettings, ...around], path);
      const [own, ...helpers] = kind === 'swarm' ? [undefined, ...agents] : agents;
      Object.assign(step, own, helpers.length > 0 && { helpers }, {
        detail: details.join(' ') || undefined,
        estimate,
      });
      estimates.push(estimate);
    }
    return estimates;
  }

  private async part(spec: NodeSpec, around: readonly AgentSettings[], path: string): Promise<Part> {
    if (isTree(spec)) {
      const mayEndEarly = spec.kind === 'fallback' || (spec.kind === 'sequence' && spec.goal !== undefined);
      const steps = await this.all(spec.steps, around, path);
      return note(TREE_DETAILS[spec.kind], sum(steps, mayEndEarly ? 1 : undefined));
    }
    const agent = (name: string, prompt: string) =>
      this.cast.part(
        name,
        this.filled(prompt),
        this.unknownIn(prompt) || (spec.dependsOn?.length ?? 0),
        around,
      );
    const nothing = { agents: [], details: [], estimate: FREE };
    switch (spec.kind) {
      case 'input':
        return this.known.has(spec.id) ? nothing : note('It will ask you.');
      case 'approval':
        return note('It waits for you.');
      case 'output':
        return spec.file === undefined ? nothing : note(`It suggests its text for ${spec.file}.`);
      case 'template':
        return spec.agent === undefined
          ? nothing
          : agent(spec.agent, await readTemplate(this.story, spec.template));
      case 'group':
        return { ...nothing, estimate: sum(await this.all(spec.nodes, around, path)) };
      case 'forEachChapter':
        return this.chapters(spec, around, path);
      case 'team':
      case 'swarm':
        return {
          ...(await this.team(spec, this.filled(spec.prompt), around)),
          details: ['The agents decide who is called on. The high figure counts each member once.'],
        };
      default:
        return agent(spec.agent ?? 'ask', spec.prompt);
    }
  }

  private async chapters(
    spec: ForEachChapterNode,
    around: readonly AgentSettings[],
    path: string,
  ): Promise<Part> {
    const ends = [spec.from ?? '', spec.to ?? ''];
    const [from, to] = ends.map((end) => (this.unknownIn(end) > 0 ? '' : this.filled(end)));
    const groups = chaptersBetween(this.book, from, to).map(({ label }, at): NodeSpec => ({
      id: String(at + 1),
      title: label,
      kind: 'group',
      nodes: spec.nodes,
    }));
    const estimates = await this.all(groups, around, path);
    return ends.some((end) => this.unknownIn(end) > 0)
      ? note('Its chapters are chosen as it runs. These are all that it could take.', sum(estimates, 1))
      : note(
          `It runs for ${groups.length === 1 ? 'one chapter' : `each of ${groups.length} chapters`}.`,
          sum(estimates),
        );
  }

  private async team(
    spec: Pick<TeamNode, 'kind' | 'agent' | 'members'> | Pick<SwarmNode, 'kind' | 'members'>,
    prompt: string,
    around: readonly AgentSettings[],
  ): Promise<Part> {
    const members = membersOf(spec);
    const parts =
      spec.kind === 'team'
        ? [await this.cast.part(spec.agent ?? COORDINATOR, prompt, members.length, around)]
        : [];
    for (const member of members) {
      const inside = [member, ...around];
      const task = `${member.prompt ?? ''}${prompt}`;
      parts.push(
        await ('members' in member
          ? this.team(member, task, inside)
          : this.cast.part(member.agent, task, 1, inside)),
      );
    }
    const estimates = parts.map(({ estimate }) => estimate);
    return { agents: parts.flatMap(({ agents }) => agents), details: [], estimate: sum(estimates, 1) };
  }

  private filled(text: string): string {
    return withValues(text, ({ name }) => this.known.get(name) ?? '');
  }

  private unknownIn(text: string): number {
    return variablesIn(text).filter(({ name }) => !this.known.has(name)).length;
  }
}

/** As a run would take them. A chapter that the book lacks is refused here too. */
function inputsOf({ nodes }: Workflow, { input = '', values = {} }: Start, book: Book): Map<string, string> {
  const inputs = nodes.filter((node) => node.kind === 'input');
  const known = new Map(inputs.length === 0 ? [['input', input]] : []);
  for (const [at, node] of inputs.entries()) {
    const named = Object.hasOwn(values, node.id) ? values[node.id] : undefined;
    const given = (named ?? (at === 0 && input !== '' ? input : node.default))?.trim();
    if (given === undefined) continue;
    const value = node.type === 'chapter' ? chapterNamed(book, given).label : given;
    known.set(node.id, value);
    if (at === 0) known.set('input', value);
  }
  return known;
}

export async function dryRun(
  workflow: Workflow,
  given: Start & { file: string },
  { story, host }: { story: StoryAccess; host: AgentHost },
): Promise<WorkflowPlan> {
  const { name, nodes, limits = {} } = workflow;
  const book = await story.book();
  const { tools, problem } = await toolSwitches(story);
  const cast = new Cast({
    story,
    limits,
    storyTokens: [...book.manuscript, ...book.lore].reduce(
      (total, { index }) => total + estimateTokens(index.text),
      0,
    ),
    switchedOn: tools
      .filter((tool) => tool.enabled && isSetUp(host.config, tool.name))
      .map((tool) => tool.name),
    model: given.model,
    defaultModel: host.defaultModel()?.trim() || undefined,
  });
  const run = new DryRun(story, book, cast, inputsOf(workflow, given, book));
  const unlimited = sum(await run.all(nodes, []));
  const { modelCalls: most = Infinity } = limits;
  const estimate = withCalls(unlimited, (calls) => Math.min(calls, most));
  const notes = [
    METHOD,
    estimate.unpriced.length > 0 &&
      `The cost leaves out ${listed(estimate.unpriced, String)}, whose price is not known.`,
    unlimited.modelCalls[0] > most &&
      `Its steps need more model calls than its limit of ${most}, so it will stop early.`,
    problem,
  ].filter((each) => typeof each === 'string');
  return { name, file: given.file, status: 'pending', nodes: Object.fromEntries(run.steps), estimate, notes };
}
