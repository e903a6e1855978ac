import type { Run } from '../agents/run';
import type { ModelProgress } from '../models/exchange';
import { PANEL_TOOLS } from './calls';

const TELL_EVERY_MS = 100;

interface Sketch {
  agent: string;
  run: string;
  /** By call id, in the order written. */
  calls: Map<string, { tool: string; input: string }>;
  timer?: NodeJS.Timeout;
}

/** The panel calls that models are writing, or have written and not yet made. They are never stored. */
export class Sketches {
  /** By session. */
  private readonly all = new Map<string, Sketch>();

  constructor(private readonly changed: (session: string) => void) {}

  of(session: string): Sketch | undefined {
    return this.all.get(session);
  }

  hear({ id: run, agent, session }: Pick<Run, 'id' | 'agent' | 'session'>, progress: ModelProgress): void {
    if (progress.type === 'sent' || progress.type === 'waiting') this.drop(session, run);
    if (progress.type !== 'toolInput' || !PANEL_TOOLS.some(({ name }) => name === progress.name)) return;
    const sketch: Sketch = this.all.get(session) ?? { agent, run, calls: new Map() };
    this.all.set(session, sketch);
    const input = (sketch.calls.get(progress.id)?.input ?? '') + progress.delta;
    sketch.calls.set(progress.id, { tool: progress.name, input });
    sketch.timer ??= setTimeout(() => {
      sketch.timer = undefined;
      this.changed(session);
    }, TELL_EVERY_MS).unref();
  }

  /** Forgets a run's calls, but for those named. */
  drop(session: string, run: string, except: string[] = []): void {
    const sketch = this.all.get(session);
    if (sketch?.run !== run) return;
    for (const id of sketch.calls.keys()) if (!except.includes(id)) sketch.calls.delete(id);
    if (sketch.calls.size === 0) {
      clearTimeout(sketch.timer);
      this.all.delete(session);
    }
    this.changed(session);
  }
}
