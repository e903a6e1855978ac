// Writes imported entries into LORE.md. Their text comes from a stranger, and stays text.
import { SECONDARY_FIELDS, STATE_FIELD, TRIGGERS_FIELD } from '../../lore/activation-fields';
import { LoreloomError } from '../../errors';
import { ENTRY_TYPES } from '../../lore/entry';
import { nameKey } from '../../lore/names';
import { outlineOf } from '../../lore/outline';
import { placeEntry } from '../../lore/place-entry';
import { typeNamedBy } from '../../lore/type-words';
import type { BlockIndex } from '../../markdown/block-index';
import { escapeLineStart } from '../../markdown/escape';
import { composeSplices, type Splice } from '../../markdown/splices';
import { withoutNoteMarks } from '../markdown/write-inline';
import { someOf } from '../tally';
import { CONSTANT, DISABLED, joinKeys } from './lorebook';
import type { NewEntry } from './subjects';

/** Escapes, code, tags, links, embeds, footnotes and character references. Emphasis may stay. */
const ACTIVE = /\\(?=[!-/:-@[-`{-~]|$)|[`<]|\[(?=[[^!])|(?<=\[)\[|(?<=\])[([:]|&(?=#?\w{1,32};)/g;

const inert = (line: string): string => withoutNoteMarks(line.replace(ACTIVE, '\\$&'));

function inertText(text: string): string {
  const lines = text.split('\n').map((line) => {
    const [, bullet = '', rest = ''] = /^((?:[-*]|\d{1,3}\.) (?=\S))?(.*)$/s.exec(line.trim()) ?? [];
    // A crowd of marks would pass the limits that protect the parser.
    const isCrowded = rest.replace(/[^*_~[\]]/g, '').length > 90;
    const escaped = isCrowded ? withoutNoteMarks(rest.replace(/[\\*_~`<[\]&]/g, '\\$&')) : inert(rest);
    return bullet + escapeLineStart(escaped);
  });
  return lines.join('\n').replace(/\n{3,}/g, '\n\n');
}

function section(entry: NewEntry, hashes: string): string {
  const { name, type, aliases, triggers, secondaryKeys, logic, category = '', text } = entry;
  const fields: [string | undefined, string][] = [
    // Without it, an entry called "Gods" or "Magic" would be read as a group.
    ['Type', typeNamedBy(name) ? type : ''],
    ['Aliases', aliases.join(', ')],
    ['Category', category],
    [TRIGGERS_FIELD, joinKeys(triggers)],
    [SECONDARY_FIELDS[logic], joinKeys(secondaryKeys)],
    [STATE_FIELD, [entry.isConstant && CONSTANT, entry.isDisabled && DISABLED].filter(Boolean).join(', ')],
  ];
  const list = fields
    .filter(([, value]) => value !== '')
    .map(([key = '', value]) => `- ${key}: ${inert(value).replace(/[*|]|(?<=:):/g, '\\$&')}`);
  return [`${hashes} ${name}`, list.join('\n'), inertText(text)].filter(Boolean).join('\n\n');
}

/** The insertions that put each entry at the end of the group for its type. */
export function addEntries(
  original: BlockIndex,
  entries: readonly NewEntry[],
): { splices: Splice[]; index: BlockIndex } {
  let splices: Splice[] = [];
  let index = original;
  for (const type of ENTRY_TYPES) {
    const group = entries.filter((entry) => entry.type === type);
    if (!group[0]) continue;
    const place = placeEntry(index, { group: type, markdown: `### ${group[0].name}` });
    if (!place)
      throw new LoreloomError('stale', `${group[0].name} has just been added. Import the file again.`);
    const insert = place.insert.replace(/(#+) [^\n]*(?=\n*$)/, (_, hashes: string) =>
      group.map((entry) => section(entry, hashes)).join('\n\n'),
    );
    splices = composeSplices(splices, [{ ...place, insert }]);
    index = index.apply([{ ...place, insert }]);
  }
  checkOutline(original, index, entries);
  return { splices, index };
}

function namesIn(index: BlockIndex): Set<string> {
  const { entries, listed } = outlineOf(index);
  return new Set([...entries.map(({ topic }) => topic), ...listed].map(({ name }) => nameKey(name)));
}

function checkOutline(before: BlockIndex, after: BlockIndex, added: readonly NewEntry[]): void {
  const expected = new Set([...namesIn(before), ...added.map(({ name }) => nameKey(name))]);
  const found = namesIn(after);
  const odd = [...expected, ...found].filter((name) => !expected.has(name) || !found.has(name));
  if (odd.length === 0) return;
  throw new LoreloomError(
    'breaks_structure',
    `The new entries would change how its headings are read (${someOf(odd, 4)}), so none was added. ` +
      'Put your own entries under group headings such as “## Characters”, and import again.',
  );
}
