import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { planEdit } from '../../src/board/plan-edit';
import { applySplices } from '../../src/markdown/splices';
import { edited, moved, OBSIDIAN, outline, read, SETTINGS, TASKS } from './boards';

describe('moving a card', () => {
  it.each([
    [
      'into an empty column',
      '## A\n\n- x\n- y\n\n## B\n',
      'x',
      'B',
      undefined,
      '## A\n\n- y\n\n## B\n\n- x\n',
    ],
    ['with no blank lines or last newline', '## A\n- x\n## B', 'x', 'B', undefined, '## A\n## B\n- x'],
    ['from the last line', '## A\n- x\n## B\n- y', 'y', 'A', 'x', '## A\n- y\n- x\n## B'],
    ['within a checklist', '- x\n- y\n- z\n', 'x', 'Tasks', undefined, '- y\n- z\n- x\n'],
    ['into a loose list', '# A\n- x\n# B\n- y\n\n- z\n', 'x', 'B', 'z', '# A\n# B\n- y\n\n- x\n\n- z\n'],
    [
      'among other bullets',
      '# A\n- x\n  - s\n# B\n* y\n',
      'x',
      'B',
      undefined,
      '# A\n# B\n* y\n* x\n  - s\n',
    ],
    [
      'among numbers',
      '# A\n- x\n\n  p\n# B\n9. y\n',
      'x',
      'B',
      undefined,
      '# A\n# B\n9. y\n10. x\n\n    p\n',
    ],
    ['with its tabs', '# A\n- x\n\t- s\n# B\n1. y\n', 'x', 'B', 'y', '# A\n# B\n1. x\n\t- s\n1. y\n'],
    ['keeping its own marker', '# A\n2) x\n# B\n# C\n- y', 'x', 'B', undefined, '# A\n# B\n2) x\n# C\n- y'],
    [
      'into Done',
      '# A\n- [/] x\n  - [ ] s\n# Done\n',
      'x',
      'Done',
      undefined,
      '# A\n# Done\n- [x] x\n  - [ ] s\n',
    ],
    ['out of Done', '# A\n# Done\n- [X] x\n', 'x', 'A', undefined, '# A\n- [ ] x\n# Done\n'],
    ['that has no box into Done', '# A\n- x\n# Done\n', 'x', 'Done', undefined, '# A\n# Done\n- x\n'],
    ['with a long note', '# A\n- x %%a\n\nb%%\n\n# B\n', 'x', 'B', undefined, '# A\n\n# B\n- x %%a\n\nb%%\n'],
    ['from before settings', `# A\n# B\n- x\n${SETTINGS}`, 'x', 'A', undefined, `# A\n- x\n# B\n${SETTINGS}`],
    [
      'off a list that must start at 1',
      '# A\nFirst:\n1. x\n2. y\n# B',
      'x',
      'B',
      undefined,
      '# A\nFirst:\n\n2. y\n# B\n\n1. x\n',
    ],
    [
      'from under the title',
      '# T\n\n- x\n\n## A\n\n## B\n',
      'x',
      'A',
      undefined,
      '# T\n\n## A\n\n- x\n\n## B\n',
    ],
  ])('%s', (_, text, card, column, before, expected) =>
    expect(moved(text, card, column, before)).toBe(expected),
  );

  it('keeps an Obsidian board in that plugin’s form', () => {
    const card = '- [ ] Storm<br>at sea ^a1b2';
    const expected = OBSIDIAN.replace(`${card}\n`, '').replace(
      '**Complete**',
      `$&\n${card.replace('[ ]', '[x]')}`,
    );
    expect(moved(OBSIDIAN, 'Storm at sea', 'Shipped')).toBe(expected);
    expect(moved(expected, 'Storm at sea', 'Ideas', 'Ask Mara @{2026-01-02}')).toBe(OBSIDIAN);
  });

  it('finds the same card on a changed board, and refuses to choose between twins that have shifted', () => {
    const [twin, other] = read('# A\n- x\n- y\n- x\n# B\n').cards;
    const move = (text, { id }) =>
      applySplices(text, planEdit(read(text), { action: 'move', card: id, column: 'B' }).splices);
    expect(move('# A\n- new\n- y\n# B\n', other)).toBe('# A\n- new\n# B\n- y\n');
    expect(move('# A\n- x\n- y\n- x\n- z\n# B\n', twin)).toBe('# A\n- y\n- x\n- z\n# B\n- x\n');
    for (const text of ['# A\n- y\n- x\n# B\n', '# A\n- y\n- x\n- x\n# B\n', '# A\n- x\n- y\n- x\n# C\n'])
      expect(() => move(text, twin)).toThrow(expect.objectContaining({ code: 'stale' }));
  });
});

