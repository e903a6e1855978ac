// An editor on the far side of a message queue, so that a test can choose how typing and edits interleave.
// It stands in for the `EditorBuffer` interface only; the suites in test/editor use real VS Code.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { setImmediate as tick } from 'node:timers/promises';
import { toLf } from '../../src/markdown/line-ends';
import { applySplices } from '../../src/markdown/splices';

export class SimulatedEditor {
  /** What the writer sees. */
  screen;
  saves = 0;
  refusals = 0;
  isSaving = false;
  isDirty = false;
  private version = 0;
  /** The file as it was last read or saved. */
  private onDisk;
  /** What the extension host has been told so far. */
  private known;
  private messages = [];
  private reports;

  constructor(
    private path,
    document,
    private options: {
      text?: string;
      tidies?: boolean;
      readOnly?: boolean;
      slow?: boolean;
      meddle?: (splices) => [];
    },
  ) {
    this.screen = options.text ?? toLf(readFileSync(path, 'utf8'));
    this.onDisk = existsSync(path) ? readFileSync(path, 'utf8') : undefined;
    this.isDirty = options.text !== undefined;
    this.known = { text: this.screen, version: 0, isDirty: this.isDirty };
    this.reports = document.attach({
      text: () => this.known.text,
      isDirty: () => this.known.isDirty,
      isSaving: () => this.isSaving,
      savesExactly: (copy) => !options.tidies && copy.raw === this.known.text,
      apply: (splices) => this.receive(splices, this.known.version),
      save: async () => this.save(),
    });
  }

  get isCurrent() {
    return readFileSync(this.path, 'utf8') === this.onDisk;
  }

  type(at, insert, deleted = 0) {
    this.change([{ from: at, to: at + deleted, insert }], true);
  }

  /** Types just after the first occurrence of `text`. */
  typeAfter(text, insert) {
    this.type(this.indexOf(text) + text.length, insert);
  }

  overtype(text, insert) {
    this.type(this.indexOf(text), insert, text.length);
  }

  save() {
    this.saves++;
    writeFileSync(this.path, (this.onDisk = this.screen));
    this.post(() => this.reports.saved());
    this.setDirty(false);
  }

  reload() {
    const insert = toLf((this.onDisk = readFileSync(this.path, 'utf8')));
    if (insert !== this.screen) this.change([{ from: 0, to: this.screen.length, insert }], false);
    this.setDirty(false);
  }

  close() {
    this.post(() => this.reports.closed());
  }

  /** With `slow`, messages wait for this. */
  deliver(count = Infinity) {
    for (const message of this.messages.splice(0, count)) message();
  }

  private indexOf(text) {
    if (!this.screen.includes(text)) throw new Error(`The editor does not show "${text}".`);
    return this.screen.indexOf(text);
  }

  private async receive(splices, version) {
    await tick();
    const accepted = version === this.version && !this.options.readOnly;
    if (accepted) this.change(this.options.meddle?.(splices) ?? splices, true);
    else this.refusals++;
    return new Promise((resolve) => this.post(() => resolve(accepted)));
  }

  /** As in VS Code, the change is reported first and the dirty flag after it. */
  private change(splices, dirties) {
    const [text, version] = [(this.screen = applySplices(this.screen, splices)), ++this.version];
    this.post(() => {
      Object.assign(this.known, { text, version }, dirties ? {} : { isDirty: false });
      this.reports.changed(splices);
    });
    if (dirties) this.setDirty(true);
  }

  private setDirty(isDirty) {
    if (isDirty === this.isDirty) return;
    this.isDirty = isDirty;
    this.post(() => {
      this.known.isDirty = isDirty;
      this.reports.dirtyChanged();
    });
  }

  private post(message) {
    this.messages.push(message);
    if (!this.options.slow) this.deliver();
  }
}
