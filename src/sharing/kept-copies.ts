import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readDiskCopy } from '../documents/disk-copy';
import { diskError } from '../documents/disk-error';
import { isLink } from '../documents/paths';
import type { Store } from '../documents/store';
import { LoreloomError } from '../errors';
import { RecordTable } from './membership';

/** Its files end in .txt, which makes them neither manuscript nor lore, and keeps them from being shared. */
const KEPT_FOLDER = 'Kept copies';
const KEPT_PATH = new RegExp(String.raw`^${KEPT_FOLDER}/[^/\\]+\.txt$`);

export interface KeptCopy {
  kind: 'copy' | 'deleted';
  file: string;
  message: string;
  copy: string;
}

/** Texts that gave way to the co-writers'. Each is a plain file, and waits for the writer to look at it. */
export class KeptCopies {
  readonly waiting: RecordTable<KeptCopy>;

  constructor(
    private readonly root: string,
    store: Store,
    private readonly changed: () => void,
  ) {
    this.waiting = new RecordTable(store, 'kept');
    // The records may have come with a stranger's folder.
    for (const [id, { copy }] of this.waiting.all())
      if (!KEPT_PATH.test(copy)) this.waiting.set(id, undefined);
  }

  /** Durable when it returns the id. */
  keep(kind: KeptCopy['kind'], file: string, text: string, why: string): string {
    const id = `k${randomBytes(4).toString('hex')}`;
    const copy = this.write(file, text);
    const whose = kind === 'copy' ? 'Your text' : 'Its last text';
    this.waiting.set(id, { kind, file, copy, message: `${why} ${whose} is kept in ${copy}.` });
    this.changed();
    return id;
  }

  /** For a text that is safe elsewhere after all. */
  discard(id: string): void {
    const kept = this.waiting.get(id);
    if (kept) rmSync(join(this.root, kept.copy), { force: true });
    this.settle(id);
  }

  settle(id: string): void {
    this.waiting.set(id, undefined);
    this.changed();
  }

  async textOf({ copy }: KeptCopy): Promise<string> {
    this.checkedFolder();
    const path = join(this.root, copy);
    const read = isLink(path) ? undefined : await readDiskCopy(path, copy);
    if (!read?.exists) throw new LoreloomError('not_found', `${copy} has been moved or deleted.`);
    return read.text;
  }

  followMove(from: string, to: string): void {
    for (const [id, kept] of this.waiting.all()) {
      if (kept.kind === 'copy' && kept.file === from) this.waiting.set(id, { ...kept, file: to });
    }
  }

  private write(file: string, text: string): string {
    const folder = this.checkedFolder();
    const stem = Array.from(file.replace(/[/\\]/g, ' - '))
      .slice(-50)
      .join('')
      .replace(/^[. ]+/, '');
    const day = new Date().toLocaleDateString('sv');
    const nameWith = (number: number) => `${stem} ${day}${number > 1 ? ` (${number})` : ''}.txt`;
    let number = 1;
    while (existsSync(join(folder, nameWith(number)))) number++;
    try {
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, nameWith(number)), text, { flag: 'wx', flush: true });
    } catch (error) {
      throw diskError('save', `a copy of ${file}`, error);
    }
    return `${KEPT_FOLDER}/${nameWith(number)}`;
  }

  private checkedFolder(): string {
    const folder = join(this.root, KEPT_FOLDER);
    if (!isLink(folder)) return folder;
    throw new LoreloomError(
      'forbidden',
      `“${KEPT_FOLDER}” is a link. Remove it, so that your text can be kept.`,
    );
  }
}
