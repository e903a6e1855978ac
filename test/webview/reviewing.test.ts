import { expect, it } from 'vitest';
import { browserSuite } from '../support/requirements';
import { entry, firstScan, hunk, rewrite, story } from './examples';
import { usePanels } from './panel-page';

const FOCUSED = 'document.activeElement.textContent';

browserSuite('reviewing in the side panel', () => {
  const open = usePanels();

  it('shows a new entry with its evidence and diff, and sends each action', async () => {
    const id = 'The Shattered Expanse';
    const { page, card, button, takeSent } = await open(story([entry(id, { fresh: true })]));
    expect(await card(id).getByRole('heading').textContent()).toBe(
      'NEW The Shattered Expanse, place, Chapter 3',
    );
    expect(await card(id).locator('ins').textContent()).toBe(`### ${id}\n\n- First appears: Chapter 3`);
    await card(id).getByRole('heading').click();
    await page.getByText('white as old bone').click();
    await card(id).locator('ins').click();
    await button(`Accept ${id}`).click();
    await button(`Reject ${id}`).click();
    expect(await takeSent()).toEqual([
      { type: 'reveal', id },
      { type: 'revealEvidence', id, position: 0 },
      { type: 'reveal', id, hunk: 1 },
      { type: 'accept', ids: [id] },
      { type: 'reject', ids: [id] },
    ]);
  });

  it('steers the Archivist and the whole list', async () => {
    const { page, button, setState, takeSent } = await open({ phase: 'failed', message: 'No manuscript.' });
    await button('Try Again').click();
    await setState(
      story([rewrite()], { undo: 'Accept Oren', archivist: { state: 'scanning', progress: 0.25 } }),
    );
    expect(await page.getByRole('progressbar').getAttribute('value')).toBe('0.25');
    for (const name of [
      'Scan Draft',
      'Pause the Archivist',
      'Accept All',
      'Reject All',
      'Undo Accept Oren',
    ]) {
      await button(name).click();
    }
    await setState(story([], { archivist: { state: 'paused', problem: 'DRAFT.md is too large.' } }));
    await button('Resume the Archivist').click();
    const types = (await takeSent()).map(({ type }) => type);
    expect(types).toEqual(['retry', 'scan', 'pause', 'acceptAll', 'rejectAll', 'undo', 'resume']);
    expect(await page.getByRole('alert').textContent()).toBe('DRAFT.md is too large.');
    expect([await button('Undo').isDisabled(), await button('Accept All').isDisabled()]).toEqual([
      true,
      true,
    ]);
  });

  it('groups in the given order, and accepts what still fits in a group', async () => {
    const stale = { ...entry('Ford'), state: 'stale' as const };
    const list = [
      entry('New', { fresh: true }),
      rewrite(),
      entry('Mara', { type: 'character' }),
      entry('Keep'),
      stale,
    ];
    const { page, button, card, takeSent } = await open(story(list));
    const headings = await page.getByRole('heading', { level: 2 }).allTextContents();
    expect(headings).toEqual(['Just written 1', 'DRAFT.md 1', 'Characters 1', 'Places 2']);
    await button('Accept 1 in Places').click();
    expect(await takeSent()).toEqual([{ type: 'accept', ids: ['Keep'] }]);
    await button('Places 2').click();
    expect(await card('Keep').count()).toBe(0);
  });

  it('decides by hunk unless the hunks stand or fall together', async () => {
    const { page, button, setState, takeSent } = await open(story([rewrite()]));
    expect(await page.locator('.diff').first().textContent()).toBe(
      'Mara walked slowlytrudged up the salt road.',
    );
    await button('Reject change 2 of Tighten the opening').click();
    expect(await takeSent()).toEqual([{ type: 'reject', ids: ['rewrite'], hunk: 2 }]);
    await setState(story([rewrite({ indivisible: true })]));
    expect(await page.getByRole('button', { name: /change \d|^Edit/ }).count()).toBe(0);
  });

  it('offers only Reject on a stale card', async () => {
    const { card } = await open(story([rewrite({ state: 'stale' })]));
    expect(await card('rewrite').textContent()).toContain('no longer fits');
    expect(
      await card('rewrite')
        .getByRole('button', { name: /^(Accept|Edit)/ })
        .count(),
    ).toBe(0);
    expect(
      await card('rewrite')
        .getByRole('button', { name: /^Reject/ })
        .count(),
    ).toBe(1);
  });

  it('folds a very long diff, and shows a change of line breaks alone', async () => {
    const hunks = [
      hunk(1, '', 'A long chapter. '.repeat(5000)),
      hunk(2, ' ', '\n\n', { lead: 'End.', trail: 'Next' }),
    ];
    const { page, button, takeSent } = await open(story([rewrite({ hunks })]));
    const [long = '', breaks] = await page.locator('ins').allTextContents();
    expect(long.length).toBeLessThan(1000);
    expect(breaks).toBe('¶¶');
    await button('Show the whole change').click();
    expect(await takeSent()).toEqual([{ type: 'compare', id: 'rewrite' }]);
  });

  it('keeps a long first scan to one row a card until one is shown', async () => {
    const list = [entry('New', { fresh: true }), ...firstScan(200)];
    const { page, card, button, post } = await open(story(list));
    expect([await page.locator('[data-suggestion]').count(), await page.locator('ins').count()]).toEqual([
      201, 1,
    ]);
    await button('Places 100').click();
    await post({ type: 'show', id: 'Name 190' });
    const box = await card('Name 190').locator('ins').boundingBox();
    expect(box?.y).toBeGreaterThan(0);
    expect(box?.y).toBeLessThan(800);
    expect(await page.evaluate(FOCUSED)).toBe('Places 100');
  });

  it('moves to the next card after a decision by keyboard, and never on a new state', async () => {
    const [a, b, c] = [entry('Ash'), entry('Birch'), entry('Cedar')];
    const { page, button, setState } = await open(story([a, b, c]));
    expect(await page.evaluate('document.activeElement.tagName')).toBe('BODY');
    await button('Accept Ash').press('Enter');
    await setState(story([entry('New', { fresh: true }), b, c]));
    expect(await page.evaluate(FOCUSED)).toBe(b.reason);
    await page.keyboard.press('ArrowDown');
    expect(await page.evaluate(FOCUSED)).toBe(c.reason);
    await button('Reject Cedar').press('Space');
    expect(await page.evaluate(FOCUSED)).toBe(b.reason);
  });

  it('shows markup as text', async () => {
    const name = '<img src=x onerror=alert(1)>';
    const { page } = await open(
      story([entry(name)], { undo: name, archivist: { state: 'idle', problem: name } }),
    );
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.locator('strong').textContent()).toBe(name);
  });
});
