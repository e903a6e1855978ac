import { Mutex } from 'async-mutex';
import type { CallContext, Direction } from '../agents/direction';
import type { AgentHost } from '../agents/host';
import type { RunEvent } from '../agents/run';
import type { LiveRun } from '../agents/runner/live-run';
import type { RunnerParts } from '../agents/runner/parts';
import type { Runner } from '../agents/runner/runner';
import { pendingCalls } from '../agents/runner/tool-calls';
import type { ToolOutcome } from '../agents/tools/tool';
import type { Store } from '../documents/store';
import { LoreloomError } from '../errors';
import { answerTo, asMessage, withEntries, type Answer } from './action';
import { TOAST } from './blocks';
import { PANEL_TOOLS, panelPrompt, unlessRefused } from './calls';
import { Catalog } from './catalog';
import { draw, layoutOf, sketch } from './drawing';
import type { Layout } from './layout';
import type { ActionPress, Panel, PanelEvent, Press } from './panel';
import { readable } from './readable';
import { Shelf, type Kept, type KeptPanel } from './shelf';
import { Sketches } from './sketches';
import { pressOf } from './user-action';

const DOUBLE_CLICK_MS = 1000;

interface PanelParts {
  store: Store;
  runner: Runner;
  agents: RunnerParts;
  emit: (event: PanelEvent) => void;
}

/** A story's panels: the tools that draw them, and the writer's presses. */
export class Panels {
  private readonly shelf: Shelf;
  private readonly sketches: Sketches;
  private readonly presses = new Mutex();

  constructor(private readonly parts: PanelParts) {
    this.shelf = new Shelf(parts.store);
    this.sketches = new Sketches((session) => parts.emit({ type: 'panel', kind: 'changed', session }));
    parts.agents.directors.push((run) => [this.directionOf(run)]);
    parts.agents.conversations.onRemoved.push((session) => this.shelf.remove(session));
  }

  /** A run that stops working leaves no half-written panel. */
  hear(event: RunEvent): void {
    if (event.kind === 'final' || (event.kind === 'status' && event.status !== 'running'))
      this.sketches.drop(event.session, event.run);
  }

  async list(session: string): Promise<Panel[]> {
    if (this.shelf.read(session).panels.length === 0 && !this.sketches.of(session)) return [];
    const [catalog, head] = await Promise.all([
      Catalog.load(),
      this.parts.agents.conversations.find(session),
    ]);
    if (!head || head.deleted) return [];
    let kept = this.shelf.read(session);
    const { agent = '', run = '', calls } = this.sketches.of(session) ?? {};
    for (const { tool, input } of calls?.values() ?? [])
      kept = sketch(kept, tool, input, { agent, run }, catalog);
    return kept.panels.flatMap((panel) => {
      const layout = unlessRefused(() => layoutOf(panel.surface, catalog));
      return layout ? viewOf(panel, layout) : [];
    });
  }

  /** The second half of a double click gets the first one's answer, and sends nothing. */
  press(given: Press | ActionPress, host: AgentHost): Promise<Answer & { run: string }> {
    return this.presses.runExclusive(async () => {
      const { session } = given;
      const [catalog] = await Promise.all([Catalog.load(), this.asked(session)]);
      const which = 'userAction' in given ? { session, panel: given.userAction.surfaceId } : given;
      const { panel, layout } = this.pressed(which, catalog);
      const press = 'userAction' in given ? pressOf(panel.surface.data, layout, given) : given;
      const answer = answerTo(panel.surface, layout, press);
      const context = JSON.stringify(answer.userAction.context);
      const last = panel.pressed;
      if (last?.button === press.button && last.context === context && this.isFresh(session, last))
        return { ...answer, run: last.run };

      const surface = { ...panel.surface, data: withEntries(panel.surface.data, layout, answer.sent) };
      if (!unlessRefused(() => layoutOf(surface, catalog)))
        throw new LoreloomError(
          'too_large',
          'That is more than a panel can hold. Shorten it, or send it as a message.',
        );
      const text = asMessage(answer.userAction);
      const run = (await this.parts.runner.message(session, text, panel.agent, host, answer.shown)).state.id;
      const answered = {
        ...panel,
        surface,
        pressed: { button: press.button, context, time: Date.now(), run },
      };
      const kept = this.shelf.read(session);
      const panels = kept.panels.map((each) =>
        each.surface.id === surface.id && each.revision === panel.revision ? answered : each,
      );
      this.shelf.write(session, { ...kept, panels });
      this.parts.emit({ type: 'panel', kind: 'changed', session });
      return { ...answer, run };
    });
  }

