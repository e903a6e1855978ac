import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { corpusSuite } from '../support/requirements';
import { storyOf } from '../support/story';

const QUERIES = 200;
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Processor time, which other programs do not inflate, in milliseconds. */
function clock() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** How long some work took, and the longest that it kept a keystroke waiting. */
async function timed(work: () => Promise<unknown>) {
  const start = clock();
  let [last, stall] = [start, 0];
  const tick = () => (stall = Math.max(stall, -last + (last = clock())));
  const timer = setInterval(tick, 1);
  await work();
  clearInterval(timer);
  return { stall: tick(), took: last - start };
}

/** What a writer might recall of sentences spread through a book: every other word of one, at most five, backwards. */
function recollections(text: string, isChinese: boolean) {
  const sentences = text.match(
    isChinese ? /(?<=。)[^。\n「」]{20,60}。/g : /(?<=\. )[A-Z][^.!?\n“”]{50,200}\./g,
  );
  return Array.from({ length: QUERIES }, (_, at) => {
    const sentence = sentences[Math.floor((at * sentences.length) / QUERIES)];
    const words = sentence.match(isChinese ? /\p{L}{2}/gu : /\p{L}{4,}/gu);
    return {
      sentence,
      query: words
        .filter((_, position) => position % 2 === 0)
        .slice(0, 5)
        .reverse()
        .join(' '),
    };
  });
}

corpusSuite('search', (corpus) => {
  it.each(['war-and-peace', 'zh-sanguo-yanyi'])('%s', async (name) => {
    const text = readFileSync(join(corpus, 'novels', `${name}.md`), 'utf8');
    const s = await storyOf(text, {}, { env: {} });
    const search = async (query: string) => (await s.call('search', { query })).hits;
    await s.call('lore');
    const editor = await s.editor();
    const first = await timed(() => search('river'));

    const [ranks, times, typing] = [[], [], []];
    for (const { sentence, query } of recollections(text, name.startsWith('zh'))) {
      const start = clock();
      const hits = await search(query);
      times.push(clock() - start);
      ranks.push(hits.findIndex((hit) => hit.text.includes(sentence)));
    }
    for (let round = 0; round < 11; round++) {
      editor.type(text.indexOf(name.startsWith('zh') ? '。' : '. ', text.length / 2), ' word');
      typing.push(await timed(() => search('river')));
    }
    const share = (most: number) => ranks.filter((rank) => rank >= 0 && rank < most).length / QUERIES;
    const ms = (value: number) => `${Math.round(value)} ms`;
    console.log(
      `${name}: first search ${ms(first.took)}, longest stall ${ms(first.stall)}; later ${ms(median(times))}; ` +
        `after typing ${ms(median(typing.map(({ took }) => took)))}, stall ${ms(median(typing.map(({ stall }) => stall)))}; ` +
        `passage first ${share(1)}, in the first ten ${share(10)}`,
    );
    expect(share(10)).toBeGreaterThan(0.9);
  });
});
