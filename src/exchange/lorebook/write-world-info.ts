// The story bible as SillyTavern world info. The entry's fields follow `public/scripts/world-info.js` there.
import {
  isActivationField,
  SECONDARY_FIELDS,
  STATE_FIELD,
  TRIGGERS_FIELD,
} from '../../lore/activation-fields';
import type { Work } from '../../lore/pace';
import { isAliasKey } from '../../lore/description';
import type { Entry, Place } from '../../lore/entry';
import { blocksIn, type BlockIndex } from '../../markdown/block-index';
import { readFields } from '../../markdown/fields';
import { applySplices, type Range } from '../../markdown/splices';
import { withLinksAsWords } from '../markdown/link-words';
import { CONSTANT, DISABLED, distinct, splitKeys } from './lorebook';

/** SillyTavern's values for a new entry. */
const DEFAULTS = {
  vectorized: false,
  selective: true,
  addMemo: true,
  order: 100,
  position: 0,
  excludeRecursion: false,
  preventRecursion: false,
  probability: 100,
  useProbability: true,
  depth: 4,
  group: '',
  groupOverride: false,
  groupWeight: 100,
  scanDepth: null,
  caseSensitive: null,
  matchWholeWords: null,
  useGroupScoring: null,
  automationId: '',
  role: 0,
};

/** `files` holds the lore's Markdown without its private notes, and `entries` were read from it. */
export function* writeWorldInfo(
  entries: readonly Entry[],
  files: ReadonlyMap<string, BlockIndex>,
): Work<{ json: string; embeds: number }> {
  let embeds = 0;
  const plain = (markdown: string) =>
    withLinksAsWords(markdown, () => embeds++).replace(/\\([!-/:-@[-`{-~])/g, '$1');
  const written = [];
  for (const [uid, entry] of entries.entries()) {
    const { name, type, aliases } = entry;
    const field = (key: string) =>
      plain(Object.entries(entry.fields).find(([own]) => own.toLowerCase() === key.toLowerCase())?.[1] ?? '');
    const logic = Math.max(0, SECONDARY_FIELDS.findIndex(field));
    const text = plain(describe(entry, files));
    written.push({
      uid,
      key: [...new Set([name, ...aliases]), ...distinct(splitKeys(field(TRIGGERS_FIELD)))],
      keysecondary: splitKeys(field(SECONDARY_FIELDS[logic] ?? '')),
      selectiveLogic: logic,
      comment: name,
      // Only the content reaches the model, so it must say whom it is about.
      content: text.toLowerCase().includes(name.toLowerCase()) ? text : `${name}\n${text}`,
      constant: field(STATE_FIELD).includes(CONSTANT),
      disable: field(STATE_FIELD).includes(DISABLED),
      ...DEFAULTS,
      displayIndex: uid,
      extensions: { loreloom: { type, aliases } },
    });
    yield;
  }
  return { json: `${JSON.stringify({ entries: Object.fromEntries(written.entries()) }, null, 2)}\n`, embeds };
}

/** The facts from front matter and character sheets, then the entry's own Markdown. */
function describe({ places, fields }: Entry, files: ReadonlyMap<string, BlockIndex>): string {
  const shown = new Set<string>();
  const texts = places.flatMap((place) => {
    const index = files.get(place.file);
    if (!index) return [];
    for (const { key } of readFields(index, place)) shown.add(key.toLowerCase());
    return bodyOf(index, place);
  });
  const facts = Object.entries(fields)
    .filter(([key, value]) => value !== '' && !shown.has(key.toLowerCase()) && !isActivationField(key))
    .map(([key, value]) => `${key}: ${value}`);
  return [facts.join('\n'), ...texts].filter(Boolean).join('\n\n');
}

/** Without its heading, front matter, plug-ins' code, and the lines that become keys and settings. */
function bodyOf(index: BlockIndex, place: Place): string {
  const blocks = blocksIn(index, place);
  const title = blocks.find(({ type }) => type !== 'yaml');
  const isOwnHeading =
    title?.heading !== undefined &&
    (place.to < index.text.length || place.from > 0 || title.heading.depth === 1);
  const fields = readFields(index, place);
  const isSetting = ({ key }: { key: string }) => isAliasKey(key) || isActivationField(key);
  const lines = fields
    .filter((field) => fields.every((other) => other.line.from !== field.line.from || isSetting(other)))
    .map(({ line }) => ({ from: line.from, to: line.to + 1 }));
  const isMachinery = ({ type, from }: (typeof blocks)[number]) =>
    type === 'yaml' ||
    (type === 'code' &&
      /^(?:```|~~~) *(?:dataview|base|query|meta-bind|leaflet)/.test(index.text.slice(from, from + 20)));
  const cuts: Range[] = [...blocks.filter(isMachinery), ...(isOwnHeading ? [title] : []), ...lines];

  let at = place.from;
  const splices = cuts
    .sort((a, b) => a.from - b.from)
    .map(({ from, to }) => ({
      from: Math.max(from, at) - place.from,
      to: (at = Math.max(to, at)) - place.from,
      insert: '',
    }));
  return applySplices(index.text.slice(place.from, place.to), splices)
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}
