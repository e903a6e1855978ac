// Puts a workflow into words. Whatever its file says stays text: names are escaped and prompts are fenced.
import type { AgentSummary, Check } from '../../agents/run';
import { withoutNotes } from '../../markdown/around-notes';
import { escapeInline } from '../../markdown/escape';
import type * as Spec from '../definition';
import { COORDINATOR } from '../teams/members';
import { Order } from './order';

const plain = (text: string): string => escapeInline(withoutNotes(text).replace(/\s+/g, ' ').trim());
const all = (names: readonly string[]): string => names.map(plain).join(', ');
const titleOf = ({ id, title }: Spec.NodeSpec): string => title ?? id;

/** One item of a list, or none if there is nothing to say. */
const fact = (label: string, value: string | number | false | undefined): string[] =>
  value === undefined || value === false || value === '' ? [] : [`- ${label}: ${plain(String(value))}`];

function fenced(label: string, given: string | undefined): string[] {
  if (given === undefined) return [];
  const text = withoutNotes(given.replace(/\r\n?/g, '\n')).trim();
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return [`${label}:`, `${fence}text\n${text}\n${fence}`];
}

const DOES: Record<Spec.NodeKind, string> = {
  input: 'The writer gives a value.',
  agent: '',
  template: 'A template is filled in.',
  extract: 'An agent fills in the fields below.',
  approval: 'The work waits until the writer approves it.',
  forEachChapter: 'The steps under this one are done once for each chapter.',
  output: 'This is the result.',
  group: 'The steps under this one are done.',
  sequence: 'The steps under this one are done in order, until one fails or the goal is met.',
  fallback: 'The steps under this one are tried in order, until one succeeds.',
  parallel: 'The steps under this one are done side by side, and more than half must succeed.',
  team: 'A coordinator calls on the members as it sees fit.',
  swarm: 'The first member begins, and each hands the work to another or ends it.',
};

export class Description {
  private readonly blocks: string[] = [];
  private readonly cast = new Set<string>();

  constructor(private readonly readTemplate: (name: string) => Promise<string>) {}

  async of(workflow: Spec.Workflow, agents: readonly AgentSummary[]): Promise<string> {
    const { name, description = '', limits = {}, nodes } = workflow;
    this.blocks.push(
      `# ${plain(name)}`,
      plain(description),
      'In a prompt, `{{id}}` stands for the result of the step with that id, `{{input}}` for what the writer starts ' +
        'with, and `{{chapter}}` for the chapter in hand.',
      limitsOf(limits).join('\n'),
      '## Steps',
    );
    await this.steps(nodes, []);
    const cast = agents.filter((agent) => this.cast.has(agent.name));
    const lines = cast.map(
      (agent) => `- **${plain(agent.name)}**${agent.description && `: ${plain(agent.description)}`}`,
    );
    if (lines.length > 0) this.blocks.push('## Agents', lines.join('\n'));
    return `${this.blocks.filter((block) => block !== '').join('\n\n')}\n`;
  }

  private async steps(nodes: readonly Spec.NodeSpec[], around: readonly number[]): Promise<void> {
    const order = new Order(nodes);
    const sorted = order.sorted().nodes;
    const numberOf = (node: Spec.NodeSpec) => [...around, sorted.indexOf(node) + 1];
    for (const node of sorted) {
      const waits = (node.dependsOn ?? []).flatMap((id) => order.find(id) ?? []);
      const facts = [
        `- Id: \`${node.id}\``,
        ...fact(
          'Waits for',
          waits.map((each) => `${titleOf(each)} (step ${numberOf(each).join('.')})`).join(', '),
        ),
        ...this.factsOf(node),
      ];
      this.blocks.push(
        `${'#'.repeat(Math.min(6, around.length + 3))} ${numberOf(node).join('.')}. ${plain(titleOf(node))}`,
        DOES[node.kind ?? 'agent'],
        facts.join('\n'),
        ...(await this.textsOf(node)),
      );
      if ('nodes' in node) await this.steps(node.nodes, numberOf(node));
      if ('steps' in node) await this.steps(node.steps, numberOf(node));
    }
  }

  private factsOf(node: Spec.NodeSpec): string[] {
    switch (node.kind) {
      case 'input':
        return [
          ...fact('Question', node.question),
          ...fact('Answer', node.type === 'chapter' && 'one of the manuscript’s chapters'),
          ...fact('If none is given', node.default),
        ];
      case 'approval':
        return [];
      case 'output':
        return fact('Suggested for the end of', node.file);
      case 'template':
        return [
          ...this.agent('Agent', node.agent),
          ...fact('Template', node.template),
          ...Object.entries(node.values ?? {}).flatMap(([name, value]) => fact(`\`{{${name}}}\``, value)),
          ...this.settings(node),
        ];
      case 'extract':
        return [...this.agent('Agent', node.agent ?? 'ask'), ...this.settings(node), ...fieldsOf(node)];
      case 'forEachChapter':
        return [
          ...fact('From', node.from),
          ...fact('To', node.to),
          ...fact('At a time', node.atOnce),
          ...this.settings(node),
        ];
      case 'team':
      case 'swarm':
        return this.team(node);
      case 'agent':
      case undefined:
        return [
          ...this.agent('Agent', node.agent),
          ...this.settings(node),
          ...fact('Sent back until', checksOf(node.until)),
        ];
      default:
        return [...fact('Goal', 'goal' in node && node.goal), ...this.settings(node)];
    }
  }

