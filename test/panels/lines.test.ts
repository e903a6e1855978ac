import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Catalog } from '../../src/panels/catalog';
import { draw, layoutOf, sketch } from '../../src/panels/drawing';
import { partsIn } from '../../src/panels/fields';
import { readLines } from '../../src/panels/json-lines';
import { column, drawing, linesOf, panelStory, SESSION, surface, text } from './examples';

const NOTHING = { revision: 0, panels: [] };
const BY = { agent: 'cowriter', run: 'r1' };

const prose = fc.string({
  unit: fc.constantFrom(...'a {}[]",:\\/\n\té', '😀', '\u2028', '\\u0041', '```'),
  maxLength: 6,
});
const listing = (texts) =>
  surface([
    column('root', ...texts.map((_, n) => `t${n}`)),
    ...texts.map((words, n) => text(`t${n}`, words)),
  ]);
const asEscapes = (json) =>
  json.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

it('only ever shows a whole beginning of the panel, wherever the call breaks off', async () => {
  const catalog = await Catalog.load();
  const textsOf = ({ panels }) =>
    panels.flatMap(({ surface }) =>
      partsIn(layoutOf(surface, catalog).root).flatMap(
        ({ properties }) => properties.text?.literalString ?? [],
      ),
    );
  const check = (texts, escaping, endsOf) => {
    const lines = (escaping === 1 ? asEscapes : String)(linesOf(listing(texts)));
    const input = (escaping === 2 ? asEscapes : String)(JSON.stringify({ lines }));
    let shown = 0;
    for (const end of [...endsOf(input).sort((a, b) => a - b), input.length]) {
      const now = textsOf(sketch(NOTHING, 'draw_panel', input.slice(0, end), BY, catalog));
      expect(now).toEqual(texts.slice(0, Math.max(shown, now.length)));
      shown = now.length;
    }
    expect(shown).toBe(texts.length);
    expect(textsOf(draw(NOTHING, 'draw_panel', { lines }, BY, catalog).kept)).toEqual(texts);
  };
  // Every place inside a string with escapes and a surrogate pair, then places anywhere.
  for (const escaping of [0, 1, 2])
    check(['A', '@"}\\\n😀'], escaping, (input) =>
      Array.from({ length: 40 }, (_, n) => input.indexOf('@') + n),
    );
  fc.assert(
    fc.property(
      fc.array(prose, { minLength: 1, maxLength: 3 }),
      fc.nat(2),
      fc.array(fc.nat(), { minLength: 8, maxLength: 12 }),
      (texts, escaping, ends) => check(texts, escaping, (input) => ends.map((end) => end % input.length)),
    ),
    { seed: 6, numRuns: 30 },
  );
});

it('reads the same messages however they are set out, and none from a line that is cut', () => {
  fc.assert(
    fc.property(fc.array(prose, { minLength: 1, maxLength: 3 }), fc.nat(), (texts, place) => {
      const messages = listing(texts);
      const lines = linesOf(messages);
      for (const written of [
        lines,
        lines.replaceAll('\n', '\r\n\r\n'),
        JSON.stringify(messages, null, 2),
        `\`\`\`jsonl\n${lines}\n\`\`\``,
      ])
        expect(readLines(written)).toEqual(messages);
      expect(() => readLines(lines.slice(0, 1 + (place % (lines.indexOf('\n') - 1))))).toThrow(/^Line 1 /);
    }),
    { seed: 6, numRuns: 40 },
  );
});

it.each(['openai:gpt-4o', 'anthropic:claude-sonnet-4-5'])(
  'takes lines from %s a code unit at a time',
  async (model) => {
    const s = await panelStory({ env: { LORELOOM_MODEL: model } });
    const words = '“Go,” she said 😀\n"}\\';
    s.server.reply({ toolCalls: [drawing(listing([words]))], chunkSize: 1, chunkMs: 0 });
    await s.call('run', { agent: 'cowriter', prompt: 'Show me.', session: SESSION });
    expect(await s.panels()).toMatchObject([{ text: words }]);
  },
);

it('grows a panel as it is written, and keeps nothing if the writing is stopped, cut off or refused', async () => {
  const s = await panelStory();
  await s.make(drawing(listing(['Before'])));
  const before = await s.panels();
  const call = drawing(listing(['First', 'Second', 'Third']));
  const grow = async (reply) => {
    const slow = s.server.reply({ toolCalls: [call], hold: 'Thi', ...reply });
    s.heard.length = 0;
    const run = await s.begin();
    await expect.poll(s.panels).toMatchObject([{ text: 'First\n\nSecond', turn: undefined }]);
    return { slow, run };
  };

  const { run } = await grow({});
  await expect.poll(() => s.heard).toContainEqual({ type: 'panel', kind: 'changed', session: SESSION });
  await s.steer(run, 'stop');
  expect(await s.panels()).toEqual(before);

  const cut = JSON.stringify(call.input).slice(0, -20);
  const refused = { lines: `${call.input.lines}\n{"surfaceUpdate":{}}` };
  for (const [input, reason] of [
    [cut, 'cut off'],
    [refused, 'Line 3 is not valid A2UI'],
  ]) {
    (await grow({ toolCalls: [{ name: 'draw_panel', input }] })).slow.release();
    await s.rest();
    expect(s.told()).toContain(reason);
    expect(await s.panels()).toEqual(before);
    expect(s.heard.filter(({ kind }) => kind === 'drawn')).toEqual([]);
  }
});

it('shows nothing of a tool that is switched off', async () => {
  const s = await panelStory({ files: { 'TOOLS.json': '{"draw_panel": false}' } });
  await s.make(drawing(listing(['Hello'])));
  expect(s.told()).toContain('switched off draw_panel');
  expect(s.heard).toEqual([]);
});
