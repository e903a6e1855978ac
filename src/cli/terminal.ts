import picocolors from 'picocolors';
import type { StoryEvent } from '../story/api';

/** Work that ends sooner than this shows no progress. */
const QUIET_MS = 400;

const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
const forced = FORCE_COLOR !== undefined && FORCE_COLOR !== '0';

export const colors = picocolors.createColors(
  !NO_COLOR && (forced || (process.stdout.isTTY && TERM !== 'dumb')),
);

/** Text from a story cannot steer the terminal: control and direction characters are shown as a mark. */
export function inert(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

export function inertLine(text: string): string {
  return inert(text).replace(/\s+/g, ' ');
}

export function count(number: number, singular: string, plural = `${singular}s`): string {
  return `${number.toLocaleString('en')} ${number === 1 ? singular : plural}`;
}

/** Shows on stderr that long work is going on: one line that is redrawn in a terminal, a few lines otherwise. */
export class Progress {
  private readonly started = Date.now();
  private readonly timer = setTimeout(() => this.draw(), QUIET_MS);
  private fraction: number | undefined;
  private drawn: string | undefined;

  constructor(private readonly label: string) {}

  readonly follow = (event: StoryEvent): void => {
    if (event.type !== 'archivist' || event.status.progress === undefined) return;
    this.fraction = event.status.progress;
    if (Date.now() - this.started >= QUIET_MS) this.draw();
  };

  end(): void {
    clearTimeout(this.timer);
    if (this.drawn !== undefined && process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }

  private draw(): void {
    const { isTTY } = process.stderr;
    if (!isTTY && this.fraction === undefined) return;
    const step = isTTY ? 1 : 25;
    const percent = this.fraction === undefined ? '' : ` ${Math.floor((this.fraction * 100) / step) * step}%`;
    const line = `${this.label}…${percent}`;
    if (line !== this.drawn) process.stderr.write(isTTY ? `\r\x1b[K${line}` : `${line}\n`);
    this.drawn = line;
  }
}
