// Entries that the writer keeps under a group's heading as bullets or as the rows of a table.
import type { List, Table } from 'mdast';
import { blocksIn, type BlockIndex } from '../markdown/block-index';
import { lineEnd, lineOpening, textOf } from '../markdown/lines';
import { rangeOf } from '../markdown/parse';
import { notesOf } from '../markdown/private-notes';
import type { Range } from '../markdown/splices';
import { cellContent, nodesOf } from '../markdown/tables';
import { fieldsIn, isAliasKey, pairOf, plainName, type Pair } from './description';
import { collapseSpaces } from './names';
import { blankOut } from './prose';

export interface Listed {
  name: string;
  pairs: Pair[];
  range: Range;
}

const COLLECTIVE = /\b(?:people|cast|personae|figuren|personen|orte|lieux|glossary)\b|[^s\s]s$|人物|角色/i;
const FIELD_NAME =
  /^(?:names?|notes?|todo|see also|type|kind|status|age|eyes|hair|role|description|summary|leader|ruler|members?|location|founded|motto|symbol|purpose|goals?|domain|origin|size|population|first appearance)$/i;
const MARKED_NAME = /^(?:(\*{1,3}|_{1,3})(?=\S)(.+?)\1|(\[\[[^\]]+\]\]|\[[^\]]+\]\([^)]*\)))/;
const AFTER_NAME = /::?(?:\s|$)|：|\s[-–—]+\s|—|,\s|\s\(|$/;
const LINKING_WORD = /^(?:the|of|de|du|da|di|del|van|von|der|al|la|le|bin|ibn|and)$/;

/** Whether a group's title stands for many subjects, as "People" does and "Magic" or "The People" need not. */
export function isCollective(title: string): boolean {
  return COLLECTIVE.test(title) && !/^the (?!characters|cast|places|locations)/i.test(title);
}

export const isFieldName = (key: string): boolean => FIELD_NAME.test(key) || isAliasKey(key);

/** Words set off by emphasis, a link or a cell are a name. Plain ones must also be spelt as one. */
function asName(source: string, isSetOff: boolean): string | undefined {
  const name = plainName(plainName(source).replace(/\s\([^)]*\)$|[:：]+$/, ''));
  const words = name.split(' ');
  if (!/\p{L}/u.test(name) || words.length > 7 || isFieldName(name)) return undefined;
  const isSpeltAsName = words.every(
    (word) => /^["“'‘]?[\p{Lu}\p{Lo}]/u.test(word) || LINKING_WORD.test(word),
  );
  return isSetOff || (isSpeltAsName && !/[.!?。]$/.test(name)) ? name : undefined;
}

function itemsOf(index: BlockIndex, list: List, read: (range: Range) => string): Listed[] {
  return list.children.flatMap((item) => {
    const { from, to } = rangeOf(item);
    const end = lineEnd(index.text, from);
    const line = read({ from: from + lineOpening(index.text, from).length, to: end });
    const marked = MARKED_NAME.exec(line);
    const name = asName(
      marked?.[2] ?? marked?.[3] ?? line.slice(0, line.search(AFTER_NAME)),
      marked !== null,
    );
    if (name === undefined || typeof item.checked === 'boolean') return [];
    const fields = fieldsIn(index, { from, to }).filter(({ key }) => asName(key, true) !== name);
    return { name, pairs: fields.map(pairOf), range: { from, to } };
  });
}

function rowsOf({ text }: BlockIndex, table: Table, read: (range: Range) => string): Listed[] {
  const [titles = [], ...rows] = table.children.map((row) =>
    row.children.map((cell) => read(cellContent(text, cell)).replaceAll('\\|', '|')),
  );
  const keys = titles.map(plainName);
  const column = Math.max(
    0,
    keys.findIndex((key) => /^(?:full )?name$/i.test(key)),
  );
  return rows.flatMap((cells, row) => {
    const range = rangeOf(table.children[row + 1] ?? table);
    const name = asName(cells[column] ?? '', true);
    const pairs = cells.map((value, at): Pair => [at === column ? '' : (keys[at] ?? ''), value]);
    return name === undefined ? [] : { name, range, pairs: pairs.filter((pair) => !pair.includes('')) };
  });
}

/** The subjects named by the top-level lists and tables in `range`, less any in private notes. */
export function listedIn(index: BlockIndex, range: Range): Listed[] {
  const blocks = blocksIn(index, range).filter(({ type }) => type === 'list' || type === 'table');
  if (blocks.length === 0) return [];
  const visible = blankOut(index.text, notesOf(index), ' ');
  const read = (part: Range): string => collapseSpaces(textOf(visible, part));
  return blocks.flatMap((block) => {
    const node = nodesOf(index.text, block).find(({ type }) => type === block.type);
    if (node?.type === 'list') return itemsOf(index, node, read);
    return node?.type === 'table' ? rowsOf(index, node, read) : [];
  });
}
