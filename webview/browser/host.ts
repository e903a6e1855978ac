// What VS Code and the extension are to the same components in the editor.
import { messageOf } from '../../src/errors';
import type { FromView, Mission, MissionRequest, ToView, ViewState } from '../../src/views/agent-messages';
import { redoneWith } from '../../src/views/attention';
import type { Details, FromBrowser, Sight, ToBrowser } from '../../src/views/browser-messages';
import type { FromRunPane } from '../../src/views/run-messages';
import type { ScheduleRequest } from '../../src/story/schedules/messages';
import type { Steering } from '../../src/workflows/run';
import { ViewLink } from '../agents/link';
import { RunLink } from '../workflow-run/run-link';
import { Line, refusalIn, type Connection } from './line';
import { keptState, Store } from './store';

/** Doing this many finished steps again is asked about first. */
const MANY_STEPS = 10;

export type Query =
  | { kind: 'model'; answer: (model: string | undefined) => void }
  | { kind: 'again'; title: string; steps: number; answer: (isWanted: boolean) => void }
  | { kind: 'setUp' };

interface Shown {
  connection: Connection;
  /** Why the latest request failed. */
  problem?: string;
  workflow?: { run: string; node?: string };
  sight?: Sight;
  details: ViewState<Details>;
  query?: Query;
}

/** The requests that say what the page is looking at. */
type Looking = Extract<FromBrowser, { type: 'inspect' | 'follow' | 'watch' | 'look' }>;

/** The components hear their host in the window's messages. */
function tellMission(data: ToView<Mission>): void {
  dispatchEvent(new MessageEvent('message', { data }));
}

export class Host {
  readonly shown = new Store<Shown>({ connection: 'connecting', details: { phase: 'loading' } });
  readonly line = new Line({ hear: (message) => this.hear(message), onChange: (now) => this.change(now) });
  readonly mission: ViewLink<Mission>;
  readonly workflow = new RunLink({
    post: (request) => this.take(request),
    listen: () => () => undefined,
    state: keptState('workflow'),
  });
  /** The latest of each kind, to be asked again after a break. */
  private readonly looking = new Map<Looking['type'], Looking>();

  constructor() {
    // No other window may speak as the host.
    addEventListener('message', (event) => event.isTrusted && event.stopImmediatePropagation(), true);
    const state = keptState('mission');
    this.mission = new ViewLink({
      postMessage: (request) => this.take(request as FromView<MissionRequest>),
      getState: state.get,
      setState(value) {
        state.set(value);
        return value;
      },
    });
  }

  showWorkflow(workflow: Shown['workflow']): void {
    const isAnother = workflow?.run !== this.shown.value.workflow?.run;
    this.shown.set({ workflow, problem: undefined });
    if (isAnother) this.report(this.look({ type: 'follow', run: workflow?.run }));
  }

  showSight(sight: Sight | undefined): void {
    this.shown.set({ sight, details: { phase: 'loading' }, problem: undefined });
    this.report(this.look({ type: 'look', sight }));
  }

  /** The models that have been used. */
  models(): string[] {
    return [...new Set(this.content()?.runs.map(({ model }) => model))].filter(Boolean);
  }

  signOut(): void {
    const leave = async () => {
      const response = await fetch('/mission/session', { method: 'DELETE' }).catch((cause: unknown) => {
        throw new Error('The server cannot be reached, so you are still signed in.', { cause });
      });
      if (!response.ok && response.status !== 401)
        throw new Error(refusalIn(response.status, await response.text()));
      sessionStorage.clear();
      location.reload();
    };
    this.report(leave());
  }

  private content(): Mission | undefined {
    const state = this.mission.current();
    return state.phase === 'ready' ? state.content : undefined;
  }

  private report(work: Promise<void>): void {
    work.catch((error: unknown) => this.shown.set({ problem: messageOf(error) }));
  }

  /** What the page can settle by itself. The rest goes to the server. */
  private take(request: FromView<MissionRequest> | FromRunPane): void {
    switch (request.type) {
      case 'ready':
        return this.line.start();
      case 'reload':
        return this.line.open();
      case 'follow':
        return this.showWorkflow(request.run === undefined ? undefined : { run: request.run });
      case 'showWorkflow':
        return this.showWorkflow({ run: request.run, node: request.node });
      case 'showConversation':
        return this.showSight({ kind: 'conversation', session: request.session });
      case 'showSuggestion':
        return this.showSuggestions(request.id);
      case 'openCitation':
        return this.showSight({ kind: 'passage', file: request.file, line: request.line });
      case 'setUpModel':
        return this.shown.set({ query: { kind: 'setUp' } });
      default:
        this.report(this.ask(request));
    }
  }