  private async textsOf(node: Spec.NodeSpec): Promise<string[]> {
    if (node.kind === 'template') return fenced('Its text', await this.readTemplate(node.template));
    if (node.kind === 'output') return fenced('Text', node.text);
    return fenced(
      node.kind === 'approval' ? 'Question' : 'Prompt',
      'prompt' in node ? node.prompt : undefined,
    );
  }

  private agent(label: string, name: string | false | undefined): string[] {
    if (name) this.cast.add(name.trim().normalize('NFC').toLowerCase());
    return fact(label, name);
  }

  private settings({ model, tools, horizon, critic, reflect, memory }: Spec.AgentSettings): string[] {
    return [
      ...fact('Model', model),
      ...fact('Tools', tools && (tools.join(', ') || 'none')),
      ...fact(
        'Knows the book up to',
        horizon && horizon.replace(/^none$/i, 'its end').replace(/^cursor$/i, '{{chapter}}'),
      ),
      ...this.agent('Each action is first approved by', critic === false ? undefined : critic),
      ...fact('Thinks again', reflect && 'before each action'),
      ...fact('Working memory', memory === undefined ? undefined : memory ? 'shared' : 'not used'),
    ];
  }

  private team(team: Spec.TeamNode | Spec.SwarmNode | Spec.TeamMember | Spec.SwarmMember): string[] {
    const own =
      team.kind === 'team'
        ? [
            ...this.agent('Coordinator', team.agent ?? COORDINATOR),
            ...fact('Members work', team.parallel ? 'side by side' : 'one at a time'),
            ...fact(
              'Each is told',
              team.history === 'shared' ? 'the team’s work so far' : 'only its own task',
            ),
            ...fact('Most calls on members', team.maxCalls),
          ]
        : [...fact('Most handoffs', team.maxHandoffs), ...fact('Most seconds', team.maxSeconds)];
    const members = team.members.flatMap((member) => this.member(member));
    return [...own, ...this.settings(team), '- Members:', ...indented(members)];
  }

  private member(given: Spec.Member): string[] {
    const member = typeof given === 'string' ? { agent: given } : given;
    const isTeam = member.kind === 'team' || member.kind === 'swarm';
    const name = isTeam ? member.name : (member.name ?? member.agent);
    const agent = isTeam ? [] : this.agent('Agent', member.agent);
    return [
      `- **${plain(name)}**${isTeam ? `, a ${member.kind}` : ''}${member.role ? `: ${plain(member.role)}` : ''}`,
      ...indented([
        ...(member.name === undefined ? [] : agent),
        ...fact('Is always told', member.prompt),
        ...fact('Its answer', member.final && 'is the team’s answer'),
        ...(isTeam ? this.team(member) : this.settings(member)),
      ]),
    ];
  }
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function fieldsOf({ fields }: Spec.ExtractNode): string[] {
  const lines = Object.entries(fields).map(([name, given]) => {
    const {
      type = 'text',
      description,
      choices,
      optional,
    }: Spec.Field = typeof given === 'string' ? { description: given } : given;
    const form = [type, ...(choices ? [`one of ${all(choices)}`] : []), ...(optional ? ['optional'] : [])];
    return `- \`${name}\` (${form.join('; ')})${description ? `: ${plain(description)}` : ''}`;
  });
  return ['- Fields:', ...indented(lines)];
}

function checksOf({ proposes, contains = [], avoids = [], minWords, maxWords }: Check = {}): string {
  return [
    ...(proposes ? ['it has suggested an edit'] : []),
    ...contains.map((phrase) => `it holds “${phrase}”`),
    ...avoids.map((phrase) => `it avoids “${phrase}”`),
    ...(minWords ? [`it has at least ${minWords} words`] : []),
    ...(maxWords ? [`it has at most ${maxWords} words`] : []),
  ].join(', ');
}

function limitsOf({ modelCalls, seconds, depth, nodes, callsPerTool }: Spec.Limits): string[] {
  return [
    ...fact('Most model calls', modelCalls),
    ...fact('Most seconds', seconds),
    ...fact('Most times that a goal is split', depth),
    ...fact('Most steps added by splitting', nodes),
    ...(typeof callsPerTool === 'object'
      ? Object.entries(callsPerTool).flatMap(([tool, calls]) => fact(`Most uses of \`${tool}\``, calls))
      : fact('Most uses of each tool', callsPerTool)),
  ];
}
