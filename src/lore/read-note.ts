import { isMap, isScalar, isSeq, parseDocument } from 'yaml';
import type { BlockIndex } from '../markdown/block-index';
import { privateRanges } from '../markdown/private-notes';
import { NOUNS, SURNAME_NOUNS } from './archivist/words/english-nouns';
import {
  fieldsIn,
  isAliasKey,
  pairOf,
  plainName,
  sectionHome,
  sortPairs,
  splitAliases,
  type Description,
  type Pair,
} from './description';
import type { EntryHome, EntryType, SourceFile } from './entry';
import { capitalise, collapseSpaces, fileStem } from './names';
import { topicsOf, type Topic } from './outline';
import { blankOut } from './prose';
import { typeNamedBy } from './type-words';

type Property = [key: string, value: string | string[]];

interface FrontMatter {
  properties: Property[];
  /** It has no syntax error and no private note, so it can be written back. */
  writable: boolean;
}

const NAME_KEY = /^(?:name|title)$/i;
const TAGS_KEY = /^tags?$/i;
const SMALL_WORD = /^(?:of|the|and|on|in|at|to|de|du|la|von)$/;

/** The scalars in a value. An unquoted `[[link]]` is, to YAML, a list in a list. */
function textsOf(node: unknown): string[] {
  if (isScalar(node)) return typeof node.value === 'string' ? [collapseSpaces(node.value)] : [];
  if (!isSeq(node)) return [];
  const [only] = node.items;
  if (node.flow && node.items.length === 1 && isSeq(only)) return [`[[${textsOf(only).join(', ')}]]`];
  return node.items.flatMap(textsOf);
}

/** Values stay as typed, so "007" is not 7. Front matter with a mistake gives what can still be read. */
function readFrontMatter({ text, blocks: [first] }: BlockIndex): FrontMatter {
  if (first?.type !== 'yaml') return { properties: [], writable: true };
  const yaml = text.slice(text.indexOf('\n') + 1, text.lastIndexOf('\n', first.to - 1) + 1);
  const notes = privateRanges(yaml);
  const { contents, errors } = parseDocument(blankOut(yaml, notes, ' '), { schema: 'failsafe' });
  const properties = (isMap(contents) ? contents.items : []).flatMap(({ key, value }): Property[] => {
    const [name] = textsOf(key);
    const texts = textsOf(value).filter((item) => item !== '' && item !== 'null');
    return name === undefined || isMap(value)
      ? []
      : [[name, isSeq(value) || texts.length === 0 ? texts : texts.join('')]];
  });
  return {
    properties,
    writable: errors.length === 0 && notes.length === 0 && (!contents || isMap(contents)),
  };
}

const slugOf = (name: string): string =>
  name
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** "the-iron-gate.md" gives "The Iron Gate". A name with capitals is kept as it is. */
function nameOfFile(file: string, spellings: readonly string[]): string {
  const stem = fileStem(file).normalize('NFC');
  if (stem !== stem.toLowerCase()) return stem.replaceAll('_', ' ');
  const words = stem.split(/[-_\s]+/).filter(Boolean);
  // The note itself may spell the name, or all but a tag at its end, with the marks that the file's name has lost.
  const spelt = (parts: string[]) =>
    spellings.find((spelling) => /\p{Lu}/u.test(spelling) && slugOf(spelling) === slugOf(parts.join('')));
  const whole = spelt(words);
  if (whole !== undefined) return whole;
  const tag = words.at(-1)?.toUpperCase() ?? '';
  const isTag = tag.length > 1 && spellings.some((spelling) => spelling.split(/\W+/).includes(tag));
  const untagged = isTag ? spelt(words.slice(0, -1)) : undefined;
  if (untagged !== undefined) return `${untagged} (${tag})`;
  return capitalise(words.map((word) => (SMALL_WORD.test(word) ? word : capitalise(word))).join(' '));
}

/** An Excalidraw drawing is stored as a note, whose body is the plug-in's data. */
const isDrawing = (properties: readonly Property[]): boolean =>
  properties.some(([key]) => key === 'excalidraw-plugin');

