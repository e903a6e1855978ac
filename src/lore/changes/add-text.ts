import { BlockIndex, blockAt, blocksIn } from '../../markdown/block-index';
import { insertBlocks } from '../../markdown/blocks';
import { escapeInline } from '../../markdown/escape';
import { continuationOf, lineOpening } from '../../markdown/lines';
import { pastNotes } from '../../markdown/note-bounds';
import type { Range } from '../../markdown/splices';
import type { Entry, EntryType } from '../entry';
import { placeEntry } from '../place-entry';
import { underHeading } from './belongings';
import type { Revision } from './revision';
import { inOrder, notesIn, put } from './rewording';
import type { WriteUp } from './statement';
import { ownTextOf, writeUpsOf } from './write-ups';

/** Stands in for the name while the place is found, since the entry may be in LORE.md already, as a bullet or row. */
const UNNAMED = '\uFFFC';

const holdsText = ({ kind }: WriteUp): boolean => kind === 'section' || kind === 'note';

/** The file that `addText` writes to. */
export function fileForText(revision: Revision, entry: Entry): string {
  return writeUpsOf(revision, entry).find(holdsText)?.file ?? revision.bible.file;
}

/** A new section of LORE.md, at the end of its type's group. */
export function addSection(revision: Revision, name: string, type: EntryType, body = ''): Revision {
  const { file, index } = revision.bible;
  const { prose, sections } = underHeading(body, 1);
  const markdown = [`# ${UNNAMED}`, prose, sections].filter(Boolean).join('\n\n');
  const splice = placeEntry(index, { group: type, markdown });
  const title = () => escapeInline(name);
  return revision.with(file, splice ? [{ ...splice, insert: splice.insert.replace(UNNAMED, title) }] : []);
}

/** Adds Markdown to what an entry says. One that has no room for it, being a row or a sheet, gains a section. */
export function addText(revision: Revision, name: string, markdown: string): Revision {
  if (markdown.trim() === '') return revision;
  const entry = revision.entry(name);
  const writeUps = writeUpsOf(revision, entry);
  const home = writeUps.find(holdsText);
  if (!home) {
    const bullet = writeUps.find(({ kind }) => kind === 'bullet');
    return (
      (bullet && underBullet(revision, bullet, markdown)) ?? addSection(revision, name, entry.type, markdown)
    );
  }
  const source = revision.source(home.file);
  const { index } = source;
  const { prose, sections } = underHeading(markdown, blockAt(index, home.title.from)?.heading?.depth ?? 1);
  // A rule at the end sets the entry off from the next one, and stays at the end.
  const endOf = (range: Range): number =>
    pastNotes(
      index,
      blocksIn(index, range).findLast(({ type }) => type !== 'thematicBreak')?.to ?? range.from,
    );
  const [own, whole] = [endOf(ownTextOf(source, home)), endOf(home)];
  const splices =
    own === whole
      ? [insertBlocks(index, whole, `${prose}\n\n${sections}`)]
      : [insertBlocks(index, own, prose), insertBlocks(index, whole, sections)];
  return revision.with(home.file, inOrder(splices));
}

/** Plain lines and lists can hang from a bullet. Quotations and headings would not be read there. */
function underBullet(revision: Revision, bullet: WriteUp, markdown: string): Revision | undefined {
  const { text, blocks } = BlockIndex.of(`\n${markdown}`);
  if (
    blocks.some(({ type }) => type !== 'paragraph' && type !== 'list') ||
    notesIn(markdown).join().includes('\n')
  )
    return undefined;
  const opening = lineOpening(revision.source(bullet.file).index.text, bullet.from);
  const marker = /[-*+]/.exec(opening)?.[0] ?? '-';
  const lines = blocks.flatMap(({ type, from, to }) =>
    (type === 'list'
      ? text.slice(from, to)
      : `${marker} ${text.slice(from, to).replaceAll('\n', '\n  ')}`
    ).split('\n'),
  );
  return revision.with(bullet.file, [
    put(bullet.to, lines.map((line) => `\n${continuationOf(opening)}${line}`).join('')),
  ]);
}
