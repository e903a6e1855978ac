import { posix } from 'node:path';
import type { Range } from '../../markdown/splices';
import { Book } from '../book';
import type { Entry } from '../entry';
import { linksInText, type WikiLink } from '../links';
import type { MentionMatcher } from '../mentions';
import type { Page } from './page';
import { searchable } from './searchable';

export type Known = Pick<Entry, 'name' | 'aliases' | 'places'>;

/** A name or link in the text, and what it stands for. */
export interface Reference<Subject> extends Range {
  entries: Subject[];
  link?: WikiLink;
  /** The file that the link names. */
  file?: string;
}

const fileKey = (path: string): string =>
  path
    .normalize('NFC')
    .toLowerCase()
    .replace(/\.(?:md|markdown)$/, '');

/** Says what a name or link stands for, from the lore and the list of files alone. */
export class Directory<Subject extends Known = Known> {
  private readonly book: Book;
  private readonly subjects: Map<Entry, Subject>;
  private readonly byStem = new Map<string, string[]>();

  constructor(
    readonly entries: readonly Subject[],
    readonly files: readonly string[],
  ) {
    this.subjects = new Map(
      entries.map((subject) => {
        const { name, aliases, places } = subject;
        return [
          { name, aliases, places, type: 'other', fields: {}, file: '', home: { kind: 'fixed' } },
          subject,
        ];
      }),
    );
    this.book = new Book({ manuscript: [], lore: [], entries: [...this.subjects.keys()] });
    for (const file of files) {
      const stem = posix.basename(fileKey(file));
      this.byStem.set(stem, [...(this.byStem.get(stem) ?? []), file]);
    }
  }

  get matcher(): MentionMatcher {
    return this.book.matcher;
  }

  named(name: string): Subject[] {
    return this.book.entriesNamed(name).flatMap((entry) => this.subjects.get(entry) ?? []);
  }

  /** The Markdown file that a link in `linker` names: one beside it, else the one whose path ends so. */
  fileNamed(target: string, linker: string): string | undefined {
    if (target === '') return linker;
    const key = fileKey(target).replace(/^\//, '');
    const namesakes = this.byStem.get(posix.basename(key)) ?? [];
    const beside = fileKey(posix.join(posix.dirname(linker), target));
    return (
      namesakes.find((file) => fileKey(file) === beside) ??
      namesakes.find((file) => fileKey(file) === key) ??
      namesakes.find((file) => fileKey(file).endsWith(`/${key}`))
    );
  }

  resolve(link: WikiLink, linker: string): Reference<Subject> {
    const file = this.fileNamed(link.target, linker);
    const isIn = ({ places }: Subject): boolean => places.some((place) => place.file === file);
    const named = link.target === '' ? [] : this.named(link.target);
    const headed = this.named(link.heading ?? '').filter(isIn);
    const inFile = () =>
      file === undefined || link.target === '' ? [] : this.named(posix.parse(file).name).filter(isIn);
    const entries = named.length > 0 ? named : headed.length > 0 ? headed : inFile();
    return { from: link.from, to: link.to, entries, link, ...(file !== undefined && { file }) };
  }

  /** The links and names in a stretch of `file`, in order. A link's label is part of the link. */
  referencesIn(source: string, file: string, text = searchable(source)): Reference<Subject>[] {
    const links = source.includes('[[') ? linksInText(source).map((link) => this.resolve(link, file)) : [];
    let next = 0;
    const names = this.matcher.inText(text).flatMap(({ from, to, entries }) => {
      while ((links[next]?.to ?? Infinity) <= from) next++;
      if ((links[next]?.from ?? Infinity) < to) return [];
      return { from, to, entries: entries.flatMap((at) => this.entries[at] ?? []) };
    });
    return [...links, ...names].sort((a, b) => a.from - b.from);
  }

  /** Where a file names or links to `entry`, in the file's own offsets. */
  mentionsOn(page: Page, entry: Subject): Range[] {
    return this.referencesIn(page.source, page.file, page.text)
      .filter(({ entries }) => entries.includes(entry))
      .map((reference) => page.inFile(reference));
  }
}
