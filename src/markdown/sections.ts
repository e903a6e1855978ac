import { LoreloomError } from '../errors';
import type { BlockIndex } from './block-index';
import { lineNumber, textOf } from './lines';
import { noteAt } from './private-notes';
import { straighten } from './quotes';
import type { Range } from './splices';
import { listed, quoted } from './wording';

/** A heading and all under it, up to the end of the last block before the next heading of its level or above. */
export interface Section extends Range {
  title: string;
  depth: number;
  /** The titles of the sections around it, outermost first, then its own. */
  path: string[];
  heading: Range;
}

const cache = new WeakMap<BlockIndex, readonly Section[]>();

/** A heading is private if its `#` or its underline is in a note, or all the words above its underline. */
function isPrivate(index: BlockIndex, { from, to }: Range): boolean {
  const note = noteAt(index, from);
  const underline = textOf(index.text, { from, to }).lastIndexOf('\n');
  if (underline < 0) return note !== undefined;
  return noteAt(index, to - 1) !== undefined || (note !== undefined && note.to >= from + underline);
}

/** In text order. A heading inside a private note neither starts a section nor ends one. */
export function sectionsOf(index: BlockIndex): readonly Section[] {
  const cached = cache.get(index);
  if (cached) return cached;
  const sections: Section[] = [];
  const open: Section[] = [];
  for (const { from, to, heading } of index.blocks) {
    if (heading && !isPrivate(index, { from, to })) {
      while ((open.at(-1)?.depth ?? 0) >= heading.depth) open.pop();
      const path = [...(open.at(-1)?.path ?? []), heading.title];
      const section = { from, to, title: heading.title, depth: heading.depth, path, heading: { from, to } };
      sections.push(section);
      open.push(section);
    }
    for (const section of open) section.to = to;
  }
  cache.set(index, sections);
  return sections;
}

/** The form in which two titles or field names are compared. */
export function foldName(name: string): string {
  return straighten(name).replace(/\s+/g, ' ').trim().toLowerCase().normalize('NFC');
}

/**
 * The one section that `path` names; throws `not_found` or `ambiguous`. A path may skip levels. The empty path
 * names the whole file, as a section of depth 0 with an empty heading.
 */
export function findSection(index: BlockIndex, path: readonly string[]): Section {
  const { text } = index;
  if (path.length === 0) {
    return { from: 0, to: text.length, title: '', depth: 0, path: [], heading: { from: 0, to: 0 } };
  }
  const sections = sectionsOf(index);
  const wanted = path.map(foldName);
  let matches = sections.filter((section) => leadsTo(wanted, section.path));
  if (matches.length === 0) matches = matchesAsTyped(index, wanted);
  const [match] = matches;
  if (match && matches.length === 1) return match;

  const name = quoted(path.join(' > '));
  if (match) {
    const place = (section: Section): string =>
      `${quoted(section.path.join(' > '))} on line ${lineNumber(text, section.from)}`;
    const advice =
      new Set(matches.map((section) => foldName(section.path.join('\n')))).size > 1
        ? 'Name a heading above the one you mean as well.'
        : 'Their headings are the same, so find a passage in the one you mean instead.';
    throw new LoreloomError(
      'ambiguous',
      `${matches.length} sections match ${name}: ${listed(matches, place)}. ${advice}`,
    );
  }
  throw new LoreloomError('not_found', `There is no section ${name}. ${whatExists(sections, wanted)}`);
}

/** What lies between a section's heading and its first subsection. */
export function ownContent(index: BlockIndex, section: Section): Range {
  const from = section.heading.to;
  const inner = sectionsOf(index).find((other) => other.from >= from && other.from < section.to);
  return { from, to: inner?.from ?? section.to };
}

function leadsTo(wanted: readonly string[], titles: readonly string[]): boolean {
  if (foldName(titles.at(-1) ?? '') !== wanted.at(-1)) return false;
  let found = 0;
  for (const title of titles.slice(0, -1)) if (foldName(title) === wanted[found]) found++;
  return found >= wanted.length - 1;
}

/** Reads names that were copied from the file with their markup, such as `## The *Tern*`. */
function matchesAsTyped(index: BlockIndex, wanted: readonly string[]): Section[] {
  const sections = sectionsOf(index);
  const bare = (source: string): string => foldName(source.replace(/^#+\s|\s#+\s*$|\n[-=\s]+$/g, ''));
  const titles = new Map(sections.map(({ heading, title }) => [bare(textOf(index.text, heading)), title]));
  const plain = wanted.map((name) => foldName(titles.get(bare(name)) ?? bare(name)));
  return sections.filter((section) => leadsTo(plain, section.path));
}

function whatExists(sections: readonly Section[], wanted: readonly string[]): string {
  if (sections.length === 0) return 'The file has no headings.';
  const similar = sections.filter(({ title }) => foldName(title).includes(wanted.at(-1) ?? ''));
  return similar.length > 0
    ? `Similar sections: ${listed(similar, ({ path }) => quoted(path.join(' > ')))}.`
    : `The file has ${listed(sections, ({ title }) => quoted(title))}.`;
}
