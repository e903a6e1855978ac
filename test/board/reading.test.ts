import { describe, expect, it } from 'vitest';
import { followCards } from '../../src/board/follow';
import { viewOf } from '../../src/board/view';
import { OBSIDIAN, outline, read, SETTINGS } from './boards';

describe('reading a board', () => {
  it.each([
    ['a title over the columns', '# Book\n\n## A\n\n- [ ] x\n\n## B\n', ['A: x', 'B:']],
    ['any marker', '# A\n* x\n* [X] y\n\n1) z\n\nB\n=\n+ w', ['A: x, y, z', 'B: w']],
    ['a checklist with no heading', '- [ ] x\n- [x] y', ['Tasks: x, y']],
    ['cards under the title', '# Book\n- x\n## A\n- y', ['Book: x', 'A: y']],
    ['inner headings', '## A\n### One\n- x\n### Two\n- y\n## B', ['A: x, y', 'B:']],
    [
      'a board for each book',
      '# I\n## Next\n- x\n## Done\n# II\n## Done\n- y',
      ['Next: x', 'Done (1 of 2):', 'Done (2 of 2): y'],
    ],
    [
      'code and quotations',
      '## A\n```\n- a\n## B\n```\n\n    - b\n\n> - c\n\n- x\n  ```\n  - d\n  ```',
      ['A: x'],
    ],
    ['private notes', '## A %%a%%\n- x <!-- b -->\n%%\n- c\n## D\n- e\n%%\n- y', ['A: x, y']],
    ['settings straight after a card', `## A\n- x\n${SETTINGS}`, ['A: x']],
    [
      'markup and HTML',
      '- **Bold** `a<b` <img src=x> [link](http://a.b)\n  wrapped',
      ['Tasks: Bold a<b <img src=x> link wrapped'],
    ],
    [
      'an Obsidian board',
      OBSIDIAN,
      ['Ideas: Storm at sea, Ask Mara @{2026-01-02}', 'Doing (3):', 'Shipped:'],
    ],
    ['prose alone', 'Nothing yet.\n', []],
  ])('reads %s', (_, text, expected) => expect(outline(read(text))).toEqual(expected));

  it('gives a card its line, box, group, paragraphs and sub-tasks', () => {
    const text = '## A\n### Act I\n- [/] x %%n%%\n\t- [x] y\n\t\t- z\n\n  More.\n- [ ]\n## Done\n- plain';
    const [a, done] = viewOf(read(text), new Map()).columns;
    expect(a.cards).toMatchObject([
      {
        ...{ text: 'x', wording: 'x %%n%%', line: 3, done: false, group: 'Act I', details: ['More.'] },
        subTasks: [
          { text: 'y', done: true, depth: 0 },
          { text: 'z', depth: 1 },
        ],
      },
      { text: '', line: 8 },
    ]);
    expect(done).toMatchObject({ line: 9, cards: [{ done: true, line: 10 }] });
  });

  it('knows what a column is for by its name, its note or Obsidian’s mark', () => {
    const titles = [
      '🚧 In-Progress',
      'À RELIRE',
      'Готово',
      '完了',
      'Not done',
      'Anvil %%doing%%',
      'Done <!-- none -->',
    ];
    const stages = (text) =>
      read(text)
        .columns.map(({ stage }) => stage ?? '-')
        .join(' ');
    expect(stages(titles.map((title) => `## ${title}`).join('\n'))).toBe('doing review done done - doing -');
    expect(stages(OBSIDIAN)).toBe('- doing done');
  });
});

describe('following a card through typing', () => {
  it.each([
    ['moved', '# A\n- x\n- y\n# B', 0, '# A\n- y\n# B\n- [x] x', 1],
    ['reworded in place', '# A\n- x\n- y\n- z', 1, '# A\n- x\n- quite new\n- z', 1],
    ['reworded and moved', '# A\n- mend the old gate\n- y\n# B', 0, '# A\n- y\n# B\n- mend the gate now', 1],
    [
      'deleted beside one like it',
      '# A\n- revise chapter 1\n- revise chapter 2',
      0,
      '# A\n- revise chapter 2',
      -1,
    ],
    ['whose twin in another column went', '# A\n- x\n# B\n- x', 1, '# A\n# B\n- x', 0],
    ['deleted, with a twin elsewhere', '# A\n- x\n# B\n- x', 0, '# A\n# B\n- x', -1],
  ])('finds one %s', (_, old, at, text, expected) => {
    const [before, now] = [read(old), read(text)];
    expect(now.cards.indexOf(followCards(before, now)(before.cards[at]))).toBe(expected);
  });
});