  private async ask(request: FromView<MissionRequest> | FromRunPane): Promise<void> {
    switch (request.type) {
      case 'say':
        return this.say(request);
      case 'control':
        if (request.action !== 'swapModel') return this.send(request);
        return this.withModel((model) => this.send({ ...request, model }));
      case 'setTool':
      case 'pauseAll':
      case 'resumeAll':
        return this.send(request);
      case 'schedule':
        return this.schedule(request);
      case 'steer':
        return this.steer(request);
      case 'swapModel':
        return this.withModel((model) =>
          this.steer({ run: request.run, steering: { node: request.node, action: 'swapModel', model } }),
        );
      case 'inspect':
      case 'watch':
        return this.look(request);
      case 'showSteps':
        return this.showSteps(request.run);
      default:
        throw new Error('That can be done only in the editor.');
    }
  }

  private send(request: FromBrowser): Promise<void> {
    this.shown.set({ problem: undefined });
    return this.line.send(request);
  }

  private async look(request: Looking): Promise<void> {
    this.looking.set(request.type, request);
    if (this.shown.value.connection === 'open') await this.line.send(request);
  }

  private async say({ box, text, to }: Extract<FromView<never>, { type: 'say' }>): Promise<void> {
    if (to.as === 'request') throw new Error('A task can be started only in the editor.');
    const problem = await this.send({ type: 'say', text, to }).then(() => undefined, messageOf);
    tellMission({ type: 'heard', box, text, problem });
  }

  /** The section waits for an answer to its ticket, which a request that never arrived would not get. */
  private async schedule(request: ScheduleRequest): Promise<void> {
    const problem = await this.send(request).then(() => undefined, messageOf);
    const schedules = this.content()?.schedules;
    if (problem === undefined || !schedules) return;
    const answer = { ticket: request.ticket, problem };
    tellMission({ type: 'change', content: { schedules: { ...schedules, answer } } });
  }

  private async steer({ run, steering, box }: { run: string; steering: Steering; box?: string }) {
    const isWanted = await this.maySteer(steering);
    const sent = isWanted ? this.send({ type: 'steer', run, steering }) : undefined;
    if (box === undefined) return sent;
    const problem = sent ? await sent.then(() => undefined, messageOf) : 'Nothing was sent.';
    const text = ('text' in steering ? steering.text : undefined) ?? '';
    this.workflow.hear({ type: 'heard', box, text, problem });
  }

  /** Going back over a step that a long pass was built on repeats the pass. */
  private async maySteer({ node: path, action }: Steering): Promise<boolean> {
    const nodes = this.workflow.current().run?.nodes ?? {};
    const node = Object.values(nodes).find((each) => each.path === path);
    if (!node || !['retry', 'swapModel', 'redirect', 'inject'].includes(action)) return true;
    const steps = redoneWith(nodes, node).length;
    if (steps < MANY_STEPS) return true;
    return new Promise((answer) =>
      this.shown.set({ query: { kind: 'again', title: node.title, steps, answer } }),
    );
  }

  private async withModel(swap: (model: string) => Promise<void>): Promise<void> {
    const model = await new Promise<string | undefined>((answer) =>
      this.shown.set({ query: { kind: 'model', answer } }),
    );
    if (model !== undefined) await swap(model);
  }

  private async showSteps(run: string): Promise<void> {
    this.showWorkflow(undefined);
    await this.look({ type: 'inspect', run });
    tellMission({ type: 'showRun', run });
  }

  /** A link names only the first of a run's suggestions. */
  private showSuggestions(id: string): void {
    const makers = [this.workflow.current().run ?? [], this.content()?.runs ?? []].flat();
    const ids = makers.find(({ suggestions }) => suggestions.includes(id))?.suggestions ?? [id];
    this.showSight({ kind: 'suggestions', ids });
  }

  private change(connection: Connection): void {
    this.shown.set({ connection });
    if (connection === 'open') for (const request of this.looking.values()) this.report(this.look(request));
  }

  private hear({ to, message }: Exclude<ToBrowser, { to: 'page' }>): void {
    if (to === 'mission') return tellMission(message);
    if (to === 'workflow') return this.workflow.hear(message);
    const { details } = this.shown.value;
    if (message.type === 'state') this.shown.set({ details: message.state });
    else if (message.type === 'change' && details.phase === 'ready')
      this.shown.set({ details: { phase: 'ready', content: { ...details.content, ...message.content } } });
  }
}
