import type { Documents } from '../../documents/documents';
import { LoreloomError } from '../../errors';
import { datedStatements } from '../../knowledge/context/as-of';
import { gather, mask, type Excerpt, type Origin } from '../../knowledge/search/excerpt';
import { extractOfText, type Extract } from '../../knowledge/sources/extract';
import { originOf, sourceExcerpts } from '../../knowledge/sources/source-excerpts';
import { pace } from '../../lore/pace';
import type { Book } from '../../lore/book';
import { fileStem } from '../../lore/names';
import { HIDDEN } from '../../lore/prose';
import { BlockIndex } from '../../markdown/block-index';
import { isMarkdown } from '../layout';
import type { Source } from './api';
import type { SourceRecord, SourceRecords } from './source-records';
import { isIndexed } from './source-sync';

interface Shelved {
  record: SourceRecord;
  /** The text in the editor, if that is what was read. */
  live: string | undefined;
  extract: Extract;
  origin: Origin;
  excerpts: Excerpt[];
  index?: BlockIndex;
}

const natural = new Intl.Collator('en', { numeric: true });

/** The excerpts of the notes and the research. */
export class SourceShelf {
  private shelved = new Map<string, Shelved>();

  constructor(
    private readonly documents: Documents,
    private readonly records: SourceRecords,
  ) {}

  /** Catches up with the records, and with what is typed but not saved. */
  async arrange(): Promise<void> {
    const shelved = new Map<string, Shelved>();
    for (const record of this.inOrder().filter(isIndexed)) {
      const live = await this.liveText(record);
      const known = this.shelved.get(record.file);
      if (known?.record === record && known.live === live) {
        shelved.set(record.file, known);
        continue;
      }
      const extract = live === undefined ? this.records.extractOf(record.file) : extractOfText(live);
      if (!extract) continue;
      const origin = originOf(record, extract);
      const excerpts = await pace(gather(sourceExcerpts(origin, extract.pages)));
      shelved.set(record.file, { record, live, extract, origin, excerpts });
    }
    this.shelved = shelved;
  }

  get excerpts(): Excerpt[] {
    return [...this.shelved.values()].flatMap(({ excerpts }) => excerpts);
  }

  get origins(): Origin[] {
    return [...this.shelved.values()].map(({ origin }) => origin);
  }

  /** Without what the notes say of later chapters. The chapters that research speaks of are not the story's. */
  *excerptsAsOf(book: Book, chapter: number): Generator<Excerpt> {
    for (const each of this.shelved.values()) {
      const { record, extract } = each;
      const later = record.kind === 'note' && !extract.pages ? laterIn(each, book, chapter) : [];
      if (later.length === 0) yield* each.excerpts;
      else
        yield* sourceExcerpts(originOf(record, { ...extract, text: mask(extract.text, later) }), undefined);
    }
  }

  get(file: string): Pick<Shelved, 'extract' | 'origin'> | undefined {
    return this.shelved.get(file);
  }

  list(): Source[] {
    return this.inOrder().map((record) => this.describe(record));
  }

  describe({ file, kind, hash, problem, state, given }: SourceRecord): Source {
    const { origin, excerpts = [], extract } = this.shelved.get(file) ?? {};
    const notice = problem ?? extract?.notice;
    return {
      file,
      kind,
      title: origin?.title ?? fileStem(file),
      state: state ?? (problem === undefined ? 'indexed' : 'unreadable'),
      passages: excerpts.length,
      ...(hash !== undefined && { hash }),
      metadata: structuredClone(origin?.metadata ?? given ?? {}),
      ...(given && { given: structuredClone(given) }),
      ...(notice !== undefined && { notice }),
    };
  }

  private inOrder(): SourceRecord[] {
    return [...this.records.all.values()].sort((a, b) => natural.compare(a.file, b.file));
  }

  private async liveText({ file, kind, state }: SourceRecord): Promise<string | undefined> {
    if (state === 'missing' || !isMarkdown(file) || !this.documents.isOpen(file)) return undefined;
    try {
      const { isUnsaved, text } = await this.documents.open(file);
      const isKept = kind === 'research' && this.records.mode === 'append';
      return isUnsaved && (!isKept || extractOfText(text).hasPrivateNotes) ? text : undefined;
    } catch (error) {
      // A source may be in an encoding that a live document may not.
      if (error instanceof LoreloomError) return undefined;
      throw error;
    }
  }
}

function laterIn(note: Shelved, book: Book, chapter: number) {
  const { file } = note.record;
  try {
    note.index ??= BlockIndex.of(note.extract.text.replaceAll(HIDDEN, ' '));
  } catch (error) {
    // A note that is nested too deeply to be dated may tell anything.
    if (error instanceof LoreloomError) return [{ from: 0, to: note.extract.text.length }];
    throw error;
  }
  return datedStatements(book, { file, index: note.index }).filter(({ position }) => position > chapter);
}
