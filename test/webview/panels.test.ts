import { createServer } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import type { Chat } from '../../src/views/agent-messages';
import {
  button,
  column,
  drawing,
  field,
  FORM,
  literal,
  OPENINGS,
  panelStory,
  part,
  samplesIn,
  SESSION,
  showing,
  surface,
  TABLE,
  text,
} from '../panels/examples';
import { browserSuite, corpusSuite } from '../support/requirements';
import { chat, useAgentPages } from './agent-examples';
import { inspect } from './panel-page';

const SOUND = { faults: [], overflow: 0 };
const LOOKS = ['light', 'dark', 'high-contrast'] as const;

/** The chat's content, from a real story. */
async function chatOf(s): Promise<Chat> {
  const { turns } = await s.call('conversation', { session: SESSION });
  const { runs } = await s.call('runs');
  return JSON.parse(JSON.stringify(chat({ session: SESSION, turns, runs, panels: await s.panels() })));
}

browserSuite('panels in the chat', () => {
  const open = useAgentPages<Chat>('chat', { width: 300, height: 900 });

  it('keeps entries through hiding and redrawing, and sends them once', async () => {
    const s = await panelStory();
    await s.make(drawing(FORM));
    const { page, show, post, button: named, takeSent } = await open(await chatOf(s));
    const name = page.getByRole('textbox', { name: 'Name' });
    await name.pressSequentially('Mra');
    await name.press('ArrowLeft');
    await name.press('ArrowLeft');
    await name.pressSequentially('a');
    await page.getByRole('radio', { name: 'Rival' }).check();
    await page.getByRole('checkbox').check();
    await page.getByRole('slider').press('ArrowRight');
    await name.focus();

    await s.make(drawing(surface([text('heading', 'Someone new')], { age: 50, name: '' }), true));
    await show(await chatOf(s));
    await page.getByText('Someone new').waitFor();
    await page.keyboard.press('End');
    await page.keyboard.type(' Voss');
    await page.reload();
    await show(await chatOf(s));
    expect(await name.inputValue()).toBe('Mara Voss');
    expect(await inspect(page, 'entries')).toEqual(SOUND);

    await takeSent();
    await named('Add her').dblclick();
    await named('Add her').press('Enter');
    const sent = await takeSent();
    const values = { ':name': 'Mara Voss', ':role': ['rival'], ':alive': true, ':age': 31 };
    const press = { session: SESSION, panel: 'form', button: 'save', revision: 2, values };
    expect(sent).toEqual([{ type: 'pressPanel', press }]);

    const reply = { type: 'pressed', session: SESSION, panel: 'form' } as const;
    await post({ ...reply, sent: {}, problem: 'No model is set up.' });
    expect(await page.getByRole('alert').innerText()).toBe('No model is set up.');
    await named('Add her').press('Enter');
    expect(await takeSent()).toEqual(sent);
    await page.getByRole('textbox', { name: 'Her past' }).fill('Typed after the press');
    await post({ ...reply, sent: (await s.call('pressPanel', press)).sent });
    await s.rest();

    await s.make(drawing(surface([text('heading', 'And another')], { name: 'Suggested' })));
    await show(await chatOf(s));
    expect(await name.inputValue()).toBe('Suggested');
    expect(await page.getByRole('textbox', { name: 'Her past' }).inputValue()).toBe('Typed after the press');
    expect(await page.locator('.transcript').innerText()).not.toContain('userAction');
  });

  it('keeps its caption in sight, and follows the conversation again after an answer', async () => {
    const s = await panelStory();
    await s.make(showing(OPENINGS));
    const { page, show, takeSent, button: named } = await open(await chatOf(s), { height: 320 });
    const topOf = async (locator) => (await locator.boundingBox()).y;
    const transcript = page.locator('.transcript');
    await expect.poll(() => transcript.evaluate(({ scrollTop }) => scrollTop)).toBeGreaterThan(150);
    expect(await topOf(page.locator('.agent-panel-caption'))).toBe(await topOf(transcript));

    await named('Use this: The storm').click();
    const [{ press }] = await takeSent();
    await s.call('pressPanel', press);
    await s.rest();
    await show(await chatOf(s));
    await expect.poll(() => topOf(page.getByText('Done.'))).toBeLessThan(280);
  });

  it('draws every block, and tabs, choices and a modal that work by keyboard', async () => {
    const s = await panelStory();
    const options = ['Fog', 'Rain', 'Snow'].map((value) => ({ label: literal(value), value }));
    const more = surface([
      part('root', 'Tabs', {
        tabItems: [
          { title: literal('Weather'), child: 'sky' },
          { title: literal('More'), child: 'modal' },
        ],
      }),
      part('sky', 'MultipleChoice', {
        selections: { path: '/sky' },
        options,
        maxAllowedSelections: 2,
        variant: 'chips',
        filterable: true,
      }),
      part('modal', 'Modal', { entryPointChild: 'why', contentChild: 'body' }),
      ...button('why', 'Why?'),
      // A2UI's own client would take both of these words for the component.
      part('body', 'Text', { text: literal('root'), usageHint: 'body' }),
    ]);
    const blocks = [
      TABLE,
      { type: 'stat', title: 'Words today', value: 1204 },
      { type: 'board', columns: ['To do', 'Done'], rows: [['The duel', 'The wake'], ['The storm']] },
    ];
    await s.make(
      drawing(more),
      showing({ op: 'append', blocks }),
      showing({ op: 'toast', text: 'Counted.' }),
      showing(OPENINGS),
    );
    const { page, setTheme, takeSent, button: named } = await open(await chatOf(s), { height: 1300 });
    await page.getByRole('cell', { name: 'The harbour master' }).waitFor();
    expect(await page.getByRole('status').filter({ hasText: 'Counted.' }).innerText()).toContain(
      'cowriter agent',
    );
    for (const name of ['Fog', 'Snow']) await page.getByRole('checkbox', { name }).press('Space');
    expect(await page.getByRole('checkbox', { name: 'Rain' }).isDisabled()).toBe(true);
    for (const theme of LOOKS) {
      await setTheme(theme);
      expect(await inspect(page, `blocks-${theme}`)).toEqual(SOUND);
    }
    await page.getByRole('tab', { name: 'Weather' }).press('ArrowRight');
    await named('Why?').press('Enter');
    await page.getByRole('tabpanel').getByText('root').waitFor();
    await named('Use this: The bell').press('Enter');
    expect(await takeSent()).toMatchObject([{ press: { panel: 'openings' } }]);
  });

  it('loads nothing but the renderer, and that only once there is a panel', async () => {
    const reached = [];
    const server = createServer((request, response) => response.end(String(reached.push(request.url))));
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => void server.close());
    const address = `http://127.0.0.1:${server.address()['port']}`;
    const url = literal(`${address}/medium`);
    const markdown = `mara@example.test ![a](${address}/a.png) [b](${address}/b) <${address}/c> <img src="${address}/d"> <style>@import "${address}/e";</style>`;
    const [update] = surface([
      column('root', 'image', 'video', 'audio', 'icon', 'words', 'key', 'asked'),
      part('image', 'Image', { url, altText: literal('The harbour') }),
      part('video', 'Video', { url }),
      part('audio', 'AudioPlayer', { url }),
      part('icon', 'Icon', { name: url }),
      text('words', markdown),
      field('key', 'Word', { textFieldType: 'obscured' }),
      field('asked', 'Your API key', { validationRegexp: '^(a+)+$' }),
    ]);
    const styles = { font: `x; background: url(${address}/f)`, primaryColor: '#ff0000' };
    const s = await panelStory();
    await s.make(
      drawing([update, { beginRendering: { surfaceId: 'form', root: 'root', styles, catalogId: address } }]),
    );

    const { page, show } = await open(chat());
    expect(await page.evaluate('typeof loreloomSurface')).toBe('undefined');
    const requests = [];
    page.on('request', (request) => requests.push(request.url()));
    await show(await chatOf(s));
    const panel = page.getByRole('group', { name: 'Drawn by the cowriter agent' });
    await panel.getByRole('img', { name: 'Picture not loaded: The harbour' }).click();
    await panel.getByRole('textbox', { name: 'Your API key' }).fill(`${'a'.repeat(60)}!`);
    expect(await panel.getByText('Never enter a key').count()).toBe(2);
    expect(await panel.innerText()).not.toContain('mailto');
    expect(await panel.innerText()).toContain(`b (${address}/b)`);
    expect(await page.locator('img, video, audio, iframe, a, style, [pattern]').count()).toBe(0);
    expect(await inspect(page, 'media')).toEqual(SOUND);
    expect(requests.filter((each) => !each.includes('/codicon.ttf'))).toEqual(['http://localhost/panels.js']);
    expect(reached).toEqual([]);
  });

  corpusSuite('the official samples', (corpus) => {
    it('all pass validation and render in each theme', async () => {
      const s = await panelStory();
      const samples = samplesIn(corpus);
      expect(samples).toHaveLength(39);
      const renamed = (messages, n) =>
        messages.map((message) =>
          Object.fromEntries(
            Object.entries(message).map(([kind, body]) => [
              kind,
              { ...(body as object), surfaceId: `s${n}` },
            ]),
          ),
        );
      await s.make(...samples.map(([, messages], n) => drawing(renamed(messages, n))));
      expect(
        s.server.requests.at(-1).toolResults.filter((result) => !result.startsWith('The writer can see')),
      ).toEqual([]);

      const { page, show, setTheme } = await open(chat(), { width: 2400, height: 1250 });
      const requests = [];
      page.on('request', (request) => requests.push(request.url()));
      await show(await chatOf(s));
      await expect.poll(() => page.locator('.a2ui-surface').count()).toBe(39);
      // A contact sheet: columns as wide as a side bar.
      await page
        .locator('.transcript-content')
        .evaluate(({ style }) => Object.assign(style, { display: 'block', columns: '8', minHeight: '0' }));
      for (const { id, root } of await s.panels()) {
        const count = ({ type, children }) =>
          (type === 'Modal' ? 0 : children.reduce((sum, child) => sum + count(child), 0)) +
          Number(type === 'Text');
        const drawn = await page.locator(`[data-panel="${id}"]`).evaluate((panel) => {
          const body = panel.querySelector('.agent-panel-body');
          const texts = [
            ...panel.querySelectorAll<HTMLElement>('.a2ui-text, .a2ui-button:not([aria-expanded]) span[dir]'),
          ];
          return {
            texts: texts.length,
            overflow: body.scrollWidth - body.clientWidth,
            unknownIcons: panel.querySelectorAll('.codicon-circle-outline').length,
          };
        });
        expect({ id, ...drawn }).toEqual({ id, texts: count(root), overflow: 0, unknownIcons: 0 });
      }
      expect(await page.locator('.transcript').innerText()).toMatch(
        /Quick Bites[^]*Top Restaurants[^]*Quick Bites/,
      );
      for (const theme of LOOKS) {
        await setTheme(theme);
        expect(await inspect(page, `samples-${theme}`)).toEqual(SOUND);
      }
      expect(requests.filter((url) => !url.startsWith('http://localhost/'))).toEqual([]);
    });
  });
});
