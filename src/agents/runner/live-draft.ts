import type { ModelProgress } from '../../models/exchange';
import { previewOf } from '../tools/preview';
import type { LiveRun } from './live-run';

const PREVIEW_EVERY_MS = 100;

/** Shows what a model is writing while it streams. Nothing here is ever applied. */
export class LiveDraft {
  private text = '';
  private readonly inputs = new Map<string, string>();
  private timer: NodeJS.Timeout | undefined;
  private isOver = false;

  constructor(private readonly run: LiveRun) {}

  hear(progress: ModelProgress): void {
    const { run } = this;
    if (progress.type === 'sent') {
      this.text = '';
      this.inputs.clear();
      run.live = { text: '', edits: [] };
      run.emit({ kind: 'live', live: run.live });
      run.report('Thinking');
    } else if (progress.type === 'text') {
      run.live = { text: (this.text += progress.delta), edits: run.live?.edits ?? [] };
      run.emit({ kind: 'text', delta: progress.delta });
      run.report('Writing');
    } else if (progress.type === 'toolInput' && progress.name === 'propose_edit') {
      this.inputs.set(progress.id, (this.inputs.get(progress.id) ?? '') + progress.delta);
      this.timer ??= setTimeout(() => void this.preview().catch(run.parts.failed), PREVIEW_EVERY_MS);
      run.report('Writing a suggestion');
    } else if (progress.type === 'waiting') run.report(progress.reason);
  }

  /** What is showing stays, for a paused run to be judged by. */
  end(): void {
    this.isOver = true;
    clearTimeout(this.timer);
  }

  private async preview(): Promise<void> {
    const inputs = [...this.inputs.values()];
    const edits = await Promise.all(inputs.map((input) => previewOf(input, this.run.parts.story)));
    this.timer = undefined;
    if (this.isOver || this.inputs.size === 0) return;
    this.run.live = { text: this.text, edits: edits.flat() };
    this.run.emit({ kind: 'live', live: this.run.live });
    // More arrived while this one was being worked out, and the stream may now be quiet.
    if (inputs.join('') === [...this.inputs.values()].join('')) return;
    this.timer = setTimeout(() => void this.preview().catch(this.run.parts.failed), PREVIEW_EVERY_MS);
  }
}