/** The note's first heading, if it is a level-one heading that a person wrote as its title. */
function titleOf(index: BlockIndex, properties: readonly Property[]): Topic | undefined {
  const [first] = topicsOf(index);
  if (first?.depth !== 1 || isDrawing(properties)) return undefined;
  return /^$|=\s*this\.|\{\{|<%|^(?:overview|summary|description|notes)$/i.test(first.name)
    ? undefined
    : first;
}

function typeOfTags(tags: readonly string[], file: string): EntryType | undefined {
  // Tags also point at other subjects, so one that ends in this note's own name comes first.
  const own = tags.filter((tag) => tag.toLowerCase().endsWith(`/${fileStem(file).toLowerCase()}`));
  return [...own, ...tags].map((tag) => typeOfPath(tag.split('/'))).find(Boolean);
}

/** "lore" and "world" hold subjects of every type. */
function typeOfPath(segments: readonly string[]): EntryType | undefined {
  return segments
    .map((segment) => (/^#?(?:lore|world)$/i.test(segment) ? undefined : typeNamedBy(segment)))
    .find(Boolean);
}

/** "Kingdom of Kanda" and "Southern Islands" say what they are. "Tom Hill" does not. */
function typeOfName(name: string): EntryType | undefined {
  const words = name.toLowerCase().replace(/^the /, '').split(' ');
  const link = words.findIndex((word) => word === 'of' || word === 'on');
  const head = (link > 0 ? words[link - 1] : words.at(-1)) ?? '';
  return words.length > 1 && (link > 0 || !SURNAME_NOUNS.has(head)) ? NOUNS.get(head) : undefined;
}

function frontMatterHome({ properties }: FrontMatter): EntryHome {
  const [key, value] = properties.find(([name]) => isAliasKey(name)) ?? [];
  if (key === undefined || value === undefined) return { kind: 'frontMatter' };
  return {
    kind: 'frontMatter',
    aliasField: { key, value },
    aliasesFixed: [value].flat().some((alias) => alias.includes('[[')),
  };
}

/** A note under `lore/` or in a vault, which is about one subject. */
export function readNote({ file, index }: SourceFile): Description {
  const matter = readFrontMatter(index);
  const valuesOf = (pattern: RegExp): string[] =>
    matter.properties.flatMap(([key, value]) => (pattern.test(key) ? value : []));
  const title = titleOf(index, matter.properties);
  const nameKey = valuesOf(/^name$/i).length > 0 ? /^name$/i : title ? undefined : NAME_KEY;
  const [stated] = nameKey ? valuesOf(nameKey) : [];
  const spellings = [
    ...topicsOf(index).map((topic) => topic.name),
    ...matter.properties.flatMap(([key, value]) => (isAliasKey(key) ? value : [])),
  ].map(plainName);
  const name =
    plainName(stated ?? title?.name.replace(/\s[-–—]\s.*/, '') ?? '') || nameOfFile(file, spellings);

  const facts = matter.properties
    .filter(
      ([key, value]) =>
        !TAGS_KEY.test(key) && !isAliasKey(key) && !(NAME_KEY.test(key) && plainName(String(value)) === name),
    )
    .map(([key, value]): Pair => [key, [value].flat().join(', ')]);
  const listed = matter.properties.filter(([key]) => isAliasKey(key));
  const body = isDrawing(matter.properties) ? [] : fieldsIn(index, { from: 0, to: index.text.length });
  const { type, aliases, fields } = sortPairs([...facts, ...body.map(pairOf)]);
  const tags = valuesOf(TAGS_KEY).flatMap((tag) => tag.split(/[,\s]+/));

  const inBody = body.some(({ key }) => isAliasKey(key)) || (body.length > 0 && listed.length === 0);
  const own = title?.own ?? { from: 0, to: topicsOf(index)[0]?.from ?? index.text.length };
  const home =
    inBody || matter.properties.length === 0
      ? sectionHome(index, title?.path ?? [], own, body)
      : frontMatterHome(matter);
  return {
    name,
    type:
      sortPairs(facts).type ??
      typeOfTags(tags, file) ??
      typeOfPath(file.split('/').slice(0, -1).reverse()) ??
      type ??
      typeOfName(name),
    aliases: [
      ...listed.flatMap(([, value]) =>
        typeof value === 'string' ? splitAliases(value) : value.map(plainName),
      ),
      ...aliases,
    ],
    fields,
    file,
    range: { from: 0, to: index.text.length },
    home: matter.writable ? home : { kind: 'fixed' },
  };
}
