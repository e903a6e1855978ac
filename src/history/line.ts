import { applySplices, composeSplices, mapOffset, type Splice } from '../markdown/splices';
import type { Cause } from './causes';
import { composeAll, composeDeltas, swapped, undoOf, type Delta } from './delta';
import { summaryOf } from './summary';
import type { About, NewRow } from './version-store';

/** A stretch of typing ends at a pause, which is shorter once someone else has typed. */
const PAUSE_MS = { alone: 30_000, overtaken: 10_000 };
const LONGEST_STRETCH_MS = 10 * 60_000;

/** These bound what a keystroke costs. */
const MOST_PARTS = 200;
const MOST_CHARACTERS = 20_000;

/** A deletion this long starts a new stretch, so that the words are kept even if they were only just typed. */
const WORTH_KEEPING = 80;

const VERSIONS_BETWEEN_WHOLE_TEXTS = 2000;

interface Stretch {
  row: NewRow;
  typist: string;
  started: number;
  isSummarised: boolean;
}

export interface LineHost {
  nextId(): number;
  /** The row is new or has changed. */
  changed(row: NewRow): void;
}

/** Where a file's line of versions stands in the store. */
export interface LineEnd {
  line?: number;
  /** The last version's. */
  id?: number;
  text: string;
  /** The versions since the last whole text. */
  steps: number;
}

/**
 * The growing end of one file's history. Each typist has a stretch that is still open. A keystroke joins its typist's
 * stretch by changing places with those opened later, so the versions stay one chain that leads to the live text.
 */
export class Line {
  private open: Stretch[] = [];

  /** The text of `end` stops short of the open stretches. */
  constructor(
    private readonly file: string,
    private readonly end: LineEnd,
    private readonly host: LineHost,
  ) {}

  get isEmpty(): boolean {
    return this.end.line === undefined;
  }

  get last(): { line: number; id: number } | undefined {
    const { line, id } = this.end;
    return line === undefined || id === undefined ? undefined : { line, id };
  }

  /** Of the last version, which may still be growing. */
  get text(): string {
    return applySplices(this.end.text, composeAll(this.open.map(({ row }) => row.delta)));
  }

  isTyping(cause: Cause): boolean {
    return this.open.some(
      (stretch) => stretch.typist === JSON.stringify(cause) && this.isLive(stretch, Date.now()),
    );
  }

  /** Ends the open stretches, and gives the text of the last version. */
  seal(count = this.open.length): string {
    if (count > 0) this.summarise();
    for (const { row } of this.open.splice(0, count)) this.advance(row);
    return this.end.text;
  }

  add(cause: Cause, event: About['event'], delta: Delta, summary?: string): void {
    const row = this.newRow(cause, event, delta);
    const before = this.seal();
    row.about.summary = summary ?? summaryOf(delta, before);
    this.advance(row);
  }

  type(cause: Cause, delta: Delta): void {
    const now = Date.now();
    const typist = JSON.stringify(cause);
    const firstLive = this.open.findIndex((stretch) => this.isLive(stretch, now));
    this.seal(firstLive < 0 ? this.open.length : firstLive);
    const own = this.open.findLast((stretch) => stretch.typist === typist);
    const isLoss = delta.reduce((sum, { removed }) => sum + removed.length, 0) >= WORTH_KEEPING;
    if (own && !isLoss && this.isLive(own, now) && this.join(own, delta)) own.row.about.time = now;
    else
      this.open.push({ row: this.newRow(cause, 'edited', delta), typist, started: now, isSummarised: false });
  }

  /** Keystrokes leave this for when the rows are written. */
  summarise(): void {
    let toEnd: Splice[] = [];
    for (const stretch of this.open) {
      const { about, delta } = stretch.row;
      if (!stretch.isSummarised)
        about.summary = summaryOf(delta, this.end.text, (at) => mapOffset(at, toEnd, 'left'));
      stretch.isSummarised = true;
      toEnd = composeSplices(undoOf(delta), toEnd);
    }
  }

  private isLive(stretch: Stretch, now: number): boolean {
    const { about, delta } = stretch.row;
    const isOvertaken = this.open.some(({ row }) => row.about.time > about.time);
    return (
      now - about.time < PAUSE_MS[isOvertaken ? 'overtaken' : 'alone'] &&
      now - stretch.started < LONGEST_STRETCH_MS &&
      delta.length < MOST_PARTS &&
      delta.reduce((sum, { insert, removed }) => sum + insert.length + removed.length, 0) < MOST_CHARACTERS
    );
  }

  /** False, with nothing done, if the keystroke is inside words that a later stretch wrote. */
  private join(own: Stretch, keystroke: Delta): boolean {
    const moved: [NewRow, Delta][] = [];
    let delta = keystroke;
    for (const { row } of this.open.slice(this.open.indexOf(own) + 1).reverse()) {
      const pair = swapped(row.delta, delta);
      if (!pair) return false;
      delta = pair[0];
      moved.push([row, pair[1]]);
    }
    moved.push([own.row, composeDeltas(own.row.delta, delta)]);
    for (const [row, next] of moved) {
      row.delta = next;
      this.host.changed(row);
    }
    own.isSummarised = false;
    return true;
  }

  private newRow(cause: Cause, event: About['event'], delta: Delta): NewRow {
    const id = (this.end.id = this.host.nextId());
    const about = { ...cause, event, time: Date.now(), summary: '' };
    const row = { id, line: (this.end.line ??= id), file: this.file, about, delta };
    this.host.changed(row);
    return row;
  }

  private advance(row: NewRow): void {
    this.end.text = applySplices(this.end.text, row.delta);
    if (++this.end.steps < VERSIONS_BETWEEN_WHOLE_TEXTS) return;
    this.end.steps = 0;
    row.whole = this.end.text;
    this.host.changed(row);
  }
}
