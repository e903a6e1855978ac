import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { storyFolder } from '../support/folders';
import { modelServer } from '../support/model-server';
import { promptsOf } from '../support/prompts';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

const HEAD = '## Chapter 1\n\nThe ferry had been gone an hour.\n\n';
const SCENE = 'The tide was out. The gate stood open, and nobody spoke.';
const ACCEPTED = SCENE.replace('stood', 'hung');
const draft = (paragraph) => `${HEAD}${paragraph}\n`;
const crlf = (text) => text.replaceAll('\n', '\r\n');
/** Markup for CSS, Markdown and the status bar, all of which must stay text. */
const BEN = "Ben '} $(x)";

/** Passes a loopback port on to the server's, until it is cut. */
async function proxyTo(port) {
  const sockets = new Set();
  let isCut = false;
  const proxy = createServer((client) => {
    if (isCut) return client.destroy();
    const server = connect(port, '127.0.0.1');
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      sockets.add(from);
      from.on('error', () => to.destroy()).on('close', () => to.destroy());
      from.pipe(to);
    }
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  const cut = () => ((isCut = true), sockets.forEach((socket) => socket.destroy()));
  onTestFinished(() => (cut(), void proxy.close()));
  return { port: proxy.address().port, cut, mend: () => (isCut = false) };
}

async function writerAt(dir, options) {
  const w = await sitDown(dir, options);
  const { page } = w;
  const prompts = promptsOf(page);
  const item = page.locator('.statusbar-item[id$="loreloom.sharing"]');
  const lines = () => w.pane('DRAFT.md').locator('.view-lines').first();
  await w.ready();
  return {
    ...w,
    ...prompts,
    dir,
    says: (text) => item.filter({ hasText: text }).waitFor(),
    item,
    async keys(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
    type: (text) => page.keyboard.type(text, { delay: 25 }),
    dialog: (button) =>
      page.locator('.monaco-dialog-box').getByRole('button', { name: button, exact: true }).click(),
    titleAction: (name) => page.locator('.editor-actions').getByRole('button', { name }).click(),
    /** The paragraph that both type in, as the editor shows it. */
    paragraph: () =>
      lines().evaluate((element) =>
        [...element.children]
          .sort((a, b) => a.offsetTop - b.offsetTop)
          .slice(4)
          .map((line) => line.textContent.replaceAll('\u00a0', ' '))
          .join(''),
      ),
    /** Each cursor's label, and the text before it on its line. */
    cursors: () =>
      lines().evaluate((element) =>
        [...element.querySelectorAll('span[class*="ced-"]')].flatMap((span) => {
          const { content, position } = getComputedStyle(span, '::after');
          if (position !== 'absolute') return [];
          const before = new Range();
          before.setStart(span.closest('.view-line'), 0);
          before.setEndBefore(span);
          return `${before.toString().replaceAll('\u00a0', ' ')}<${JSON.parse(content)}>`;
        }),
      ),
  };
}

type Writer = Awaited<ReturnType<typeof writerAt>>;

const sees = (w: Writer, cursor: string) =>
  expect.poll(w.cursors).toContainEqual(expect.stringContaining(cursor));
const bothShow = (writers: Writer[], text: string) =>
  Promise.all(writers.map((w) => expect.poll(w.paragraph).toBe(text)));

async function invitation(ann: Writer, name: string, role: RegExp) {
  await ann.command('Invite a Co-writer…');
  await ann.answer('Your co-writer’s name', name);
  await ann.row(role).click();
  await ann.dismiss('is copied');
  return new URL(await ann.page.evaluate(() => navigator.clipboard.readText()));
}

async function paste(ben: Writer, link: URL | string) {
  await ben.command('Join Story…');
  await ben.answer('Paste your invitation', String(link));
}

async function shareAndJoin(ann: Writer, ben: Writer) {
  await ann.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await ann.command('Share Story…');
  await ann.row('On this computer only').click();
  await ann.answer('Your name', 'Ann');
  await ann.dismiss('The story is shared');
  const link = await invitation(ann, BEN, /^Write/);
  const line = await proxyTo(Number(link.port));
  link.port = String(line.port);

  await paste(ben, `${link}x`);
  await ben.dismiss('does not know this token');
  await paste(ben, link);
  await ben.row('This folder is my copy').click();
  await Promise.all([ann.says(/With Ben '} \$.?\(x\)/), ben.says('With Ann')]);

  await ben.page.locator('.monaco-diff-editor').getByText('lighthouse').first().waitFor();
  await ben.toast('ideas.md').waitFor();
  await ben.screenshot('together-copy');
  const [{ copy }] = (await (await ben.guest()).call('sharing')).waiting;
  expect(await ben.toast('ideas.md').innerText()).toContain(copy);
  await ben.titleAction('Keep Shared Text');
  await ben.page.locator('.monaco-diff-editor').waitFor({ state: 'hidden' });
  expect([ben.disk('ideas.md'), ben.disk(copy)]).toEqual([
    crlf('A storm.\n'),
    expect.stringContaining('lighthouse'),
  ]);
  await ben.command('Notifications: Clear All Notifications');

  for (const { dir } of [ann, ben]) {
    const files = readdirSync(dir, { recursive: true, withFileTypes: true }).filter((each) => each.isFile());
    const secret = link.hash.slice(1);
    expect(files.filter((each) => readFileSync(join(each.parentPath, each.name)).includes(secret))).toEqual(
      [],
    );
  }
  return line;
}

async function typeWhileAnAgentEdits(ann: Writer, ben: Writer, models) {
  const edits = [{ op: 'replaceText', file: 'DRAFT.md', find: 'gate stood open', with: 'gate hung open' }];
  const reply = models.reply({
    toolCalls: [{ name: 'propose_edit', input: { edits, reason: 'More menace' } }],
    hold: 'gate hung',
  });
  models.reply({ text: 'One word.' });
  await Promise.all([ann.openFile('DRAFT.md'), ben.openFile('DRAFT.md')]);
  await ben.keys('Control+End', 'ArrowLeft');
  await ann.keys('Control+End', 'ArrowUp', 'Shift+End');
  await ann.page
    .locator('.statusbar-item')
    .filter({ hasText: `${SCENE.length} selected` })
    .waitFor();
  await ann.command('Rewrite Selection…');
  await ann.widget.getByText(/Enter/).first().waitFor();
  await ann.page.keyboard.type('Darker\n');
  await reply.held;
  await (await ann.view('chat')).locator('.live-diff ins').first().waitFor();
  await ann.openFile('DRAFT.md');
  await ann.keys('Control+End', 'ArrowUp', 'Home');

  await Promise.all([ann.type('It was late. '), ben.type(' A gull cried')]);
  await Promise.all([sees(ben, 'It was late. <Ann>'), sees(ann, `cried<${BEN}>`)]);
  await Promise.all([ann, ben].map((w) => sees(w, '<editor, for Ann>')));
  await ben.screenshot('together-agent');
  const typing = Promise.all([ann.type('It was cold. '), ben.type(' twice.')]);
  reply.release();
  await typing;
  await bothShow([ann, ben], `It was late. It was cold. ${SCENE} A gull cried twice.`);
  await Promise.all([ann, ben].map((w) => w.lens('DRAFT.md', 'More menace').waitFor()));
}

async function carryOnOffline(ann: Writer, ben: Writer, line) {
  line.cut();
  await Promise.all([ann.says('Shared'), ben.says('Offline')]);
  await Promise.all([ann.type('Rain fell. '), ben.type(' Dogs barked.')]);
  await ben.says('Offline, 1 file unsent');
  await Promise.all([ann, ben].map((w) => w.lens('DRAFT.md', /^Accept$/).click()));
  await expect
    .poll(ann.paragraph)
    .toBe(`It was late. It was cold. Rain fell. ${ACCEPTED} A gull cried twice.`);
  await expect
    .poll(ben.paragraph)
    .toBe(`It was late. It was cold. ${ACCEPTED} A gull cried twice. Dogs barked.`);
  await ben.screenshot('together-offline');

  line.mend();
  const merged = `It was late. It was cold. Rain fell. ${ACCEPTED} A gull cried twice. Dogs barked.`;
  await bothShow([ann, ben], merged);
  await Promise.all([ann, ben].map((w) => w.openFile('DRAFT.md').then(() => w.save('DRAFT.md'))));
  await expect
    .poll(() => [ann.disk('DRAFT.md'), ben.disk('DRAFT.md')])
    .toEqual([draft(merged), crlf(draft(merged))]);
  return merged;
}

async function undoAndRevert(ann: Writer, ben: Writer, text: string) {
  await ben.keys('Control+End', 'ArrowLeft');
  await ben.type(' Then silence');
  await bothShow([ann], `${text} Then silence`);
  await ann.keys('Control+Home', 'ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowDown');
  await ann.type('Night. ');
  await bothShow([ben], `Night. ${text} Then silence`);

  await ben.keys('Control+Home', 'Control+Z');
  await bothShow([ann, ben], `Night. ${text} Then`);
  await sees(ann, `Then<${BEN}>`);
  await ben.command('Redo');
  await bothShow([ann, ben], `Night. ${text} Then silence`);

  // In an input box the key is still the box's own.
  await ben.keys('Control+F');
  const find = ben.page.locator('.find-widget').getByRole('textbox', { name: 'Find' });
  await find.fill('');
  await find.pressSequentially('zzz');
  await ben.keys('Control+Z');
  await expect.poll(() => find.inputValue()).not.toBe('zzz');
  await ben.keys('Escape');

  await ben.page.locator('.tab.dirty').waitFor();
  await ben.command('File: Revert File');
  await ben.page.locator('.tab.dirty').waitFor({ state: 'detached' });
  await ann.type('Fog. ');
  await bothShow([ann, ben], `Night. Fog. ${text} Then silence`);
  await ann.save('DRAFT.md');
  return `Night. Fog. ${text} Then silence`;
}

async function filesFollow(ann: Writer, ben: Writer) {
  await ann.openFile('ideas.md');
  await ann.command('File: Reveal Active File in Explorer View');
  await ann.page.getByRole('treeitem', { name: 'ideas.md', selected: true }).press('F2');
  const name = ann.page.locator('.explorer-item .monaco-inputbox input');
  await name.fill('plans.md');
  await name.press('Enter');
  await expect
    .poll(() => readdirSync(ben.dir).filter((name) => /ideas|plans/.test(name)))
    .toEqual(['plans.md']);

  mkdirSync(join(ann.dir, 'agents'));
  writeFileSync(
    join(ann.dir, 'agents', 'critic.md'),
    '---\ndescription: Finds fault\n---\n\nBe merciless.\n',
  );
  await ben.press('critic.md', 'Show Difference');
  await ben.page.locator('.monaco-diff-editor').getByText('merciless').first().waitFor();
  await ben.screenshot('together-held');
  expect(existsSync(join(ben.dir, 'agents', 'critic.md'))).toBe(false);
  await ben.titleAction('Approve');
  await expect.poll(() => existsSync(join(ben.dir, 'agents', 'critic.md'))).toBe(true);
}

async function revokeAndRead(ann: Writer, ben: Writer, text: string) {
  await ann.reload();
  await ann.says('With Ben');
  await ann.item.click();
  await ann.row('Manage Invitations').waitFor();
  await ann.screenshot('together-menu');
  await ann.row('Manage Invitations').click();
  await ann.row(/Ben.*Write/).click();
  await ann.dialog('Revoke');
  await ben.says('Invitation revoked');

  await paste(ben, await invitation(ann, 'Ben', /^Read/));
  await ben.row('This folder is my copy').click();
  await ben.says('Reading');
  await ben.openFile('DRAFT.md');
  await ben.type('x');
  await ben.page
    .locator('.monaco-editor-overlaymessage')
    .getByText(/read-only/)
    .waitFor();
  await ann.openFile('DRAFT.md');
  await ann.keys('Control+End', 'ArrowLeft');
  await ann.type(' fell.');
  await bothShow([ann, ben], `${text} fell.`);
  await expect.poll(() => ben.disk('DRAFT.md')).toBe(crlf(draft(`${text} fell.`)));

  await ann.command('Stop Sharing');
  await ann.dialog('Stop Sharing');
  await Promise.all([ann.item.waitFor({ state: 'hidden' }), ben.says('Invitation revoked')]);
}

editorSuite('writing together', () => {
  it('two windows and an agent write one paragraph, lose the connection, and end with the same text', async () => {
    const models = await modelServer();
    const [ann, ben] = await Promise.all([
      writerAt(storyFolder({ 'DRAFT.md': draft(SCENE), 'ideas.md': 'A storm.\n' }), {
        env: { ...models.env, LORELOOM_MODEL: 'openai:gpt-4o' },
        settings: { 'workbench.colorTheme': 'Default Dark Modern' },
      }),
      writerAt(storyFolder({ 'DRAFT.md': crlf(draft(SCENE)), 'ideas.md': crlf('A lighthouse.\n') }), {}),
    ]);
    const line = await shareAndJoin(ann, ben);
    await typeWhileAnAgentEdits(ann, ben, models);
    const merged = await carryOnOffline(ann, ben, line);
    const text = await undoAndRevert(ann, ben, merged);
    await filesFollow(ann, ben);
    await revokeAndRead(ann, ben, text);
  });
});
