import { expect, it } from 'vitest';
import type { FromCards, ToCards } from '../../src/extension/entry/messages';
import { loreOf } from '../lore/changes/lore';
import { browserSuite } from '../support/requirements';
import { inspect, usePages } from './panel-page';
import { THEMES } from './themes';

const LORE = `## Characters

### Elena Voss

- Aliases: Elena, the Warden
- Eyes: green
- Sister of: [[Mara]]
- Motto: <img src=x onerror=alert(1)>

Senses magic through touch, and has told nobody but her sister.

> Elena pressed her palm to the stone. — Chapter 1

> She never said so. — Chapter 1

### Mara

## Places

### Llanfairpwllgwyngyllgogerychwyrndrobwllllantysiliogogogoch
`;

function stateOf(lore = LORE, more = {}): ToCards {
  const { names, card } = loreOf({
    'DRAFT.md': '# Chapter 1\n\nElena pressed her palm to the stone.\n',
    'LORE.md': lore,
    'lore/Mara.md': '---\neyes: grey\n---\nEyes:: black\n',
  });
  const counts = { character: 2, place: 1, faction: 0, item: 0, concept: 0, event: 0, other: 0 };
  return {
    type: 'state',
    state: { search: { query: '', page: 0 }, found: { cards: names.map(card), counts }, ...more },
  };
}

const REVIEW = {
  kind: 'merge',
  other: 'Mara',
  change: {
    label: 'Merge Mara into Elena Voss',
    effects: ['Everything written about Mara moves to Elena Voss.'],
    diff: [
      {
        file: 'LORE.md',
        line: 3,
        lines: ['same', 'removed', 'added'].map((kind) => ({ kind, text: `- Is: ${kind}` })),
      },
    ],
  },
};

browserSuite('the Lore view', () => {
  const openPage = usePages<ToCards, FromCards>('cards');
  async function open(look?) {
    const view = await openPage({ width: 520, ...look });
    await view.post(stateOf());
    const box = (name) => view.page.getByRole('textbox', { name, exact: true });
    const saves = async () => (await view.takeSent()).filter((message) => message.type === 'save');
    const hasFocus = (locator) => locator.evaluate((element) => element === document.activeElement);
    return { ...view, box, saves, hasFocus, eyes: box('Eyes of Elena Voss') };
  }

  it('saves on Enter and on leaving, and keeps words typed while a value is on its way', async () => {
    const { page, post, eyes, saves, box } = await open();
    await eyes.fill('hazel');
    await eyes.press('Escape');
    await eyes.press('Tab');
    expect([await eyes.inputValue(), await saves()]).toEqual(['green', []]);

    await eyes.fill('grey');
    await eyes.press('Enter');
    const [first] = await saves();
    expect(first.field).toEqual({
      name: 'Elena Voss',
      key: 'Eyes',
      value: 'grey',
      was: 'green',
      file: 'LORE.md',
    });
    await page.keyboard.type('-blue');
    await page.keyboard.press('Tab');
    await post(stateOf(LORE.replace('green', 'grey')));
    await post({ type: 'saved', box: first.box });
    expect(await saves()).toMatchObject([{ field: { value: 'grey-blue', was: 'grey' } }]);
    await post({ type: 'refused', box: first.box, message: 'LORE.md is read-only.' });
    expect([await eyes.inputValue(), await page.getByRole('alert').innerText()]).toEqual([
      'grey-blue',
      'LORE.md is read-only.',
    ]);

    await page.getByRole('button', { name: 'Add a field to Mara' }).press('Enter');
    await box('Name of the new field of Mara').waitFor();
    await page.keyboard.type('Age\n31\n');
    expect(await saves()).toMatchObject([{ field: { name: 'Mara', key: 'Age', value: '31', was: '' } }]);
  });

  it('never wipes a box that is being typed in, whatever happens to the file or the page', async () => {
    const { page, post, eyes, saves, hasFocus, button, takeSent } = await open();
    await eyes.fill('hazel');
    for (const lore of [
      `## Characters\n\n### Abe\n\n${LORE}`,
      LORE.replace('- Eyes: green\n', ''),
      '',
      LORE.replace('green', 'blue'),
    ]) {
      await post(stateOf(lore));
      expect([await eyes.inputValue(), await hasFocus(eyes)]).toEqual(['hazel', true]);
    }
    await eyes.press('Enter');
    expect(await saves()).toEqual([]);

    await page.reload();
    expect(await takeSent()).toEqual([{ type: 'ready' }]);
    await post(stateOf(LORE.replace('green', 'blue')));
    expect(await page.getByRole('alert').innerText()).toBe(
      'While you typed, this became “blue” in the file.',
    );
    await button('Use mine').click();
    expect(await saves()).toMatchObject([{ field: { value: 'hazel', was: 'blue' } }]);
  });

  it('fits and passes axe in every theme, with text kept as text', async () => {
    const { page, post, eyes, setTheme, box } = await open({ width: 300 });
    expect(await box('Motto of Elena Voss').inputValue()).toBe('<img src=x onerror=alert(1)>');
    await page.getByRole('button', { name: 'Add a field to Mara' }).click();
    await eyes.fill('hazel');
    const busy = stateOf(LORE.replace('green', 'blue'), { done: 'Merge Nell into Mara' });
    for (const theme of THEMES) {
      await setTheme(theme);
      await post(busy);
      expect(await inspect(page, `cards-${theme}`)).toEqual({ faults: [], overflow: 0 });
      await page.setViewportSize({ width: 900, height: 800 });
    }
    await post(stateOf(LORE, { review: REVIEW }));
    expect(await inspect(page, 'cards-review')).toEqual({ faults: [], overflow: 0 });
  });
});
