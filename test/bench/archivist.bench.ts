// The figures in docs/archivist.md: names in labelled excerpts, main characters, and the time of a first scan.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { toLf } from '../../src/markdown/line-ends';
import { castOf, MAIN_CHARACTERS, missedOf } from '../lore/main-characters';
import { acceptAll, entriesOf, source, survey } from '../lore/story';
import { corpusSuite } from '../support/requirements';

const TITLE =
  /^(?:(?:the|mr|mrs|ms|miss|dr|sir|lady|lord|captain|colonel|aunt|uncle|madame|monsieur|old|young|little|poor|dear) )+/;

const plain = (name) =>
  name
    .toLowerCase()
    .replace(/['’]s\b/g, '')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()
    .replace(TITLE, '');

const distinct = (names) => new Set(names.map(plain).filter(Boolean));

async function countsOf({ text, names }) {
  const entries = entriesOf(acceptAll('', await survey(text, { minMentions: 1 })));
  const found = distinct(entries.flatMap(({ name, aliases }) => [name, ...aliases]));
  const labelled = distinct(names.map(({ name }) => name));
  return {
    hits: [...found].filter((name) => labelled.has(name)).length,
    found: found.size,
    labelled: labelled.size,
  };
}

function scoreOf(counts) {
  const [hits, found, labelled] = ['hits', 'found', 'labelled'].map((key) =>
    counts.reduce((sum, each) => sum + each[key], 0),
  );
  return { precision: hits / found, recall: hits / labelled, f1: (2 * hits) / (found + labelled) };
}

/** The jackknife's standard error of F1, leaving out one book at a time. */
function standardError(counts) {
  const scores = counts.map((_, left) => scoreOf(counts.filter((_, at) => at !== left)).f1);
  const mean = scores.reduce((sum, f1) => sum + f1) / scores.length;
  return Math.sqrt((1 - 1 / scores.length) * scores.reduce((sum, f1) => sum + (f1 - mean) ** 2, 0));
}

corpusSuite('the Archivist', (corpus) => {
  it('finds the names in labelled excerpts', async () => {
    const counts = [];
    for (const excerpt of JSON.parse(readFileSync(join(corpus, 'names.json'), 'utf8')))
      counts.push(await countsOf(excerpt));
    // Reading the errors of every fourth excerpt would leave no estimate for a book that the rules have not seen.
    const tuned = counts.filter((_, at) => at % 4 !== 3);
    const heldOut = counts.filter((_, at) => at % 4 === 3);
    for (const [name, part] of Object.entries({ tuned, heldOut, all: counts }))
      console.log(name, { ...scoreOf(part), standardError: standardError(part) });
    expect(scoreOf(counts).f1).toBeGreaterThanOrEqual(0.8);
  });

  it.each(Object.entries(MAIN_CHARACTERS))('finds the main characters of %s', async (book, list) => {
    const draft = source('DRAFT.md', toLf(readFileSync(join(corpus, 'novels', `${book}.md`), 'utf8')));
    const started = performance.now();
    const found = await survey([draft]);
    const ms = Math.round(performance.now() - started);
    const missed = missedOf(list, entriesOf(acceptAll('', found)));
    console.log({ book, of: castOf(list).length, missed, suggestions: found.proposals.length, ms });
    expect(missed.length).toBeLessThanOrEqual(castOf(list).length / 10);
  });
});
