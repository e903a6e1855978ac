import * as vscode from 'vscode';
import { z } from 'zod';
import type { WorkflowRun } from '../../workflows/run';
import { offer } from '../agents/offers';
import { openRun } from '../builder/open';
import type { CurrentStory } from '../current-story';
import type { OpenFolder } from '../open-folder';
import { isMissionControlShowing } from '../panel/mission-control';
import { askers } from '../../views/attention';
import { isRunShowing } from './follow-run';
import { newsOf } from './news';

/** The runs that were under way when this workspace last looked, so that one that ends meanwhile is still news. */
const UNDER_WAY = 'workflowsUnderWay';

/** A run is read this long after it changes, and a millisecond longer for each of its nodes. */
const REST_MS = 200;

interface Known {
  /** The keys of its present news, which has been told or seen. */
  told: Set<string>;
  /** Its approvals and inputs that wait for the writer. Agents' questions are counted with their runs. */
  checkpoints: string[];
  isPaused: boolean;
  hasEnded: boolean;
  size: number;
}

/** Watches every workflow run, and tells the writer once when one needs them or ends out of sight. */
export class WorkflowLookout implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly known = new Map<string, Known>();
  private readonly due = new Map<string, NodeJS.Timeout>();
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly current: CurrentStory,
    private readonly memory: vscode.Memento,
  ) {
    this.subscription = current.onEvent((event) => {
      if (event.type === 'folder') this.begin().catch(current.log);
      if (event.type === 'workflow') this.lookSoon(event.run);
    });
  }

  get checkpoints(): { run: string; node: string }[] {
    return [...this.known].flatMap(([run, { checkpoints }]) => checkpoints.map((node) => ({ run, node })));
  }

  get paused(): string[] {
    return [...this.known].flatMap(([run, { isPaused }]) => (isPaused ? run : []));
  }

  dispose(): void {
    this.subscription.dispose();
    this.forget();
    this.changes.dispose();
  }

  private forget(): void {
    for (const timer of this.due.values()) clearTimeout(timer);
    this.due.clear();
    this.known.clear();
  }

  private async begin(): Promise<void> {
    this.forget();
    this.changes.fire();
    const { folder } = this.current;
    if (!folder) return;
    const earlier = z
      .array(z.string())
      .catch([])
      .parse(this.memory.get(keyOf(folder)));
    const { runs } = await folder.story.call('workflowRuns');
    for (const { id, ended } of runs) if (ended === undefined || earlier.includes(id)) this.lookSoon(id);
  }

  private lookSoon(run: string): void {
    if (this.due.has(run)) return;
    const look = async () => {
      this.due.delete(run);
      const { folder } = this.current;
      const view = await folder?.story.call('workflowRun', { run });
      if (folder && view && folder === this.current.folder) await this.note(folder, view);
    };
    const rest = REST_MS + (this.known.get(run)?.size ?? 0);
    this.due.set(
      run,
      setTimeout(() => void look().catch(this.current.log), rest),
    );
  }

  private async note(folder: OpenFolder, run: WorkflowRun): Promise<void> {
    const before = this.known.get(run.id);
    const news = newsOf(run);
    const hasEnded = run.ended !== undefined;
    this.known.set(run.id, {
      told: new Set(news.map(({ key }) => key)),
      checkpoints: askers(run.nodes).flatMap((node) => (node.run === undefined ? node.path : [])),
      isPaused: run.status === 'paused',
      hasEnded,
      size: Object.keys(run.nodes).length,
    });
    this.changes.fire();
    // The run's pane lists all that waits, so one notification stands for any that come together.
    const fresh = news.find(({ key }) => !before?.told.has(key));
    if (fresh && !isRunShowing(run.id) && !isMissionControlShowing())
      offer(fresh.level, fresh.message, { [fresh.button]: () => openRun(run, fresh.node) });
    if (before?.hasEnded === hasEnded) return;
    const underWay = [...this.known].flatMap(([id, each]) => (each.hasEnded ? [] : id));
    await this.memory.update(keyOf(folder), underWay);
  }
}

function keyOf({ uri }: OpenFolder): string {
  return `${UNDER_WAY} ${uri.toString()}`;
}
