import { refusalIn } from './line';
import { Store } from './store';

export interface Upload {
  id: number;
  name: string;
  status: 'waiting' | 'sending' | 'done' | 'refused' | 'stopped';
  /** The share of its bytes that have left. */
  sent: number;
  /** Where it went, or why it did not. */
  outcome?: string;
}

const MEGABYTE = 1024 * 1024;
const BROKEN = 'The connection broke before the server answered. Send it again.';

/** Sends files to research/, one at a time. */
export class UploadQueue {
  /** Newest first. */
  readonly shown = new Store<{ uploads: Upload[] }>({ uploads: [] });
  private readonly requests = new Map<number, XMLHttpRequest>();
  private turn = Promise.resolve();

  constructor(readonly megabytes: number) {
    addEventListener('beforeunload', (event) => this.requests.size > 0 && event.preventDefault());
  }

  add(files: File[]): void {
    for (const file of files) {
      const { uploads } = this.shown.value;
      const id = uploads.length;
      this.shown.set({ uploads: [{ id, name: file.name, status: 'waiting', sent: 0 }, ...uploads] });
      if (file.size > this.megabytes * MEGABYTE) {
        const outcome = `It is larger than the ${this.megabytes} MB that this server takes. Send it in parts.`;
        this.update(id, { status: 'refused', outcome });
        continue;
      }
      this.requests.set(id, new XMLHttpRequest());
      this.turn = this.turn.then(() => this.send(id, file));
    }
  }

  stop(id: number): void {
    this.requests.get(id)?.abort();
    this.finish(id, { status: 'stopped', outcome: 'Stopped.' });
  }

  /** `fetch` tells nothing of an upload's progress. */
  private async send(id: number, file: File): Promise<void> {
    const request = this.requests.get(id);
    if (!request) return;
    this.update(id, { status: 'sending' });
    request.upload.onprogress = ({ loaded, total }) => this.update(id, { sent: loaded / (total || 1) });
    request.onload = () => this.finish(id, outcomeOf(request));
    request.onerror = () => this.finish(id, { status: 'refused', outcome: BROKEN });
    request.open('POST', `/v1/gateway/uploads?name=${encodeURIComponent(file.name.toWellFormed())}`);
    request.setRequestHeader('content-type', 'application/octet-stream');
    await new Promise((resolve) => {
      request.onloadend = resolve;
      request.send(file);
    });
  }

  private finish(id: number, change: Partial<Upload>): void {
    this.requests.delete(id);
    this.update(id, change);
  }

  private update(id: number, change: Partial<Upload>): void {
    const uploads = this.shown.value.uploads.map((each) => (each.id === id ? { ...each, ...change } : each));
    this.shown.set({ uploads });
  }
}

function outcomeOf({ status, responseText }: XMLHttpRequest): Partial<Upload> {
  if (status >= 300) return { status: 'refused', outcome: refusalIn(status, responseText) };
  const { file, kind } = JSON.parse(responseText) as { file: string; kind: string };
  const use = kind === 'picture' ? 'Pictures are not searched.' : 'Agents can search it.';
  return { status: 'done', outcome: `Saved as ${file}. ${use}` };
}
