// Links that lead to no entry, file or heading. They resolve as in Obsidian.
import { posix } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { textOf } from '../../markdown/lines';
import { sectionsOf } from '../../markdown/sections';
import type { Work } from '../pace';
import type { Book } from '../book';
import { isBible, isSheets } from '../lore-files';
import type { Place, SourceFile } from '../entry';
import { linksIn, type WikiLink } from '../links';
import { fileStem } from '../names';
import { bare } from './spelling/likeness';
import { titleOf } from './reading/written-up';
import { rewriting, type Remedy, type Slip } from './slip';

/** What lies around the book in its folder. */
export interface Surroundings {
  /** The writer's notes and plans, whose links are checked too. */
  notes: readonly SourceFile[];
  /** Every file, attachments included. */
  files: readonly string[];
}

interface Target {
  name: string;
  place?: Place;
}

const pathKey = (path: string): string =>
  path
    .normalize('NFC')
    .toLowerCase()
    .replace(/\.(?:md|markdown)$/, '');
const lettersOf = (text: string): string => bare(text).replace(/[^\p{L}\p{N}]/gu, '');

/** Each file under its path and every tail of it. */
function byTail(files: readonly string[]): Map<string, string[]> {
  const tails = new Map<string, string[]>();
  for (const file of files) {
    const parts = pathKey(file).split('/');
    parts.forEach((_, at) => {
      const tail = parts.slice(at).join('/');
      tails.set(tail, [...(tails.get(tail) ?? []), file]);
    });
  }
  return tails;
}

function nearest(wanted: string, targets: readonly (Target & { letters: string })[]): Target | undefined {
  const letters = lettersOf(wanted);
  let best: Target | undefined;
  let least = Math.min(3, Math.floor(letters.length / 4)) + 1;
  for (const target of targets) {
    const apart =
      Math.abs(target.letters.length - letters.length) < least ? distance(letters, target.letters) : least;
    // Another number is another thing: the next day's note, or the next chapter.
    if (apart < least && target.letters.replace(/\D/g, '') === letters.replace(/\D/g, ''))
      [best, least] = [target, apart];
  }
  return best;
}

const spelled = (target: Target) => ({ ...target, letters: lettersOf(target.name) });
const canBeLinked = ({ name }: Target): boolean => !/[[\]|#^]/.test(name);

function headingSlip(file: string, link: WikiLink, { file: linked, index }: SourceFile): Slip | undefined {
  const wanted = link.heading?.split('#').at(-1) ?? '';
  const headings = sectionsOf(index).map(({ title, heading }) =>
    spelled({ name: title, place: { file: linked, ...heading } }),
  );
  if (
    wanted === '' ||
    wanted.startsWith('^') ||
    headings.some(({ letters }) => letters === lettersOf(wanted))
  )
    return undefined;
  const near = nearest(wanted, headings.filter(canBeLinked));
  const place = { file, from: link.from, to: link.to };
  const label = link.label === undefined ? '' : `|${link.label}`;
  const mended = near && `${link.isEmbed ? '!' : ''}[[${link.target}#${near.name}${label}]]`;
  return {
    kind: 'broken-link',
    place,
    says: `This link leads to a heading “${wanted}”, which ${linked} does not have`,
    other: near?.place
      ? { ...near.place, note: `The nearest is “${near.name}”` }
      : { file: linked, from: 0, to: 0, note: 'The linked file' },
    subject: `${pathKey(link.target)}#${wanted}`,
    remedies:
      near && mended && link.label === undefined ? [rewriting(`Link to “${near.name}”`, place, mended)] : [],
  };
}

function missingSlip(
  book: Book,
  { file, index }: SourceFile,
  link: WikiLink,
  near: Target | undefined,
): Slip {
  const { target, isEmbed, label } = link;
  const place = { file, from: link.from, to: link.to };
  const isFile = isEmbed || /\/|\.[a-z\d]{2,4}$/i.test(target);
  const remedies: Remedy[] = [];
  if (near) remedies.push(rewriting(`Link to “${near.name}”`, { file, ...link.targetRange }, near.name));
  if (!isFile)
    remedies.push({
      title: `Update the lore: add an entry for ${target}`,
      change: { type: 'entry', name: target },
    });
  if (!isEmbed)
    remedies.push(
      rewriting('Remove the link and keep its words', place, label || textOf(index.text, link.targetRange)),
    );
  const bible = book.lore.find((source) => isBible(source.file) && source.index.text !== '');
  const fallback =
    bible && !isFile
      ? { file: bible.file, from: 0, to: 0, note: `No entry here is called “${target}”` }
      : undefined;
  return {
    kind: 'broken-link',
    place,
    says: `This link leads nowhere: no ${isFile ? 'file' : 'entry or file'} is called “${target}”${near ? `. The nearest is “${near.name}”` : ''}`,
    other: near?.place ? { ...near.place, note: `“${near.name}” is here` } : fallback,
    subject: pathKey(target),
    remedies,
  };
}

function targetsOf(book: Book, files: readonly string[]) {
  const entries = book.entries.flatMap((entry) =>
    [entry.name, ...entry.aliases].map((name) => ({ name, place: titleOf(book, entry) })),
  );
  const names = files.map((file) =>
    /\.md$/i.test(file)
      ? { name: fileStem(file), place: { file, from: 0, to: 0 } }
      : { name: posix.basename(file) },
  );
  return [...entries, ...names].filter(canBeLinked).map(spelled);
}

export function* linkSlips(book: Book, { notes, files }: Surroundings): Work<Slip[]> {
  const tails = byTail(files);
  const sources = new Map(
    [...book.manuscript, ...book.lore, ...notes].map((source) => [source.file, source]),
  );
  let targets: ReturnType<typeof targetsOf> | undefined;
  const slips: Slip[] = [];
  for (const source of sources.values()) {
    const { file, index } = source;
    for (const link of index.text.includes('[[') ? linksIn(index) : []) {
      const { target } = link;
      // A template's slot, or in JSON a list in a list.
      if (/\{\{|<%/.test(target) || (isSheets(file) && /^["{\d]/.test(target))) continue;
      const path = /^\.\.?\//.test(target)
        ? posix.join(posix.dirname(file), target)
        : target.replace(/^\//, '');
      const linked = target === '' ? [file] : (tails.get(pathKey(path)) ?? []);
      const only = linked.length === 1 ? sources.get(linked[0] ?? '') : undefined;
      const isEntry = book.entriesNamed(target).length > 0;
      const slip =
        linked.length === 0 && !isEntry
          ? missingSlip(
              book,
              source,
              link,
              nearest(posix.basename(target), (targets ??= targetsOf(book, files))),
            )
          : only && link.heading !== undefined && headingSlip(file, link, only);
      if (slip) slips.push(slip);
      yield;
    }
  }
  return slips;
}
