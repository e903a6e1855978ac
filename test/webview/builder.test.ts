import { expect, it } from 'vitest';
import { shippedTexts } from '../../src/workflows/files/shipped';
import { browserSuite } from '../support/requirements';
import { promptOf, workflowStory } from '../support/workflows';
import { drag, fileOf, useBuilders } from './builder-page';
import { inspect } from './panel-page';
import { THEMES } from './themes';

const ask = (id, ...dependsOn) => ({
  id,
  agent: 'ask',
  prompt: `Do ${id}.`,
  ...(dependsOn[0] && { dependsOn }),
});
const CLEAN = { faults: [], overflow: 0 };

browserSuite('the Builder', () => {
  const open = useBuilders();

  it('writes nothing on opening, and one step of undo for each gesture of the pointer', async () => {
    const b = await open(fileOf(ask('a'), ask('b', 'a'), ask('c')));
    await b.step('a').click();
    await b.nodes();
    expect(b.host.undoSteps).toBe(0);

    await b.connect('b', 'c');
    expect((await b.nodes())[2].dependsOn).toEqual(['b']);
    await b.connect('c', 'a');
    expect(await b.page.locator('.note').innerText()).toContain('“c” already comes after “a”, by way of “b”');
    await drag(b.page, b.step('c'), [121, 7]);
    expect((await b.nodes()).map(({ position }) => position?.every(Number.isInteger))).toEqual([
      undefined,
      undefined,
      true,
    ]);
    await b.button('Add Approval').dragTo(b.page.locator('.canvas'), { targetPosition: { x: 130, y: 90 } });
    expect((await b.nodes())[3]).toMatchObject({ kind: 'approval', position: expect.any(Array) });
    await b.button('Tidy the layout').click();
    expect(JSON.stringify(await b.nodes())).not.toContain('position');

    const { x, y, width, height } = await b.page.getByRole('img', { name: 'b comes after a' }).boundingBox();
    await b.page.mouse.click(x + width / 2, y + height / 2);
    await b.button('Disconnect').click();
    expect((await b.nodes())[1]).toEqual(ask('b'));
    expect(b.host.undoSteps).toBe(5);
  });

  it('keeps every keystroke and the cursor through late echoes and edits made elsewhere', async () => {
    const b = await open(fileOf(ask('a')));
    const { keyboard } = b.page;
    await b.step('a').click();
    await b.field('What should it do?').focus();
    for (const key of ['End', 'ArrowLeft']) await keyboard.press(key);
    await keyboard.type(' very');
    const late = await b.takeSent();
    await keyboard.type(' slow');
    late.forEach(b.make);
    await b.echo();
    await keyboard.type('ly');
    b.host.text = b.host.text.replace('Do a', 'Now do a').replace('"Test"', '"Changed"');
    await b.echo();
    await keyboard.type(', twice');
    expect(await b.field('What should it do?').inputValue()).toBe('Now do a very slowly, twice.');
    expect((await b.nodes())[0].prompt).toBe('Now do a very slowly, twice.');
    expect(b.host).toMatchObject({ undoSteps: 1, text: expect.stringContaining('"Changed"') });
  });

  it('builds a chain by keyboard alone', async () => {
    const b = await open(fileOf(ask('a')));
    const { keyboard } = b.page;
    const focused = () =>
      b.page.evaluate('document.activeElement.ariaLabel ?? document.activeElement.textContent');
    const reach = async (name, key = 'Tab') => {
      for (let count = 0; (await focused()) !== name; count++) {
        expect(count).toBeLessThan(40);
        await keyboard.press(key);
      }
    };
    await reach('Add Agent');
    await keyboard.press('Enter');
    await reach('Agent step, Agent');
    await keyboard.press('Enter');
    await expect.poll(focused).toBe('Settings');
    await reach('Insert an earlier result');
    for (const key of ['Enter', 'ArrowDown', 'Enter']) await keyboard.press(key);
    await keyboard.type(' again');
    await keyboard.press('Escape');
    await expect.poll(focused).toBe('Agent step, Agent');
    for (const key of ['ArrowRight', 'ArrowRight', 'Control+d']) await keyboard.press(key);
    expect((await b.nodes()).slice(1)).toMatchObject([
      { prompt: '{{a}} again', dependsOn: ['a'], position: [8, 160] },
      { id: 'agent-step-copy', position: [48, 200] },
    ]);
    await expect.poll(focused).toBe('Agent step copy, Agent');
    for (const key of ['Delete', 'Control+z', 'Control+Shift+z', 'Control+s']) await keyboard.press(key);
    expect(await b.nodes()).toHaveLength(2);
    expect(b.host.others.map(({ type }) => type).filter((type) => type !== 'run')).toEqual([
      'undo',
      'redo',
      'save',
    ]);
  });

  it('edits the steps inside others, members and facts into a workflow that passes its check', async () => {
    const { story } = await workflowStory([], { files: { 'prompts/line.md': 'Be {{tone}}.' } });
    const b = await open(fileOf(), { story });
    const { page } = b;
    await b.button('Add Facts').click();
    await b.nodes();
    expect(await b.step('facts').innerText()).toContain('1 problem');
    await b.field('Where should it look?').fill('Read the opening.');
    expect(await page.locator('.inspector .notice').count()).toBe(0);
    await b.field('Name of the fact').fill('main mood');
    await b.field('Kind of answer').selectOption('A list');
    await b.button('Add Each chapter').click();
    await b.field('Chapters at a time').fill('2');
    await b.button('Add or arrange its steps').click();
    await b.button('Add Saved prompt').click();
    await b.field('Saved prompt').selectOption('line');
    await b.button('Insert an earlier result').click();
    await b.button('Facts: main-mood').click();
    await b.button('Add Team').click();
    await b.field('What should the team do?').fill('Talk it over.');
    await b.step('each-chapter/team').dblclick();
    await b.button('Add editor').click();
    await b.button('Add pacing').click();
    await b.field('Its answer is the team’s answer').check();
    await b.button('Move earlier').click();
    await page.getByText('How the agents work').click();
    await b.field('Allow only some of its tools').check();
    expect(await inspect(page, 'builder-member')).toEqual(CLEAN);
    await b.button('Test').click();

    expect(await b.nodes()).toMatchObject([
      { fields: { 'main-mood': { type: 'list', description: 'What happens, in one sentence' } } },
      {
        atOnce: 2,
        dependsOn: ['facts'],
        nodes: [
          { template: 'line', values: { tone: '{{facts.main-mood}}' } },
          { members: [{ agent: 'pacing', final: true, tools: expect.any(Array) }, 'editor'] },
        ],
      },
    ]);
    expect((await story.call('checkWorkflow', { text: b.host.text })).problems).toEqual([]);
    await b.step('facts').click();
    expect(await inspect(page, 'builder-facts')).toEqual(CLEAN);
  });

  it('shows a run on the same cards in every theme, and from the run alone once the file has changed', async () => {
    const nodes = [
      ask('a'),
      ask('b', 'a'),
      ask('c', 'a'),
      ask('d', 'b'),
      { id: 'e', kind: 'approval', dependsOn: ['c'] },
    ];
    const s = await workflowStory(nodes);
    s.server.answer((request) => (promptOf(request).startsWith('Do b') ? { status: 400 } : { text: 'Yes.' }));
    const b = await open(fileOf(...nodes));
    const run = await s.work();
    await b.showRun(run);
    const words = ['Done', 'Failed', 'Done', 'Blocked', 'Waiting for you'];
    expect(await b.page.locator('.step-status').allInnerTexts()).toEqual(words);
    expect(await b.step('b').evaluate((card) => getComputedStyle(card).borderColor)).toBe('rgb(241, 76, 76)');
    for (const theme of THEMES) {
      await b.setTheme(theme);
      expect(await inspect(b.page, `builder-run-${theme}`)).toEqual(CLEAN);
    }

    for (const text of [fileOf(ask('z')), '{ "nodes": [']) {
      b.host.text = text;
      await b.echo();
      expect(await b.page.locator('.step-status').allInnerTexts()).toEqual(words);
      expect(await b.page.locator('.react-flow__edge').count()).toBe(4);
      expect(await b.page.locator('.palette').count()).toBe(0);
    }
  });

  it('lets a shipped workflow be read but not changed, and says why a broken file cannot be drawn', async () => {
    const b = await open(shippedTexts()[0].text, { origin: 'shipped', theme: 'light', width: 800 });
    await b.step('editor').click();
    await b.page.keyboard.press('Delete');
    expect(await b.field('What should it do?').isEditable()).toBe(false);
    await b.button('Make My Own Copy').click();
    expect(await inspect(b.page, 'builder-shipped')).toEqual(CLEAN);

    b.host.text = '{\n  "name": "x"\n  "nodes": []\n}';
    await b.echo();
    expect(await b.page.getByRole('alert').innerText()).toContain('on line 3');
    await b.button('Open as Text').click();
    expect((await b.takeSent()).map(({ type }) => type).filter((type) => type !== 'run')).toEqual([
      'makeCopy',
      'showText',
    ]);
    expect(await inspect(b.page, 'builder-broken')).toEqual(CLEAN);
  });

  it('draws a file in which everything is wrong, with its words as text', async () => {
    const { story } = await workflowStory([]);
    const markup = '<img src=x onerror=alert(1)>';
    const nodes = [
      null,
      {
        id: 'a',
        title: markup,
        agent: 7,
        prompt: [],
        dependsOn: ['b', 'gone', 3],
        position: ['x'],
        until: 'soon',
      },
      { id: 'b', kind: 'constructor', dependsOn: ['a', 'b'] },
      { id: 'b', kind: 'team', members: [null, { kind: 'swarm' }], tools: 'all' },
      { id: 'x/y', kind: 'extract', fields: { a: 1 } },
    ];
    const b = await open(fileOf(...nodes), { story });
    expect(await b.page.locator('.step[data-faulty]').count()).toBe(5);
    expect(await b.step('a').locator('strong').innerText()).toBe(markup);
    for (const card of await b.page.locator('.step').all()) {
      await card.dispatchEvent('click');
      expect(await b.page.locator('.inspector .notice').count()).toBeGreaterThan(0);
    }
    expect(await b.nodes()).toEqual(nodes);
    await b.step('a').dispatchEvent('click');
    await b.button('Remove “until” from the file').click();
    expect((await b.nodes())[1]).toEqual({ ...nodes[1], until: undefined });
  });
});
