import { describe, expect, it, vi } from 'vitest';
import { previewOf } from '../../../src/agents/tools/preview';
import type { DiffPart } from '../../../src/review/suggestion';
import { longBook, MemoryStory } from './memory-story';

const OLD = 'Mara walked slowly to the door. She knocked twice and waited.';
const FRESH = 'Mara crept to the door. She knocked "once" 🌊 and\nwaited.';
const story = new MemoryStory({ 'DRAFT.md': `# One\n\n${OLD.replace('. ', '. %%SECRET%% ')}\n\n# Two\n` });

const without = (kind: DiffPart['kind'], parts: DiffPart[] = []) =>
  parts.flatMap((part) => (part.kind === kind ? [] : part.text)).join('');
const inputOf = (...edits: object[]) => JSON.stringify({ edits, reason: 'Tension' });

describe('previewOf', () => {
  const edits = [
    { op: 'replaceText', file: 'DRAFT.md', find: OLD, with: FRESH },
    { op: 'replaceSection', section: ['One'], markdown: FRESH },
  ];

  it.each(edits)('shows old text that $op has not reached as unchanged', async (edit) => {
    const input = inputOf(edit);
    expect(await previewOf(input.slice(0, input.lastIndexOf('She kno') + 7), story)).toEqual([
      {
        file: 'DRAFT.md',
        parts: [
          { kind: 'same', text: 'Mara ' },
          { kind: 'removed', text: 'walked slowly ' },
          { kind: 'added', text: 'crept ' },
          { kind: 'same', text: 'to the door. She knocked twice and waited.' },
        ],
      },
    ]);
  });

  it.each(edits)('is true to both texts at every prefix of $op', async (edit) => {
    const input = inputOf(edit);
    for (let length = input.indexOf('Mara crept'); length <= input.length; length++) {
      const [preview] = await previewOf(input.slice(0, length), story);
      expect(without('added', preview?.parts)).toBe(OLD);
      expect(without('removed', preview?.parts).isWellFormed()).toBe(true);
    }
    expect(without('removed', (await previewOf(input, story))[0]?.parts)).toBe(FRESH);
  });

  it('shows a deletion only once its edit is complete', async () => {
    const input = inputOf({ op: 'replaceText', find: OLD, with: '' });
    expect((await previewOf(input.slice(0, input.indexOf('""') + 1), story))[0]?.parts).toEqual([
      { kind: 'same', text: OLD },
    ]);
    expect((await previewOf(input, story))[0]?.parts).toEqual([{ kind: 'removed', text: OLD }]);
  });

  it('survives every prefix of odd input, and shows no note', async () => {
    const odd = [
      ...edits,
      { op: 'removeSection', file: 'none.md', section: '["One' },
      { op: 'replaceSection', file: 7, section: [null, {}], markdown: [] },
      { op: 'appendTableRow', cells: ['a', 1] },
      { op: 'setField', key: 'Eyes', value: 'grey' },
    ];
    for (const input of [
      inputOf(...odd),
      JSON.stringify({ edits: JSON.stringify(odd) }),
      '{"edits": [null, 1, "x"]}]',
    ]) {
      for (let length = 0; length <= input.length; length++) {
        expect(JSON.stringify(await previewOf(input.slice(0, length), story))).not.toContain('SECRET');
      }
    }
  });

  it('follows the writer’s typing in the section', async () => {
    const live = new MemoryStory({});
    const input = inputOf({ op: 'replaceSection', file: 'DRAFT.md', section: ['One'], markdown: 'New.' });
    for (const body of ['Old.', 'Old. More.', 'Old. More.\n\nAgain.']) {
      live.write('DRAFT.md', `# One\n\n${body}`);
      expect(without('added', (await previewOf(input, live))[0]?.parts)).toBe(body);
    }
  });

  it('follows a long rewrite past a long cut', async () => {
    const find = longBook(1, 20);
    const fresh = (find.slice(0, 1000) + find.slice(5000)).replaceAll('s4 came', 's4 crawled');
    const [preview] = await previewOf(inputOf({ op: 'replaceText', find, with: fresh }), story);
    expect(without('added', preview?.parts)).toBe(find);
    expect(without('removed', preview?.parts)).toBe(fresh);
    expect(without('added', preview?.parts).length - without('same', preview?.parts).length).toBeGreaterThan(
      3000,
    );
  });

  it('is bounded for a whole book, and neither lists nor reads files to replace a passage', async () => {
    const book = longBook(20, 50);
    const large = new MemoryStory({ 'DRAFT.md': book });
    const whole = { op: 'replaceSection', file: 'DRAFT.md', section: [], markdown: book.slice(0, 60_000) };
    expect(JSON.stringify(await previewOf(inputOf(whole, whole), large)).length).toBeLessThan(30_000);
    const spies = [vi.spyOn(large, 'read'), vi.spyOn(large, 'files')];
    await previewOf(inputOf(edits[0] ?? {}), large);
    for (const spy of spies) expect(spy).not.toHaveBeenCalled();
  });
});
