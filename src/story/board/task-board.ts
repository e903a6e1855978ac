import { randomBytes } from 'node:crypto';
import { Mutex } from 'async-mutex';
import type { Direction } from '../../agents/direction';
import type { AgentHost } from '../../agents/host';
import type { Run } from '../../agents/run';
import type { LiveRun } from '../../agents/runner/live-run';
import type { Board, BoardEdit, CardWork } from '../../board/board';
import { boardPrompt, cardDirection, requestFor } from '../../board/direction';
import { isTakenBack, newHandOver, planPhase, type HandOver } from '../../board/hand-over';
import { parseAhead } from '../../board/items';
import { planMove, type BoardPlan } from '../../board/plan-cards';
import { findCard, findColumn, planEdit } from '../../board/plan-edit';
import { readBoard, type PlacedBoard, type PlacedCard } from '../../board/read-board';
import { viewOf } from '../../board/view';
import type { Origin } from '../../documents/origin';
import { WRITER } from '../../documents/shared-text';
import { inFile, LoreloomError } from '../../errors';
import { checkAgentWrite, markdownFile } from '../access';
import type { StoryEvent } from '../api';
import type { FeatureParts, StoryParts } from '../command-table';
import { isTasks, TASKS } from '../layout';
import type { BoardCommands } from './api';
import { CardRuns } from './card-runs';
import { HandOvers, isOver } from './hand-overs';

/** Typing rests this long before handed cards are looked for again. */
const REST_MS = 200;

/** More new characters than this are parsed a little at a time. */
const MUCH_TEXT = 2000;

type Parts = FeatureParts & Pick<StoryParts, 'runner' | 'agents' | 'history'>;

/** TASKS.md as a board. It does one thing at a time, so that a handed card is never lost between two of them. */
export class TaskBoard {
  private readonly handOvers: HandOvers;
  private readonly runs: CardRuns;
  private readonly turn = new Mutex();
  private timer: NodeJS.Timeout | undefined;
  private lengthRead = 0;
  private isClosed = false;

  constructor(private readonly parts: Parts) {
    this.handOvers = new HandOvers(parts.store);
    this.runs = new CardRuns(parts);
    parts.agents.directors.push((run) => this.direct(run));
    parts.listen((event) => this.hear(event));
  }

  show(): Promise<Board> {
    return this.turn.runExclusive(async () => {
      await this.placeCards();
      const { file, exists } = await this.read();
      const work = new Map<string, CardWork>();
      const open = await this.runs.openSuggestions(this.handOvers.all);
      for (const handOver of this.handOvers.all) {
        const [run, card] = [this.runs.runOf(handOver), this.handOvers.cardOf(handOver)];
        if (!run || !card) continue;
        const { agent, session, id, status, error, question, detail } = run.state;
        work.set(card.id, {
          agent,
          session,
          run: id,
          status,
          detail: error?.message ?? question?.text ?? detail,
          suggestions: this.runs.suggestionsOf(handOver, open),
          isTakenBack: !isOver(handOver) && isTakenBack(handOver, card),
        });
      }
      return { file, exists, ...viewOf(this.handOvers.board, work) };
    });
  }

  edit(edit: BoardEdit): Promise<BoardCommands['editBoard']['result']> {
    return this.turn.runExclusive(async () => {
      const { file, board, sources, splices, reason } = await this.change(WRITER, (now) =>
        planEdit(now, edit),
      );
      const id = 'card' in edit ? edit.card : undefined;
      const recent = splices.length > 0 ? this.parts.history.versions.find({ file, limit: 5 }) : [];
      return {
        change: reason,
        card: board.cards[sources.findIndex((source) => source?.id === id)]?.id,
        version: recent.find(({ about }) => about.reason === reason)?.id.toString(),
      };
    });
  }

  hand({ card: id, agent, model }: BoardCommands['handCard']['input'], host: AgentHost): Promise<Run> {
    return this.turn.runExclusive(async () => {
      const { file } = await this.read();
      checkAgentWrite(this.parts.documents.root, file);
      const card = inFile(file, () => this.freeCard(id));
      const handOver = newHandOver(card, `c${randomBytes(6).toString('hex')}`);
      const prompt = requestFor(card);
      // It is stored first, so that the run is directed from its first step.
      this.handOvers.add(handOver);
      const run = await this.parts.runner.start({ agent, model, prompt, session: handOver.session }, host);
      this.handOvers.forget((each) => each !== handOver && each.card === id);
      await this.placeCards();
      return run.view;
    });
  }

  /** Brings the handed cards up to date with their runs, in the background. */
  carryOn(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.turn.runExclusive(() => this.placeCards()).catch(this.parts.failed);
  }

  async close(): Promise<void> {
    if (this.timer) this.carryOn();
    this.isClosed = true;
    await this.turn.runExclusive(() => undefined);
  }

  private hear(event: StoryEvent): void {
    if (this.isClosed) return;
    if (event.type === 'run' && (event.kind === 'final' || event.kind === 'status')) {
      const handOver = this.handOvers.all.find(({ session }) => session === event.session);
      if (handOver && (event.kind === 'final' || handOver.phase !== 'working')) this.carryOn();
    }
    const matters =
      event.type === 'suggestions'
        ? this.handOvers.all.some(({ phase }) => phase === 'review')
        : event.type === 'text' && isTasks(event.file) && this.handOvers.all.length > 0;
    if (matters) this.timer ??= setTimeout(() => this.carryOn(), REST_MS);
  }