  /** A panel shows a moment before its run begins to wait, and a press in that moment is the answer too. */
  private async asked(session: string): Promise<void> {
    const { last } = this.shelf.read(session);
    const [run] = this.parts.runner.schedule.unfinished(session);
    if (!last?.question || !run?.work) return;
    const [pending] = pendingCalls(await this.parts.agents.conversations.stored(session));
    const { asked } = run.record;
    const isAnswered = asked?.tag === last.receipt && asked.answer !== undefined;
    if (pending?.tag === last.receipt && !isAnswered) await this.parts.runner.schedule.rest(run);
  }

  private pressed(
    { session, panel: id, revision }: Pick<Press, 'session' | 'panel' | 'revision'>,
    catalog: Catalog,
  ): { panel: KeptPanel; layout: Layout } {
    const panel = this.shelf.read(session).panels.find(({ surface }) => surface.id === id);
    const layout = panel && layoutOf(panel.surface, catalog);
    if (!layout)
      throw new LoreloomError('not_found', 'That panel is no longer there. You can answer in words.');
    if ((revision ?? panel.revision) !== panel.revision)
      throw new LoreloomError(
        'stale',
        `${panel.agent} has just changed this panel. Look it over, and press again.`,
      );
    return { panel, layout };
  }

  /** Whether the agent has yet to finish with a press, or got it only a moment ago. */
  private isFresh(session: string, { time, run }: NonNullable<KeptPanel['pressed']>): boolean {
    const heard = this.parts.runner.schedule.unfinished(session).find(({ state }) => state.id === run);
    return Date.now() - time < DOUBLE_CLICK_MS || (heard !== undefined && heard.state.status !== 'waiting');
  }

  private directionOf(run: LiveRun): Direction {
    return {
      tools: () =>
        PANEL_TOOLS.map((spec) => ({
          spec,
          run: (input, context) => this.call(run, spec.name, input, context),
        })),
      onProgress: (progress) => this.sketches.hear(run.state, progress),
      afterCall: (_call, _result, context) => this.dropSketch(run, context),
    };
  }

  private dropSketch({ state }: LiveRun, { later }: CallContext): void {
    this.sketches.drop(
      state.session,
      state.id,
      later.map(({ call }) => call.id),
    );
  }

  private async call(
    run: LiveRun,
    tool: string,
    input: Record<string, unknown>,
    context: CallContext,
  ): Promise<ToolOutcome> {
    const { id, agent, session } = run.state;
    const { conversations } = this.parts.agents;
    const [catalog, events] = await Promise.all([Catalog.load(), conversations.stored(session)]);
    if (this.shelf.read(session).revision === 0) {
      const isInUse = (each: string) => this.parts.runner.schedule.unfinished(each).length > 0;
      this.shelf.trim(
        (await conversations.list()).map((head) => head.id),
        isInUse,
      );
    }
    const before = this.shelf.read(session);
    if (before.last?.receipt === context.receipt) return outcomeOf(before.last);

    const turn = events.findLast(({ message }) => message.role === 'assistant')?.id ?? 0;
    const { kept, outcome, messages, text } = withAdvice(() =>
      draw(before, tool, input, { agent, run: id, turn }, catalog),
    );
    this.shelf.write(session, { ...kept, last: { ...outcome, receipt: context.receipt } });
    this.dropSketch(run, context);
    const waits = outcome.question !== undefined;
    this.parts.emit({ type: 'panel', kind: 'drawn', session, run: id, agent, messages, text, waits });
    return outcomeOf(outcome);
  }
}

function outcomeOf({ output, question }: Omit<NonNullable<Kept['last']>, 'receipt'>): ToolOutcome {
  return question ? { question } : { output, isError: false };
}

function withAdvice<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LoreloomError)) throw error;
    throw new LoreloomError(error.code, `${error.message} ${panelPrompt('refused')}`);
  }
}

function viewOf({ surface: { id }, agent, run, turn, revision, pressed }: KeptPanel, layout: Layout): Panel {
  const { root, values } = layout;
  // The layout is shared, and a caller in this process may change what it gets.
  const drawn = structuredClone({ root, values });
  return {
    id,
    agent,
    run,
    turn,
    revision,
    isToast: id === TOAST,
    ...drawn,
    pressed: pressed?.button,
    text: readable(layout),
  };
}
