import type { AgentHost } from '../../agents/host';
import type { ScheduleRecord } from './records';
import { nextOf, type Schedules } from './schedules';

/** A timer stands still while a computer sleeps and ignores a change of its clock, so none is set for longer. */
const LOOK_EVERY_MS = 30_000;
const LATE_MS = 2 * 60_000;
/** A clock that is set back further than this was wrong, and its turns are not waited out. */
const WRONG_CLOCK_MS = 7 * 86_400_000;

/** Takes each schedule's turns when they are due. Only the story's owner has one, so no two can take the same. */
export class Timekeeper {
  isKeeping = false;
  private timer: NodeJS.Timeout | undefined;
  private readonly carriedOn = new WeakSet<ScheduleRecord>();

  constructor(
    private readonly schedules: Schedules,
    private readonly host: AgentHost,
    private readonly failed: (error: unknown) => void,
  ) {}

  start(): void {
    this.isKeeping = true;
    void this.look();
  }

  /** Call after any change to when a schedule is due. It never rejects. */
  look(): Promise<void> {
    return this.schedules.deciding.runExclusive(async () => {
      clearTimeout(this.timer);
      const active = this.schedules.records.filter(({ isPaused }) => !isPaused);
      let soonest = Date.now() + LOOK_EVERY_MS;
      for (const record of active) {
        try {
          soonest = Math.min(soonest, (await this.attendTo(record)) ?? Infinity);
        } catch (error) {
          this.failed(error);
        }
      }
      if (this.isKeeping && active.length > 0)
        this.timer = setTimeout(() => void this.look(), Math.max(0, soonest - Date.now())).unref();
    });
  }

  stop(): void {
    this.isKeeping = false;
    clearTimeout(this.timer);
  }

  async close(): Promise<void> {
    this.stop();
    await this.schedules.deciding.runExclusive(() => undefined);
  }

  /** Resolves to when it is next due. */
  private async attendTo(record: ScheduleRecord): Promise<number | undefined> {
    const { schedules, host } = this;
    if (!this.isKeeping || !host.isTrusted() || schedules.stateOf(record) !== 'on') return undefined;
    if (!this.carriedOn.has(record)) {
      this.carriedOn.add(record);
      await schedules.carryOn(record, host);
    }
    if (record.after > Date.now() + WRONG_CLOCK_MS) schedules.change(record, { after: Date.now() });
    const due = await nextOf(record);
    if (due === undefined || due > Date.now()) return due;
    await schedules.takeTurn(record, Date.now() - due > LATE_MS ? 'late' : 'due', host);
    return nextOf(record);
  }
}
