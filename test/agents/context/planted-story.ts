// A story with a marker word in every place that belongs to a chapter: `zq3…` must be unknown before chapter 3.

const CHAPTERS = [1, 2, 3, 4];

const each = (write: (n: number) => string, between = '\n') => CHAPTERS.map(write).join(between);

export const lastWordsOf = (n: number) => `The bell rang zq${n}end.`;

const chapter = (n: number) =>
  `## Chapter ${n}: Tide zq${n}title\n\nElena met Zq${n}guest by the bell zq${n}prose. %%zq9note%%\n\n` +
  `They called her the Zq${n}alias. She lifted the lamp of zq${n}quote and the rope of zq${n}bare.\n\n***\n\n` +
  `Elena and Tomas slept under the bell. ${lastWordsOf(n)}\n`;

const LORE = `# Lore

## Characters

### Elena Voss

- Aliases: Elena, ${each((n) => `the Zq${n}alias`, ', ')}
- Eyes: green <!-- zq9note -->
- Status: well; ${each((n) => `zq${n}status (from: Chapter ${n})`, '; ')}
${each((n) => `- Zq${n}key: bell (from: Chapter ${n})`)}
${each((n) => `- Friend ${n}: [[Zq${n}guest]]`)}

Hears the bell. ${each((n) => `Learns zq${n}sentence in chapter ${n}.`, ' ')}

${each((n) => `> She lifted the lamp of zq${n}quote — Chapter ${n}\n\n> the rope of zq${n}bare`, '\n\n')}

${each((n) => `#### Afterwards zq${n}heading (from: Chapter ${n})\n\nThe bell zq${n}section.`, '\n\n')}

${each((n) => (n % 2 ? `### Zq${n}guest\n\n- First appearance: Chapter ${n}\n- Bell: zq${n}entry\n` : ''))}`;

export function plantedStory(layout: 'one file' | 'a file a chapter'): Record<string, string> {
  const draft =
    layout === 'one file'
      ? { 'DRAFT.md': each(chapter) }
      : Object.fromEntries(CHAPTERS.map((n) => [`chapters/${n} zq${n}file.md`, chapter(n)]));
  const notes = [2, 4].map((n) => [
    `lore/zq${n}guest.md`,
    `---\ntype: character\nfirst appearance: Chapter ${n}\ntags: [zq${n}tag]\n---\n# Zq${n}guest\n\nA bell zq${n}entry.\n`,
  ]);
  const sheet = {
    name: 'Tomas',
    job: 'bell-ringer %%zq9note%%',
    ...Object.fromEntries(CHAPTERS.map((n) => [`zq${n}sheet`, `bell (from: Chapter ${n})`])),
    scars: CHAPTERS.map((n) => `zq${n}scar (from: Chapter ${n})`),
  };
  return {
    ...draft,
    ...Object.fromEntries(notes),
    'LORE.md': LORE,
    'lore/bell.md': `---\ntype: item\n${each((n) => `zq${n}field: "zq${n}matter (from: Chapter ${n})"`)}\n---\n# Bell\n`,
    'CHARACTERS.json': JSON.stringify([sheet], null, 2),
    'OUTLINE.md': `# Outline\n\nA bell. %%zq9note%%\n\n${each((n) => `## Tide zq${n}title\n\n- The bell zq${n}plan.\n- Sets up zq4aside in Chapter 4.\n`)}\n## Ending\n\nThe bell zq5ending.\n`,
    'THEMES.md': `The bell. ${each((n) => `By chapter ${n}, zq${n}theme.`, ' ')}`,
    'MEMORY.md': each((n) => `- Write zq${n}memory (from: Chapter ${n})`),
    'notes/ideas.md': each((n) => `# Chapter ${n}\n\nThe bell zq${n}idea.\n`),
    ...Object.fromEntries(
      CHAPTERS.map((n) => [`notes/Chapter ${n} zq${n}card.md`, `---\ntags: [zq${n}cardtag]\n---\nNo.\n`]),
    ),
    'notes/scraps.md': each(
      (n) => `She lifted the lamp of zq${n}quote and the rope of zq${n}bare. A bell zq${n}scrap.\n`,
    ),
    'research/bells.md': 'Chapter 9 of the manual says that a bell is cast in loam.',
  };
}

export const markersIn = (text: string): string[] =>
  [...new Set(text.toLowerCase().match(/zq\d[a-z]+/g))].sort();

export const laterThan = (chapter: number, text: string) =>
  markersIn(text).filter((marker) => Number(marker[2]) > chapter);

/** The cursor at the end of a chapter. */
export function endOf(files: Record<string, string>, n: number) {
  const [file, text] = Object.entries(files).find(([, each]) => each.includes(lastWordsOf(n)));
  const at = text.indexOf(lastWordsOf(n)) + lastWordsOf(n).length;
  return { file, from: at, to: at };
}
