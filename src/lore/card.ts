import type { Nodes } from 'mdast';
import { blocksIn, type BlockIndex } from '../markdown/block-index';
import { findPassages } from '../markdown/find';
import { textOf } from '../markdown/lines';
import { parseMarkdown } from '../markdown/parse';
import { notesOf } from '../markdown/private-notes';
import { applySplices, shiftSplices, type Range } from '../markdown/splices';
import type { Book } from './book';
import type { CardField, CardQuotation, LoreCard } from './card-api';
import { cut, inOrder } from './changes/rewording';
import { aliasLine } from './changes/set-aliases';
import { inForce } from './changes/set-lore-field';
import { isSameKey, type WriteUp } from './changes/statement';
import { writeUpsOf } from './changes/write-ups';
import type { Entry, Place, SourceFile } from './entry';
import { linksIn } from './links';
import { collapseSpaces } from './names';
import { quotationsIn, type Quotation } from './quotations';

type Mentions = Map<Entry, Pick<LoreCard, 'mentions' | 'firstMention'>>;

const mentionsByBook = new WeakMap<Book, Mentions>();

function mentionsOf(book: Book): Mentions {
  const known = mentionsByBook.get(book);
  if (known) return known;
  const mentions: Mentions = new Map();
  for (const { file } of book.manuscript) {
    for (const { from, to, entries } of book.mentionsIn(file)) {
      for (const entry of entries.flatMap((position) => book.entries[position] ?? [])) {
        const tally = mentions.get(entry) ?? { mentions: 0, firstMention: { file, from, to } };
        tally.mentions++;
        mentions.set(entry, tally);
      }
    }
  }
  mentionsByBook.set(book, mentions);
  return mentions;
}

/** All that the lore says of one entry, less private notes. */
export function cardOf(book: Book, entry: Entry): LoreCard {
  const writeUps = writeUpsOf(book, entry);
  const texts = writeUps.flatMap((writeUp) => {
    const source = book.source(writeUp.file);
    return source && writeUp.kind !== 'sheet' && writeUp.kind !== 'drawing' ? { source, writeUp } : [];
  });
  const linked = texts
    .flatMap(({ source, writeUp }) => linksIn(source.index, writeUp))
    .flatMap(({ target }) => book.entriesNamed(target));
  return {
    name: entry.name,
    type: entry.type,
    aliases: aliasLine(entry.aliases),
    fields: fieldsOf(entry, writeUps),
    description: texts.flatMap(({ source, writeUp }) => descriptionOf(source, writeUp)),
    evidence: texts
      .flatMap(({ source, writeUp }) => quotationsIn(source.index, writeUp))
      .map((quotation) => evidenceOf(book, quotation)),
    links: [...new Set(linked)].filter((other) => other !== entry).map(({ name }) => name),
    ...(mentionsOf(book).get(entry) ?? { mentions: 0 }),
    places: writeUps.map(({ file, title: { from, to } }) => ({ file, from, to })),
  };
}

/** Values of one key stand together. One that only repeats an earlier one, or is empty beside it, is left out. */
function fieldsOf({ fields }: Entry, writeUps: readonly WriteUp[]): CardField[] {
  const statements = writeUps.flatMap((writeUp) => writeUp.statements);
  const keys = statements.flatMap(
    ({ key }) => Object.keys(fields).find((other) => isSameKey(key, other)) ?? [],
  );
  return [...new Set(keys)].flatMap((label) => {
    const all = statements.filter(({ key }) => isSameKey(key, label));
    const counted = inForce(all);
    return all
      .filter(
        (each) =>
          counted.includes(each) ||
          (each.value !== '' && all.find(({ value }) => value === each.value) === each),
      )
      .map((each) => {
        const { file, from, to, key, value } = each;
        return { file, from, to, key, value, isOutranked: !counted.includes(each) };
      });
  });
}

const NOT_DESCRIPTION = new Set(['yaml', 'code', 'definition', 'thematicBreak', 'table']);

function descriptionOf({ index }: SourceFile, writeUp: WriteUp): LoreCard['description'] {
  const { from, to, title, kind } = writeUp;
  const within = [
    kind === 'bullet' ? { from, to: title.to } : title,
    ...writeUp.statements,
    ...quotationsIn(index, writeUp),
    ...blocksIn(index, writeUp).filter(({ type }) => NOT_DESCRIPTION.has(type)),
    ...notesOf(index).filter((note) => note.to > from && note.from < to),
  ].map((range) => cut({ from: Math.max(from, range.from), to: Math.min(to, range.to) }));
  const rest = applySplices(textOf(index.text, writeUp), shiftSplices(inOrder(within), -from));
  const paragraphs = paragraphsOf(
    parseMarkdown(`\n${kind === 'bullet' ? rest.replace(/^[\s:：,–—-]+(?<!- )|^ - /, '') : rest}`),
  );
  return paragraphs.filter(({ isHeading }, at) => !isHeading || paragraphs[at + 1]?.isHeading === false);
}

function paragraphsOf(node: Nodes): LoreCard['description'] {
  if (node.type !== 'paragraph' && node.type !== 'heading')
    return 'children' in node ? node.children.flatMap(paragraphsOf) : [];
  const text = collapseSpaces(
    wordsIn(node).replace(/!\[\[[^\]]*\]\]|^\[![^\]]*\][+-]?|\[\[(?:[^\]|]*\|)?([^\]]*)\]\]/g, '$1'),
  );
  return /[\p{L}\p{N}]/u.test(text) ? [{ text, isHeading: node.type === 'heading' }] : [];
}

function wordsIn(node: Nodes): string {
  if ('children' in node) return node.children.map(wordsIn).join('');
  return node.type === 'text' || node.type === 'inlineCode' ? node.value : ' ';
}

const passagesByIndex = new WeakMap<BlockIndex, Map<string, Range | undefined>>();

/** Words that are not in a long draft cost a reading of all of it, so the answer is kept until the draft changes. */
function passageIn(index: BlockIndex, words: string, within: Range): Range | undefined {
  const known = passagesByIndex.get(index) ?? new Map<string, Range | undefined>();
  const key = `${within.from} ${within.to} ${words}`;
  if (!known.has(key)) passagesByIndex.set(index, known.set(key, findPassages(index.text, words, within)[0]));
  return known.get(key);
}

function evidenceOf(book: Book, { quote, citation }: Quotation): CardQuotation {
  const cited = citation === undefined ? undefined : book.chapters[book.positionOf(citation)];
  const places: Place[] = [
    ...(cited ? [cited] : []),
    ...book.manuscript.map(({ file, index }) => ({ file, from: 0, to: index.text.length })),
  ];
  for (const words of new Set([quote, quote.replace(/^["“'‘«…\s]+|["”'’»…\s]+$/g, '')])) {
    for (const place of places) {
      const index = book.source(place.file)?.index;
      const found = index && passageIn(index, words, place);
      if (found) return { quote, citation, place: { file: place.file, ...found } };
    }
  }
  return { quote, citation };
}
