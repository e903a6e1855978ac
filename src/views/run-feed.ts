import { messageOf } from '../errors';
import type { StoryEvent } from '../story/api';
import type { NodeRun, WorkflowRunSummary } from '../workflows/run';
import type { ToView, ViewState } from './agent-messages';
import { Feed } from './feed';
import type { FeedRequest, NodeChanges, RunContent, ToRunPane, Watch } from './run-messages';
import { NO_RUN, RunReader } from './run-reader';

interface Pane {
  readonly file: string | undefined;
  readonly isShowing: boolean;
  post(message: ToRunPane): void;
}

type Opened = { story: RunReader['story']; suggestions: readonly { id: string }[] };

/** Keeps a run pane up to date with the run that it follows, and carries the writer's steering back. */
export class RunFeed {
  /** The run on show. */
  followed: string | undefined;
  plan: RunContent['plan'] = null;
  private readonly feed: Feed<RunContent>;
  private reader: RunReader | undefined;
  private watch: Watch = {};
  /** The workflow's latest run when last read. A later one is followed unasked. */
  private latest: string | undefined;
  private sentNodes: Record<string, NodeRun> = {};
  /** Kept until the page is there to hear it. */
  private wanted: ToRunPane | undefined;

  constructor(
    private readonly pane: Pane,
    private readonly opened: () => Promise<Opened>,
  ) {
    const listener = {
      get isListening() {
        return pane.isShowing;
      },
      post: (message: ToView<RunContent>) => this.post(message),
    };
    this.feed = new Feed(listener, () => this.read());
  }

  /** The page has loaded, and knows nothing. */
  async ready(): Promise<void> {
    this.reader?.forget();
    await this.feed.restart();
    this.flush();
  }

  /** Without an event, the story or its suggestions have changed. */
  notice(event?: StoryEvent): void {
    if (!event || this.reader?.notice(event, this.followed)) this.feed.updateSoon();
  }

  async show(run: string, node?: string): Promise<void> {
    [this.followed, this.plan] = [run, null];
    await this.bringForward(node);
  }

  async showPlan(plan: RunContent['plan']): Promise<void> {
    this.plan = plan;
    await this.bringForward();
  }

  async hear(request: FeedRequest): Promise<void> {
    if (request.type === 'steer') return this.steer(request);
    if (request.type === 'watch') {
      this.watch = request;
      return this.feed.update();
    }
    if (request.type === 'follow') this.followed = request.run;
    this.plan = null;
    return this.refresh();
  }

  stop(): void {
    this.feed.stop();
  }

  private refresh(): Promise<void> {
    this.reader?.forget();
    return this.feed.update();
  }

  private async bringForward(node?: string): Promise<void> {
    await this.refresh();
    this.wanted = { type: 'show', node };
    this.flush();
  }

  private flush(): void {
    if (!this.wanted || !this.pane.isShowing) return;
    this.pane.post(this.wanted);
    this.wanted = undefined;
  }

  private async steer({ run, steering, box }: Extract<FeedRequest, { type: 'steer' }>): Promise<void> {
    let problem: string | undefined;
    try {
      await (await this.opened()).story.call('steerWorkflow', { ...steering, run });
    } catch (error) {
      if (box === undefined) throw error;
      problem = messageOf(error);
    }
    await this.refresh();
    const text = ('text' in steering ? steering.text : undefined) ?? '';
    if (box !== undefined) this.pane.post({ type: 'heard', box, text, problem });
  }

  private async read(): Promise<ViewState<RunContent>> {
    const { story, suggestions } = await this.opened();
    if (this.reader?.story !== story) this.reader = new RunReader(story, () => this.feed.updateSoon());
    const { reader, pane } = this;
    const all = await reader.runs();
    const own = all.filter(({ file }) => file !== undefined && file === pane.file);
    this.followLatest(own, all);
    const runs = all.filter((each) => own.includes(each) || each.id === this.followed);
    const shown = runs.find(({ id }) => id === this.followed);
    const reading = shown ? await reader.read(shown.id, this.watch) : NO_RUN;
    const made = new Set(reading.run?.suggestions);
    const openSuggestions = suggestions.map(({ id }) => id).filter((id) => made.has(id));
    return { phase: 'ready', content: { ...reading, runs, plan: this.plan, openSuggestions } };
  }

  /** A run that still needs the writer is shown unasked, but never in place of one that is under way. */
  private followLatest([latest]: WorkflowRunSummary[], all: WorkflowRunSummary[]): void {
    if (!latest || latest.id === this.latest) return;
    const isFirst = this.latest === undefined;
    this.latest = latest.id;
    const shown = all.find(({ id }) => id === this.followed);
    if (this.followed !== undefined && (isFirst || shown?.ended === undefined)) return;
    if (latest.ended === undefined || latest.status === 'failed') this.followed = latest.id;
  }

  private post(message: ToView<RunContent>): void {
    if (message.type === 'state') {
      this.sentNodes = message.state.phase === 'ready' ? message.state.content.nodes : {};
      this.pane.post(message);
    } else if (message.type === 'change') {
      const { nodes, ...content } = message.content;
      this.pane.post({ type: 'change', content, nodes: nodes && changesBetween(this.sentNodes, nodes) });
      this.sentNodes = nodes ?? this.sentNodes;
    }
  }
}

function changesBetween(before: Record<string, NodeRun>, after: Record<string, NodeRun>): NodeChanges {
  const paths = Object.keys(after);
  const isSameSet = JSON.stringify(paths) === JSON.stringify(Object.keys(before));
  return {
    changed: Object.values(after).filter(
      (node) => JSON.stringify(node) !== JSON.stringify(before[node.path]),
    ),
    paths: isSameSet ? undefined : paths,
  };
}