  private freeCard(id: string): PlacedCard {
    const card = findCard(this.handOvers.board, id);
    const earlier = this.handOvers.all.find((each) => each.card === id && each.run !== undefined);
    const run = earlier && this.runs.runOf(earlier);
    if (run && !run.isFinished)
      throw new LoreloomError('invalid', `${run.state.agent} is still working on that card. Stop it first.`);
    if (card.face.text === '' && card.face.subTasks.length + card.face.details.length === 0)
      throw new LoreloomError(
        'invalid',
        'That card has no words that an agent may read. Write the task on it.',
      );
    return card;
  }

  private get file(): string {
    return markdownFile(this.parts.documents.root, TASKS, /./);
  }

  private async read(): Promise<{ file: string; exists: boolean }> {
    const document = await this.parts.documents.open(this.file);
    const { file } = document;
    const index = () => inFile(file, () => document.index);
    if (document.text.length > this.lengthRead + MUCH_TEXT) await parseAhead(index());
    this.lengthRead = document.text.length;
    this.handOvers.catchUp(readBoard(index()));
    return { file, exists: document.disk.exists || document.text !== '' };
  }

  private async change(
    by: Origin,
    planOn: (board: PlacedBoard) => BoardPlan,
  ): Promise<BoardPlan & { file: string }> {
    const { file } = this;
    const origin = { ...by };
    let plan!: BoardPlan;
    await this.parts.documents.change([file], origin, ({ index }) =>
      inFile(file, () => {
        this.handOvers.catchUp(readBoard(index));
        plan = planOn(readBoard(index));
        origin.reason = plan.reason;
        return { splices: plan.splices, index: index.apply(plan.splices) };
      }),
    );
    this.handOvers.carryOut(plan);
    return { ...plan, file };
  }

  /** False if the writer has taken the card back. That is judged on the text that the change is made to. */
  private async changeAsAgent(
    handOver: HandOver,
    { state: { agent, id } }: LiveRun,
    planOn: (board: PlacedBoard, card: PlacedCard) => BoardPlan | undefined,
  ): Promise<boolean> {
    checkAgentWrite(this.parts.documents.root, this.file);
    let isOwn = false;
    try {
      await this.change({ kind: 'agent', name: agent, run: id, isSecondHand: true }, (board) => {
        const card = this.handOvers.cardOf(handOver);
        isOwn = card !== undefined && !isTakenBack(handOver, card);
        const plan = card && isOwn ? planOn(board, card) : undefined;
        const placed = plan?.board.cards[plan.sources.findIndex((source) => source?.id === card?.id)];
        handOver.going = placed?.column.id;
        this.handOvers.save();
        return plan ?? { splices: [], board, sources: board.cards, reason: '' };
      });
    } finally {
      handOver.going = undefined;
    }
    return isOwn;
  }

  private async placeCards(): Promise<void> {
    this.handOvers.forget((each) => !this.runs.runOf(each) || (each.card === undefined && isOver(each)));
    if (this.handOvers.all.length === 0) return;
    await this.read();
    for (const handOver of this.handOvers.all) {
      const run = this.runs.runOf(handOver);
      if (!run) continue;
      const isNewRun = handOver.run !== run.state.id;
      const phase = isOver(handOver) && !isNewRun ? handOver.phase : await this.runs.phaseOf(handOver, run);
      if (phase === handOver.phase && !isNewRun) continue;
      if (isNewRun && handOver.run !== undefined) handOver.isParked = false;
      // The run goes on, and the board is still shown, if the file cannot be written.
      await this.changeAsAgent(handOver, run, (board, card) => planPhase(board, card, handOver, phase)).catch(
        this.parts.failed,
      );
      Object.assign(handOver, { phase, run: run.state.id });
      this.handOvers.save();
    }
  }

  private direct(run: LiveRun): Direction[] {
    const handOver = this.handOvers.all.find(({ session }) => session === run.state.session);
    if (!handOver || this.runs.runOf(handOver) !== run) return [];
    const move = (column: string) => this.turn.runExclusive(() => this.moveForAgent(handOver, run, column));
    return [cardDirection(this.handOvers.board.columns, move)];
  }

  private async moveForAgent(handOver: HandOver, run: LiveRun, id: string): Promise<void> {
    await this.placeCards();
    const isWaiting =
      this.runs.suggestionsOf(handOver, await this.runs.openSuggestions([handOver])).length > 0;
    const isOwn = await this.changeAsAgent(handOver, run, (board, card) => {
      const column = findColumn(board, id);
      if (column.stage === 'done' && isWaiting) throw new LoreloomError('invalid', boardPrompt('not-done'));
      handOver.isParked = column.stage !== 'doing' && column.stage !== 'done';
      return column === card.column ? undefined : planMove(board, card, column);
    });
    if (!isOwn) throw new LoreloomError('stale', boardPrompt('taken-back'));
  }
}