describe('other edits', () => {
  it.each([
    [
      '# A\n* [x] x\n',
      { action: 'add', column: 'A', text: ' y\r\n\r\n- s ' },
      '# A\n* [x] x\n* [ ] y\n  - s\n',
    ],
    ['1. x', { action: 'add', column: 'Tasks', text: 'y' }, '1. x\n2. y'],
    ['# A\n\n# Done\n', { action: 'add', column: 'Done', text: '- [ ] y' }, '# A\n\n# Done\n\n- [x] y\n'],
    [
      '- [ ] a b\n    c\n  - s\n',
      { action: 'reword', card: 'a b c', text: 'a B\nc' },
      '- [ ] a B\n    c\n  - s\n',
    ],
    ['- [ ]\n  x\n', { action: 'reword', card: 'x', text: 'y' }, '- [ ]\n  y\n'],
    ['- x\n-\u00a0[\u00a0]\u00a0y', { action: 'tick', card: 'y', done: true }, '- x\n-\u00a0[x]\u00a0y'],
    ['- x\n- y\n', { action: 'tick', card: 'y', done: true }, '- x\n- [x] y\n'],
    ['- [x] x\n', { action: 'tick', card: 'x', done: false }, '- [ ] x\n'],
    ['# A\n\n- x\n  - s\n\n- y\n', { action: 'remove', card: 'x' }, '# A\n\n- y\n'],
    ['# T\n### A\n- x', { action: 'addColumn', title: 'B' }, '# T\n### A\n- x\n\n### B'],
    [`# A\n- x\n${SETTINGS}`, { action: 'addColumn', title: 'B' }, `# A\n- x\n\n# B\n\n${SETTINGS}`],
    [OBSIDIAN, { action: 'addColumn', title: 'B' }, OBSIDIAN.replace('**Complete**', '$&\n\n## B')],
    ['## A ##\n## B', { action: 'setStage', column: 'A', stage: 'doing' }, '## A <!-- doing --> ##\n## B'],
    ['## A %%done%%\n', { action: 'setStage', column: 'A', stage: 'none' }, '## A\n'],
    ['', { action: 'start' }, '# Tasks\n\n## To Do\n\n## In Progress\n\n## Review\n\n## Done\n'],
    [TASKS, { action: 'start' }, TASKS],
  ])('%#: changes only what it names', (text, edit, expected) => expect(edited(text, edit)).toBe(expected));

  it.each([
    { action: 'reword', card: 'x', text: 'x %%open' },
    { action: 'add', column: 'A', text: 'y\n%%', before: 'x' },
    { action: 'addColumn', title: 'b' },
  ])('refuses words that would swallow or double something: %j', (edit) => {
    expect(() => edited('# A\n- x\n- y\n# B\n- z\n', edit)).toThrow(/not made|already/);
  });
});

