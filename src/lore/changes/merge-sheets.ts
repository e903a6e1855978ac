import { createScanner } from 'jsonc-parser';
import { lineStart, textOf } from '../../markdown/lines';
import type { Range } from '../../markdown/splices';
import { isAliasKey } from '../description';
import { layoutOf, propertiesIn, rootOf, sheetAt, type Property } from './in-sheet';
import type { Revision } from './revision';
import { inOrder, notesIn, put } from './rewording';
import { isSameKey, type Statement, type WriteUp } from './statement';

export interface SheetMove {
  into: string;
  /** The sheet of the entry that is kept, if it has one. */
  kept: WriteUp | undefined;
  labelOf(statement: Statement): string;
  /** Whether the kept entry has no value yet under the statement's label. */
  isNew(statement: Statement): boolean;
}

function commentsIn(text: string, range: Range): (Range & { source: string })[] {
  const scanner = createScanner(textOf(text, range));
  const comments = [];
  while (scanner.getPosition() < range.to - range.from) {
    scanner.scan();
    const from = range.from + scanner.getTokenOffset();
    const to = from + scanner.getTokenLength();
    if (text.charAt(from) === '/') comments.push({ from, to, source: text.slice(from, to) });
  }
  return comments;
}

/** Hands a sheet to another entry with its values' types and its comments. Returns the private notes left behind. */
export function moveSheet(
  revision: Revision,
  sheet: WriteUp,
  move: SheetMove,
): { revision: Revision; notes: string[] } {
  const { index } = revision.source(sheet.file);
  const { text } = index;
  const properties = propertiesIn(sheetAt(index, sheet));
  const withProperty = (statements: Statement[]) =>
    statements.flatMap((statement) => {
      const property = properties.find(({ from }) => from === statement.from);
      return property ? { property, label: JSON.stringify(move.labelOf(statement)) } : [];
    });
  const nameNotes = notesIn(JSON.parse(textOf(text, sheet.title)) as string);
  const [root, target] = [rootOf(index), move.kept && sheetAt(index, move.kept)];
  if (!root || !target) {
    const renamed = withProperty(sheet.statements.filter((each) => move.labelOf(each) !== each.key));
    const splices = renamed.map(({ property, label }) => ({ ...property.keyRange, insert: label }));
    const name = { ...sheet.title, insert: JSON.stringify(move.into) };
    return { revision: revision.with(sheet.file, inOrder([name, ...splices])), notes: nameNotes };
  }

  const own = propertiesIn(target);
  const moving = sheet.statements.filter(
    (each) =>
      !isAliasKey(each.key) && move.isNew(each) && !own.some(({ key }) => isSameKey(key, move.labelOf(each))),
  );
  const moved = withProperty(moving);
  const comments = commentsIn(text, sheet).filter(
    ({ from }) => !moved.some(({ property }) => property.from < from && from < property.to),
  );
  const ownerOf = ({ from }: Range): Property | undefined =>
    properties.findLast(({ to }) => to <= from && lineStart(text, to) === lineStart(text, from)) ??
    properties.find((property) => property.from > from);
  const start = own[0]?.from ?? target.offset + 1;
  const indent = /^\s*/.exec(text.slice(lineStart(text, start), start))?.[0] ?? '';
  const written = (belongs: (owner: Property | undefined) => boolean): string =>
    comments
      .filter((comment) => belongs(ownerOf(comment)))
      .map(({ source }) => source + (source.startsWith('//') ? `\n${indent}` : ' '))
      .join('');
  const sources = moved.map(
    ({ property, label }) =>
      written((owner) => owner === property) + label + text.slice(property.keyRange.to, property.to),
  );
  const splices = [
    put(
      start,
      written((owner) => !moved.some(({ property }) => property === owner)),
    ),
    ...(sources.length > 0 ? layoutOf(text, target).insert(own.length - 1, sources) : []),
    ...layoutOf(text, root).remove([root.children?.findIndex(({ offset }) => offset === sheet.from) ?? -1]),
  ];
  const left = sheet.statements.filter((each) => !moving.includes(each));
  return {
    revision: revision.with(sheet.file, inOrder(splices)),
    notes: [...nameNotes, ...left.flatMap(({ notes }) => notes)],
  };
}
