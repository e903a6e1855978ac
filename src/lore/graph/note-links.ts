import { posix } from 'node:path';
import { blocksIn, type BlockIndex } from '../../markdown/block-index';
import { textOf } from '../../markdown/lines';
import { noteAt } from '../../markdown/private-notes';
import type { Range } from '../../markdown/splices';
import type { Book } from '../book';
import type { Entry, Place } from '../entry';
import { linksIn } from '../links';
import { entryLinkedBy } from './relations';

const ADDRESS_OR_CODE = /`[^`\n]{1,1000}`|\]\((?:<([^<>\n]{1,500})>|((?:[^()\s]|\([^()\s]*\)){1,500}))/g;

const fold = (name: string) => name.normalize('NFC').toLowerCase();

/** Finds a file as a link names it: by its path from the note or the story folder, or by its name alone. */
export class FileFinder {
  private readonly byPath = new Map<string, string>();
  private readonly byName = new Map<string, string>();

  constructor(files: readonly string[]) {
    for (const file of files.toReversed()) {
      for (const path of [fold(file).replace(/\.(?:md|markdown)$/, ''), fold(file)]) {
        this.byPath.set(path, file);
        this.byName.set(posix.basename(path), file);
      }
    }
  }

  find(target: string, note: string): string | undefined {
    const path = fold(target).replaceAll('\\', '/');
    return (
      this.byPath.get(posix.join(posix.dirname(fold(note)), path)) ??
      this.byPath.get(posix.join('.', path)) ??
      this.byName.get(path)
    );
  }
}

/** The addresses of `[words](address)` links, as paths and headings. */
function addressesIn(index: BlockIndex, range: Range): { path: string; heading?: string }[] {
  return blocksIn(index, range)
    .filter(({ type }) => type !== 'code')
    .flatMap((block) =>
      [...textOf(index.text, block).matchAll(ADDRESS_OR_CODE)].flatMap((match) => {
        const [address, at] = [match[1] ?? match[2], block.from + match.index];
        if (address === undefined || at < range.from || at >= range.to || noteAt(index, at)) return [];
        const [path = '', heading] = address.split('#').map(decoded);
        return /^[a-z]+:/i.test(path) ? [] : { path, heading: heading?.replaceAll('-', ' ') };
      }),
    );
}

function decoded(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    // "100%.pdf" was never encoded.
    return address;
  }
}

/** The entries, and the files outside the manuscript and the lore, that a stretch of Markdown links to. */
export function linkedFrom(
  book: Book,
  files: FileFinder,
  index: BlockIndex,
  place: Place,
): (Entry | string)[] {
  if (!/\[\[|\]\(/.test(textOf(index.text, place))) return [];
  const fileAt = (path: string) => {
    const file = path === '' ? undefined : files.find(path, place.file);
    return file === undefined || book.source(file) ? undefined : file;
  };
  // "[[research/Tides]]" is that note even if Tides has an entry, and "[[Tides]]" is the entry.
  const resolve = (target: string, heading?: string) =>
    (target.includes('/') ? fileAt(target) : undefined) ??
    (target === ''
      ? undefined
      : entryLinkedBy(book, { target: target.replace(/^(?:\.\.?\/)+/, ''), heading })) ??
    fileAt(target) ??
    [];
  return [
    ...new Set([
      ...linksIn(index, place).flatMap(({ target, heading }) => resolve(target, heading)),
      ...addressesIn(index, place).flatMap(({ path, heading }) => resolve(path, heading)),
    ]),
  ];
}