const TAILS = [
  '',
  '\n>wrapped',
  '\n>- [ ] sub\n>  - deep',
  '\n\n>More words.',
  ' %%secret%%',
  '\n>```\n>- code\n>```',
  ' <!-- a\n>b -->',
];
const column = fc.record({
  marker: fc.constantFrom('-', '*', '+', '1.', '1)', ' -', '10.'),
  under: fc.constantFrom('\n', '\n\n', '\n\nAbout it.\n\n', '\n\n```\n- no card\n```\n'),
  gap: fc.constantFrom('\n', '\n\n'),
  after: fc.constantFrom(
    '\n',
    '\n\n',
    '\n\n\n',
    '\n\nAfterword.\n\n',
    '\n\n---\n\n',
    '\n\n%%\n- hidden\n%%\n\n',
  ),
  cards: fc.array(fc.tuple(fc.constantFrom('', '[ ] ', '[x] '), fc.nat(5), fc.constantFrom(...TAILS)), {
    maxLength: 4,
  }),
});
const boards = fc
  .tuple(
    fc.constantFrom('', '# Book\n\n', '---\na: b\n---\n'),
    fc.array(column, { minLength: 2, maxLength: 4 }),
    fc.constantFrom('', '\n', `\n\n${SETTINGS}`),
  )
  .map(([top, columns, end]) => {
    const sections = columns.map(({ marker, under, gap, after, cards }, at) => {
      const hang = `\n${' '.repeat(marker.length + 1)}`;
      const items = cards.map(
        ([box, n, tail]) => `${marker} ${box}Task é${n}${tail.replaceAll('\n>', hang)}`,
      );
      return `## ${['Ideas', 'Done', 'Doing', 'Later'][at]}${under}${items.join(gap)}${after}`;
    });
    return top + sections.join('').trimEnd() + end;
  });

it('keeps every card’s words and every other line through any sequence of moves', () => {
  const words = ({ source }) => source.replace(/^ *\S+ (\[.\] )?/, '').replace(/\n +/g, '\n');
  const rest = ({ index, cards }) =>
    applySplices(
      index.text,
      cards.map(({ from, to }) => ({ from, to, insert: '' })),
    )
      .split('\n')
      .filter(Boolean);
  const moves = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat()), { minLength: 1, maxLength: 6 });
  const holds = fc.property(boards, moves, (first, steps) => {
    let text = first;
    const expected = read(text).columns.map(({ cards }) => cards.map(words));
    for (const [a, b, c] of read(text).cards.length > 0 ? steps : []) {
      const board = read(text);
      const [card, to] = [board.cards[a % board.cards.length], b % board.columns.length];
      const others = board.columns[to].cards.filter((each) => each !== card);
      const at = c % (others.length + 1);
      const { splices } = planEdit(board, {
        action: 'move',
        card: card.id,
        column: board.columns[to].id,
        before: others[at]?.id,
      });
      expected[board.columns.indexOf(card.column)].splice(card.column.cards.indexOf(card), 1);
      expected[to].splice(at, 0, words(card));
      // Outside the card itself, nothing but line ends is taken out or put in.
      const without = ({ from, to }) =>
        text.slice(from, Math.max(from, Math.min(to, card.from))) +
        text.slice(Math.min(to, Math.max(from, card.to)), to);
      expect(splices.map(without).join('')).toMatch(/^\n*$/);
      text = applySplices(text, splices);
      expect(read(text).columns.map(({ cards }) => cards.map(words))).toEqual(expected);
      expect(rest(read(text))).toEqual(rest(read(first)));
    }
  });
  fc.assert(holds, { seed: 5, numRuns: Number(process.env.LORELOOM_BOARD_RUNS ?? 30) });
}, 600_000);

it('restores every byte when a card goes through the columns and back', () => {
  const card = 'Make the door colder';
  const far = ['In Progress', 'Review', 'Done'].reduce((text, column) => moved(text, card, column), TASKS);
  expect(outline(read(far)).at(-1)).toBe(`Done: Outline, ${card}`);
  expect(moved(far, card, 'To Do', 'Name the ferry')).toBe(TASKS);
});
