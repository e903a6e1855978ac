// Reads the sets in continuity-sets/, and makes a small story of each of their lines.
import { readFileSync } from 'node:fs';

export interface Passage {
  /** The kind of finding that the passage should get, or `undefined` when it is innocent. */
  kind: string | undefined;
  text: string;
  /** A paragraph for Chapter 1. */
  earlier: string;
  /** More entries for LORE.md. */
  lore: string;
}

const KINDS: Record<string, string> = {
  trait: 'trait',
  dead: 'dead-character',
  name: 'misspelt-name',
  link: 'broken-link',
  duplicate: 'duplicate-entry',
  evidence: 'missing-evidence',
};

/** A set has `# slip KIND` and `# innocent` headings, then `TEXT [|| earlier: TEXT] [|| lore: TEXT]` lines. ¶ starts a paragraph. */
export function readSet(name: string): Passage[] {
  const lines = readFileSync(new URL(`continuity-sets/${name}.txt`, import.meta.url), 'utf8').split(/\r?\n/);
  let kind: string | undefined;
  return lines.filter(Boolean).flatMap((line) => {
    if (line.startsWith('# ')) {
      kind = KINDS[line.replace('# slip ', '')];
      return [];
    }
    const [text = '', ...rest] = line.replaceAll('¶', '\n\n').split(' || ');
    const part = (label: string) => rest.find((each) => each.startsWith(label))?.slice(label.length) ?? '';
    return [{ kind, text, earlier: part('earlier: '), lore: part('lore: ') }];
  });
}

type Fields = Record<string, string>;
const DEAD = 'dead (from: Chapter 2)';
const CAST: Record<string, Fields> = {
  'Nadia Okafor': { Aliases: 'Nadia, Dr. Okafor', Eyes: 'brown', Hair: 'black', Age: '34' },
  'Callum Reyes': { Aliases: 'Callum, Cal', Eyes: 'grey', Hair: 'red', Age: '41' },
  'Imogen Thorne': { Aliases: 'Imogen, Immy', Eyes: 'green', Hair: 'blonde', Age: '19' },
  'Tobias Wren': { Aliases: 'Tobias, Toby', Status: DEAD },
  'Marguerite Delacroix': { Aliases: 'Marguerite', Status: DEAD },
  'Soren Halvorsen': { Aliases: 'Soren' },
  'Priya Raman': { Aliases: 'Priya' },
};
const WORLD = '## Places\n\n### Ashgrove\n\n### Kestrel Bay\n\n## Factions\n\n### Meridian Guild\n';

const rows = (fields: Fields, row: (key: string, value: string) => string) =>
  Object.entries(fields)
    .map(([key, value]) => `${row(key, value)}\n`)
    .join('');

const inLore = (row: (key: string, value: string) => string, head = '') => ({
  'LORE.md': Object.entries(CAST)
    .map(([name, fields]) => `### ${name}\n\n${head}${rows(fields, row)}\n`)
    .join(''),
});

/** The cast, in each spelling of a field that the lore allows. */
const SPELLINGS: Record<string, string>[] = [
  inLore((key, value) => `- ${key}: ${value}`),
  inLore((key, value) => `**${key}:** ${value}`),
  inLore((key, value) => `${key}:: ${value}`),
  inLore((key, value) => `| ${key} | ${value} |`, '| Field | Value |\n| --- | --- |\n'),
  Object.fromEntries(
    Object.entries(CAST).map(([name, { Aliases, ...fields }]) => [
      `lore/${name}.md`,
      `---\ntype: character\naliases: [${Aliases}]\n${rows(fields, (key, value) => `${key.toLowerCase()}: "${value}"`)}---\n`,
    ]),
  ),
  {
    'CHARACTERS.json': JSON.stringify(
      Object.entries(CAST).map(([name, { Aliases, ...fields }]) => ({
        name,
        aliases: Aliases?.split(', '),
        ...fields,
      })),
      undefined,
      2,
    ),
  },
];

const OPENING = `Nadia Okafor came back to Ashgrove in October. Callum Reyes met her at Kestrel Bay with Imogen Thorne, Soren
Halvorsen and Priya Raman. Tobias Wren and Marguerite Delacroix were at the Meridian Guild.`;

/** The files of a story with the passage in Chapter 3. Passages take the spellings of the lore in turn. */
export function storyOf({ text, earlier, lore }: Passage, turn: number): Record<string, string> {
  const cast = SPELLINGS[turn % SPELLINGS.length];
  return {
    ...cast,
    'LORE.md': `# Lore\n\n## Characters\n\n${cast?.['LORE.md'] ?? ''}${lore}\n\n${WORLD}`,
    'DRAFT.md': `# Chapter 1\n\n${OPENING}\n\n${earlier}\n\n# Chapter 2\n\nThe boat went down with two aboard.\n\n# Chapter 3\n\n${text}\n`,
  };
}
