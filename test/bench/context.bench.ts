// Context assembly on whole novels, with the lore that the Archivist finds in them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { corpusSuite } from '../support/requirements';
import { storyOf } from '../support/story';

const PLACES = 8;

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const letters = (text: string) => text.replace(/[^\p{L}]/gu, '');

corpusSuite('context assembly', (corpus) => {
  it.each(['war-and-peace', 'pride-and-prejudice', 'zh-sanguo-yanyi'])('fits %s', async (name) => {
    const s = await storyOf(readFileSync(join(corpus, 'novels', `${name}.md`)));
    const draft = await s.live();
    await s.call('scan');
    await s.call('accept', { all: true });
    const starts = [...draft.matchAll(/^#+ /gm)].map(({ index }) => index);
    const rows = [];
    for (let place = 1; place <= PLACES; place++) {
      const next = starts[Math.floor(((starts.length - 1) * place) / PLACES)];
      const from = draft.lastIndexOf('\n', next - 400);
      await s.edit({ op: 'appendToSection', section: [], markdown: `More ${place}.` });
      const [began, cpu] = [performance.now(), process.cpuUsage()];
      const context = await s.call('context', { at: { file: 'DRAFT.md', from, to: from } });
      const [ms, cpuMs] = [performance.now() - began, process.cpuUsage(cpu).user / 1000];

      const [told, before] = [letters(context.text), letters(draft.slice(0, next))];
      const later = draft
        .slice(next)
        .split(/[.!?。]/)
        .map(letters)
        .filter(({ length }) => length >= 30);
      const leaks = later.filter((sentence) => told.includes(sentence) && !before.includes(sentence));
      const count = (kind) => context.included.filter((item) => item.kind === kind).length;
      rows.push({
        ms,
        cpuMs,
        tokens: context.tokens,
        leaks,
        entries: count('lore'),
        lines: count('summary'),
      });
      expect(
        context.dropped.filter(({ kind, why }) => kind === 'summary' && why.startsWith('No room')),
      ).toEqual([]);
    }
    const of = (key, own = rows) => Math.round(median(own.map((row) => row[key])));
    console.log(
      `${name}: at most ${Math.max(...rows.map(({ tokens }) => tokens))} tokens; median ${of('entries')} entries and ` +
        `${of('lines')} summary lines; first ${of('ms', rows.slice(0, 1))} ms (CPU ${of('cpuMs', rows.slice(0, 1))}), ` +
        `then after an edit ${of('ms', rows.slice(1))} ms (CPU ${of('cpuMs', rows.slice(1))})`,
    );
    expect(rows.flatMap(({ leaks }) => leaks)).toEqual([]);
    expect(rows.filter(({ tokens }) => tokens > 16_000)).toEqual([]);
  });
});
