import { expect, it } from 'vitest';
import { viewOf } from '../../src/board/view';
import { drag, moved, read, TASKS } from '../board/boards';
import { browserSuite } from '../support/requirements';
import { inspect, usePages } from './panel-page';

const DOOR = 'Make the door colder';
const WORK = { agent: 'editor', session: 'c1', run: 'r1', suggestions: [], isTakenBack: false };

browserSuite('the task board', () => {
  const open = usePages('board');
  async function boardOf(first, look = {}, work = {}) {
    const view = await open({ width: 1000, height: 560, ...look });
    const id = (words, text = first) => read(text).cards.find(({ face }) => face.text === words).id;
    const show = (text) => {
      const worked = new Map(Object.entries(work).map(([words, each]) => [id(words), { ...WORK, ...each }]));
      const board = { file: 'TASKS.md', exists: text !== '', ...viewOf(read(text), worked) };
      return view.post({ type: 'state', state: { phase: 'ready', content: { board, undo: 'Moved' } } });
    };
    await show(first);
    const column = (name) => view.page.getByRole('group', { name, exact: true });
    return {
      ...view,
      id,
      show,
      column,
      cards: (name) => column(name).locator('.task-words').allTextContents(),
    };
  }

  it('carries a card by pointer and by keyboard, says so, and puts back one that is refused', async () => {
    const b = await boardOf(TASKS);
    const { keyboard } = b.page;
    const said = () => b.page.locator('.board-announcer').textContent();
    await drag(b.page, b.button(DOOR), b.button('Outline'));
    const edit = { action: 'move', card: b.id(DOOR), column: 'Done', before: b.id('Outline') };
    expect(await b.takeSent()).toEqual([{ type: 'edit', ticket: 1, edit }]);
    expect(await b.cards('Done')).toEqual([DOOR, 'Outline']);
    await b.post({ type: 'refused', ticket: 1, problem: 'That card has changed.' });
    expect([await b.cards('Done'), await b.page.getByRole('alert').textContent()]).toEqual([
      ['Outline'],
      'That card has changed.',
    ]);

    await b.button(DOOR).focus();
    for (const key of ['ArrowDown', 'Space', 'ArrowUp']) await keyboard.press(key);
    expect([await said(), await b.cards('To Do')]).toEqual(['To Do, 1 of 2.', ['Name the ferry', DOOR]]);
    for (const key of ['Escape', 'Space', 'ArrowRight', 'ArrowRight', 'Space']) await keyboard.press(key);
    const card = b.id('Name the ferry');
    expect(await b.takeSent()).toEqual([
      { type: 'edit', ticket: 2, edit: { action: 'move', card, column: 'Review' } },
    ]);
    await b.show(moved(TASKS, 'Name the ferry', 'Review'));
    await b.post({ type: 'edited', ticket: 2, change: 'Moved it', card });
    expect(await said()).toBe('Moved it.');
    for (const key of ['Control+z', 'Tab', 'Enter']) await keyboard.press(key);
    expect(await b.takeSent()).toEqual([
      { type: 'undo', ticket: 3 },
      { type: 'hand', card },
    ]);
  });

  it('keeps typed words until they are in the file', async () => {
    const b = await boardOf(TASKS);
    await b.button('Add a card to Review').click();
    await b.page.keyboard.type('Buy ink\n\n');
    expect(await b.takeSent()).toEqual([
      { type: 'edit', ticket: 1, edit: { action: 'add', column: 'Review', text: 'Buy ink' } },
    ]);
    await b.post({ type: 'refused', ticket: 1, problem: 'The disk is full.' });
    await b.page.reload();
    await b.show(TASKS);
    expect(await b.column('Review').getByRole('textbox').inputValue()).toBe('Buy ink');
    await b.button('Name the ferry').dblclick();
    await b.page.keyboard.type('man');
    await b.show(TASKS.replace('ferry', 'boat'));
    expect(await b.page.getByRole('alert').textContent()).toContain('Name the ferryman');
  });

  it('offers to start a board, and reaches the last of a thousand cards', async () => {
    const b = await boardOf('');
    expect((await inspect(b.page, 'board-empty')).faults).toEqual([]);
    await b.button('Start a Task Board').click();
    expect(await b.takeSent()).toMatchObject([{ edit: { action: 'start' } }]);
    await b.show(`# A\n${Array.from({ length: 1000 }, (_, at) => `- Scene ${at}\n`).join('')}`);
    expect(await b.page.locator('.task').count()).toBe(100);
    await b.page.getByRole('searchbox').fill('SCÈNE 999');
    expect(await b.cards('A')).toEqual(['Scene 999']);
  });

  it('shows agents’ work and markup as text, readably in every theme', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const text = TASKS.replace(
      '## Review\n',
      `- [ ] Tighten ${markup}\n\n  And more.\n\n## Review\n\n- [ ] Storm\n`,
    );
    const b = await boardOf(
      text,
      {},
      {
        [`Tighten ${markup}`]: { status: 'running', detail: 'Reading DRAFT.md' },
        Storm: { status: 'done', suggestions: ['s1'] },
        'Name the ferry': { status: 'failed', detail: 'The model is busy.' },
      },
    );
    await b.button(`Pause: Tighten ${markup}`).click();
    await b.button('Review 1 suggestion').click();
    expect(await b.takeSent()).toEqual([
      { type: 'control', run: 'r1', action: 'pause' },
      { type: 'showSuggestion', id: 's1' },
    ]);
    await b.button('Name the ferry').hover();
    for (const theme of ['light', 'dark', 'high-contrast']) {
      await b.setTheme(theme);
      expect(await inspect(b.page, `board-${theme}`)).toEqual({ faults: [], overflow: 0 });
    }
  });
});
