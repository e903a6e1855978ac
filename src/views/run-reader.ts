import type { Run } from '../agents/run';
import type { StoryEvent } from '../story/api';
import type { StoryConnection } from '../story/open-story';
import { ownerOf } from '../workflows/engine/conversation';
import type { NodeRun, WorkflowRun, WorkflowRunSummary } from '../workflows/run';
import { Cached } from './cached';
import { isInside } from './attention';
import type { RunContent, Watch } from './run-messages';
import { Paced } from './paced';

const GLIMPSE_LENGTH = 400;
/** Of more nodes than this inside one, only those at work are glimpsed. */
const MOST_GLIMPSED = 60;

type Reading = Omit<RunContent, 'runs' | 'plan' | 'openSuggestions'>;

export const NO_RUN: Reading = {
  ...{ run: null, nodes: {}, watched: null, output: null, agentRun: null },
  ...{ glimpses: {}, conversation: null, log: null },
};

/** Reads one story's runs for a pane, asking again only for what has changed. A stream of words rereads no nodes. */
export class RunReader {
  private readonly summaries = new Cached<WorkflowRunSummary[]>();
  private readonly agentRuns = new Cached<Run[]>();
  private readonly conversation = new Cached<RunContent['conversation']>();
  private readonly view: Paced<{ whole: WorkflowRun } & Pick<Reading, 'run' | 'nodes'>>;
  private readonly log: Paced<RunContent['log']>;

  constructor(
    readonly story: Pick<StoryConnection, 'call'>,
    readAgain: () => void,
  ) {
    this.view = new Paced(readAgain);
    this.log = new Paced(readAgain);
  }

  /** Whether the event can change what is shown of this run, or the list of runs. */
  notice(event: StoryEvent, run: string | undefined): boolean {
    if (event.type === 'workflow') this.summaries.forget();
    else if (event.type === 'run' && run !== undefined && ownerOf(event.session)?.run === run) {
      this.agentRuns.forget();
      if (event.kind === 'message') this.conversation.forget();
    } else return false;
    if (event.type === 'workflow' && event.run === run)
      for (const each of [this.view, this.log]) each.outdate();
    return true;
  }

  forget(): void {
    for (const each of [this.summaries, this.agentRuns, this.conversation]) each.forget();
    for (const each of [this.view, this.log]) each.outdate(true);
  }

  runs(): Promise<WorkflowRunSummary[]> {
    return this.summaries.get('', async () => (await this.story.call('workflowRuns')).runs);
  }

  async read(id: string, watch: Watch): Promise<Reading> {
    const { whole, run, nodes } = await this.view.get(id, () => this.readView(id));
    const node = Object.values(whole.nodes).find(({ path }) => path === watch.node);
    const inside = Object.values(whole.nodes).filter(({ path }) => isInside(path, node?.path));
    const agentRuns = await this.agentRuns.get(id, async () => (await this.story.call('runs', {})).runs);
    const session = watch.conversation ? node?.session : undefined;
    const lines = watch.log;
    return {
      ...{ run, nodes, watched: node?.path ?? null },
      output: (node ?? whole).output ?? null,
      agentRun: agentRuns.find((each) => each.id === node?.run) ?? null,
      glimpses: glimpsesOf(inside, node?.path, agentRuns),
      conversation: session ? await this.conversation.get(session, () => this.readTurns(session)) : null,
      log: lines
        ? await this.log.get(JSON.stringify([id, node?.path, lines]), () =>
            this.readLog(id, node?.path, lines),
          )
        : null,
    };
  }

  private async readView(id: string) {
    const whole = await this.story.call('workflowRun', { run: id });
    const run = { ...whole, nodes: undefined, output: undefined };
    const nodes = Object.values(whole.nodes).map(
      (node) => [node.path, { ...node, output: undefined }] as const,
    );
    return { whole, run, nodes: Object.fromEntries(nodes) };
  }

  /** A conversation may not have begun yet, or may have expired. */
  private async readTurns(session: string): Promise<RunContent['conversation']> {
    const { tools } = await this.story.call('tools');
    const { conversations } = await this.story.call('conversations');
    if (!conversations.some((each) => each.session === session && !each.deleted)) return { turns: [], tools };
    return { turns: (await this.story.call('conversation', { session })).turns, tools };
  }

  private async readLog(run: string, path: string | undefined, lines: number): Promise<RunContent['log']> {
    const { entries } = await this.story.call('workflowLog', { run });
    const own = entries.filter(({ node = '' }) => node === path || isInside(node, path));
    return { entries: own.slice(-lines), earlier: Math.max(0, own.length - lines) };
  }
}

function glimpsesOf(inside: NodeRun[], parent: string | undefined, runs: Run[]): Record<string, string> {
  const children = inside.filter((node) => node.parent === parent);
  const written = children.length > MOST_GLIMPSED ? [] : children.filter(({ output }) => output);
  const working = inside.filter(({ run, ended }) => run !== undefined && ended === undefined);
  return Object.fromEntries([
    ...written.map(({ path, output = '' }) => [path, startOf(output)] as const),
    ...working.map(({ path, run }) => [path, endOf(wordsOf(runs.find(({ id }) => id === run)))] as const),
  ]);
}

function wordsOf(run: Run | undefined): string {
  const parts = run?.live?.edits.flatMap((edit) => edit.parts) ?? [];
  const upToChange = parts.slice(0, parts.findLastIndex(({ kind }) => kind === 'added') + 1);
  const edit = upToChange.flatMap(({ kind, text }) => (kind === 'removed' ? [] : text)).join('');
  return [edit, run?.live?.text, run?.text].find(Boolean) ?? '';
}

function startOf(text: string): string {
  if (text.length <= GLIMPSE_LENGTH) return text;
  return `${text.slice(0, GLIMPSE_LENGTH).replace(/[\ud800-\udbff]$/, '')}…`;
}

function endOf(text: string): string {
  if (text.length <= GLIMPSE_LENGTH) return text;
  return `…${text.slice(-GLIMPSE_LENGTH).replace(/^[\udc00-\udfff]/, '')}`;
}
