import { randomBytes } from 'node:crypto';
import { Mutex } from 'async-mutex';
import type { Cap } from '../../agents/budgets/budgets';
import type { AgentHost } from '../../agents/host';
import type { LiveRun } from '../../agents/runner/live-run';
import { checkTrusted } from '../../agents/runner/schedule';
import type { Store } from '../../documents/store';
import { LoreloomError, messageOf } from '../../errors';
import { listed, quoted } from '../../markdown/wording';
import { addUsage, NO_USAGE } from '../../models/usage';
import type { Approval } from './approval';
import { keyOf, MOST_SCHEDULES, readSchedules, type ScheduleRecord, type TurnRecord } from './records';
import type { Schedule, ScheduleEvent, ScheduleSettings } from './schedule';
import { newSession, type TurnRuns } from './turn-runs';
import { isUnfinished, newsOf, UNAPPROVED } from './wording';

const TURNS_KEPT = 20;

interface ScheduleParts {
  store: Store;
  runs: TurnRuns;
  approval: Approval;
  emit: (event: ScheduleEvent) => void;
  /** A turn has come to something that the writer should hear of. */
  tell: (message: string) => void;
}

/** A story's schedules and their turns. It knows nothing of the passing of time, which is the `Timekeeper`'s job. */
export class Schedules {
  readonly records: ScheduleRecord[];
  /** Held around whatever decides on a turn or changes a schedule. */
  readonly deciding = new Mutex();

  constructor(private readonly parts: ScheduleParts) {
    this.records = readSchedules(parts.store);
    for (const record of this.records) this.settleClaim(record);
  }

  find(wanted: string): ScheduleRecord {
    const record = this.records.find(({ id }) => id === wanted) ?? this.named(wanted);
    if (record) return record;
    const others = listed(this.records, ({ settings }) => quoted(settings.name));
    const choice = this.records.length > 0 ? `This story has ${others}.` : 'This story has none.';
    throw new LoreloomError('not_found', `There is no schedule ${quoted(wanted)}. ${choice}`);
  }

  stateOf(record: ScheduleRecord): Schedule['state'] {
    if (!this.parts.approval.holdsFor(record)) return 'unapproved';
    return record.isPaused ? 'paused' : 'on';
  }

  async viewOf(record: ScheduleRecord): Promise<Schedule> {
    const { id, settings } = record;
    const { runs } = this.parts;
    const state = this.stateOf(record);
    const next = state === 'on' ? await nextOf(record) : undefined;
    const problem = await runs.check(settings.work, settings.model).then(() => undefined, messageOf);
    this.follow(record);
    return structuredClone({
      ...{ id, ...settings, state, next, problem },
      turns: record.turns.map((turn) => runs.viewOf(turn)),
    });
  }

  async save(
    id: string | undefined,
    given: Omit<ScheduleSettings, 'name'> & { name?: string },
    host: AgentHost,
  ) {
    const old = id === undefined ? undefined : this.find(id);
    const now = Date.now();
    const cron = given.cron.replace(/\s+/g, ' ');
    (await import('./times')).checkTiming({ cron, zone: given.zone }, now);
    const [work, title] = await this.parts.runs.check(given.work, given.model);
    const settings = { ...given, cron, work, name: given.name ?? this.freeName(title.slice(0, 190), old) };
    if ((this.named(settings.name) ?? old) !== old)
      throw new LoreloomError(
        'invalid',
        `There is already a schedule ${quoted(settings.name)}. Choose another name.`,
      );
    if (!old && this.records.length >= MOST_SCHEDULES)
      throw new LoreloomError('too_large', `A story can have ${MOST_SCHEDULES} schedules. Remove one first.`);

    // Approval is of the schedule, and not of a run that a stranger's store says it began.
    if (old && this.stateOf(old) === 'unapproved') await this.stop(old, host);
    const fresh = {
      id: `s${randomBytes(4).toString('hex')}`,
      created: now,
      isPaused: false,
      after: now,
      turns: [],
    };
    const record: ScheduleRecord = old ?? { ...fresh, settings, seal: '' };
    const keepsTime =
      old?.settings.cron === cron && old.settings.zone === settings.zone && this.stateOf(old) === 'on';
    const after = keepsTime ? record.after : Math.max(record.after, now);
    this.change(record, { settings, after, seal: this.parts.approval.seal({ id: record.id, settings }) });
    if (!old) this.records.push(record);
    return record;
  }

  /** Turns that fell while it was paused are not made up for. */
  setPaused(record: ScheduleRecord, isPaused: boolean): void {
    if (record.isPaused !== isPaused)
      this.change(record, { isPaused, after: Math.max(record.after, Date.now()) });
  }

  markSeen(record: ScheduleRecord): void {
    for (const turn of record.turns) turn.told = turn.status;
    this.change(record);
  }

  async stop(record: ScheduleRecord, host: AgentHost): Promise<void> {
    this.follow(record);
    for (const turn of record.turns.filter(isUnfinished)) await this.parts.runs.stop(turn, host);
  }

  /** Its run is stopped, since nothing would hold that to the cap any more. */
  async remove(record: ScheduleRecord, host: AgentHost): Promise<void> {
    await this.stop(record, host);
    this.parts.store.write(keyOf(record.id), undefined);
    this.records.splice(this.records.indexOf(record), 1);
    this.parts.emit({ type: 'schedules' });
  }

  async runNow(record: ScheduleRecord, host: AgentHost): Promise<void> {
    checkTrusted(host);
    if (this.stateOf(record) === 'unapproved') throw new LoreloomError('forbidden', UNAPPROVED);
    const obstacle = this.obstacleTo(record);
    if (obstacle !== undefined) throw new LoreloomError('invalid', obstacle);
    await this.begin(record, 'writer', host);
  }

