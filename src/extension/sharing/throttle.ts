import type * as vscode from 'vscode';

/** Runs `work` a moment after it is asked for, one run at a time, and always once after the latest request. */
export class Throttle implements vscode.Disposable {
  private timer: NodeJS.Timeout | undefined;
  private isWanted = false;

  constructor(
    private readonly milliseconds: number,
    private readonly work: () => Promise<void>,
    private readonly failed: (error: unknown) => void,
  ) {}

  readonly request = (): void => {
    this.isWanted = true;
    this.timer ??= setTimeout(() => void this.run(), this.milliseconds);
  };

  dispose(): void {
    this.isWanted = false;
    clearTimeout(this.timer);
  }

  private async run(): Promise<void> {
    this.isWanted = false;
    await this.work().catch(this.failed).finally(this.ended);
  }

  private readonly ended = (): void => {
    this.timer = undefined;
    if (this.isWanted) this.request();
  };
}