  /** Deals with every turn that is due by now, as one. */
  async takeTurn(record: ScheduleRecord, cause: 'due' | 'late', host: AgentHost): Promise<void> {
    const detail = this.obstacleTo(record);
    if (detail === undefined) return this.begin(record, cause, host);
    const time = Date.now();
    const earlier = record.turns[0]?.status === 'skipped' ? record.turns[0] : undefined;
    const skips = (earlier?.skips ?? 0) + 1;
    const turn: TurnRecord = { time, cause, status: 'skipped', detail, skips, suggestions: 0 };
    this.change(record, { after: time, turns: withTurn(turn, record.turns.slice(earlier ? 1 : 0)) });
    this.tellOf(record, turn);
  }

  async carryOn(record: ScheduleRecord, host: AgentHost): Promise<void> {
    for (const turn of record.turns.filter(isUnfinished)) await this.parts.runs.carryOn(turn, host);
  }

  follow(record: ScheduleRecord): void {
    const changed = record.turns.filter((turn) => this.parts.runs.follow(turn));
    if (changed.length > 0 && this.records.includes(record)) this.change(record);
    for (const turn of changed) this.tellOf(record, turn);
  }

  /** Every run of a turn has one, even with no limit, since it also counts what the turn uses. */
  capFor(run: LiveRun): Cap | undefined {
    const isOwn = this.parts.runs.worksFor(run);
    const record = this.records.find(({ turns }) => turns.some(isOwn));
    const turn = record?.turns.find(isOwn);
    if (!record || !turn) return undefined;
    return {
      account: turn,
      owner: `the schedule ${quoted(record.settings.name)}`,
      limits: record.settings.cap ?? {},
      used: () => turn.usage ?? NO_USAGE,
      charge: (usage) => {
        turn.usage = addUsage(turn.usage ?? NO_USAGE, usage);
        if (this.records.includes(record)) this.change(record);
      },
      reached: (reason) => {
        const workflow = this.parts.runs.workflowOf(turn);
        turn.capped = reason;
        if (!workflow || workflow.root.isSettled) return;
        workflow.log({ event: 'limit', text: reason });
        workflow.root.settle({ status: 'cancelled' });
      },
    };
  }

  /** The record in memory changes only once the store has taken the change. */
  change(record: ScheduleRecord, changes: Partial<ScheduleRecord> = {}): void {
    this.parts.store.write(keyOf(record.id), { ...record, ...changes });
    Object.assign(record, changes);
    this.parts.emit({ type: 'schedules' });
  }

  /** The turn is claimed in the store before anything starts, so that no later owner can take it again. */
  private async begin(record: ScheduleRecord, cause: TurnRecord['cause'], host: AgentHost): Promise<void> {
    const time = Date.now();
    const session = 'agent' in record.settings.work ? newSession() : undefined;
    const turn: TurnRecord = {
      time,
      cause,
      status: 'pending',
      suggestions: 0,
      session,
      claimedAfter: record.after,
    };
    this.change(record, {
      after: cause === 'writer' ? record.after : time,
      turns: withTurn(turn, record.turns),
    });
    const settle = () => {
      turn.claimedAfter = undefined;
      this.change(record);
    };
    try {
      await this.parts.runs.start(record.settings, turn, host, settle);
    } catch (error) {
      Object.assign(turn, { status: 'failed', detail: messageOf(error) });
      settle();
      this.tellOf(record, turn);
    }
    this.follow(record);
  }

  /** After a kill, a turn that was claimed either has a run, or is given back to be taken again. */
  private settleClaim(record: ScheduleRecord): void {
    const [turn] = record.turns;
    if (turn?.claimedAfter === undefined) return;
    if (!this.parts.runs.runOf(turn))
      [record.after, record.turns] = [turn.claimedAfter, record.turns.slice(1)];
    turn.claimedAfter = undefined;
  }

  private obstacleTo(record: ScheduleRecord): string | undefined {
    this.follow(record);
    const status = record.turns.find(isUnfinished)?.status;
    if (status === undefined) return undefined;
    if (status === 'paused')
      return 'Its last run is paused. Resume that run or stop it, and the schedule goes on.';
    if (status === 'waiting')
      return 'Its last run waits for your answer. Answer it or stop it, and the schedule goes on.';
    return 'Its last run is still working. Let it finish, or stop it.';
  }

  private tellOf({ settings: { name } }: ScheduleRecord, turn: TurnRecord): void {
    const news = newsOf({ name, turns: [this.parts.runs.viewOf(turn)] });
    if (news) this.parts.tell(news.message);
  }

  private named(name: string): ScheduleRecord | undefined {
    const folded = (words: string) => words.trim().normalize('NFC').toLowerCase();
    return this.records.find(({ settings }) => folded(settings.name) === folded(name));
  }

  private freeName(title: string, own: ScheduleRecord | undefined): string {
    for (let number = 1; ; number++) {
      const name = number === 1 ? title : `${title} ${number}`;
      if ((this.named(name) ?? own) === own) return name;
    }
  }
}

/** It is in the past if turns have been missed. */
export async function nextOf(record: ScheduleRecord): Promise<number | undefined> {
  return (await import('./times')).nextTimes(record.settings, record.after, 1)[0];
}

function withTurn(turn: TurnRecord, earlier: TurnRecord[]): TurnRecord[] {
  return [turn, ...earlier].filter((each, position) => position < TURNS_KEPT || isUnfinished(each));
}
