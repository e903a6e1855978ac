/// <reference lib="dom" />
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { proposal } from '../support/agents';
import { launchChromium } from '../support/chromium';
import { temporaryFolder } from '../support/folders';
import { gatewayStory } from '../support/gateway';
import { browserSuite } from '../support/requirements';
import { inspect } from './panel-page';

const HOSTILE = '<img src=x onerror="window.hacked=1">';
const CLEAN = { faults: [], overflow: 0 };

const WORKFLOW = JSON.stringify({
  name: 'Night pass',
  nodes: [
    { id: 'read', title: 'Read it', kind: 'agent', agent: 'editor', prompt: 'Read it.' },
    { id: 'gate', title: 'Your say', kind: 'approval', prompt: 'Keep it? {{read}}', dependsOn: ['read'] },
  ],
});

async function signedIn(s) {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1100, height: 860 }, reducedMotion: 'reduce' });
  page.setDefaultTimeout(20_000);
  const [errors, addresses] = [[], []];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => /Content Security/i.test(message.text()) && errors.push(message.text()));
  page.on('request', (request) => addresses.push(request.url()));
  const press = (name, within = page) => within.getByRole('button', { name, exact: true }).click();
  const see = (text, within = page) => within.getByText(text).first().waitFor();
  const signIn = async (token) => {
    await page.getByLabel('Token').fill(token);
    await press('Sign In');
  };
  expect((await page.goto(`${s.base}/mission`)).status()).toBe(401);
  await signIn('not the token');
  await see('That token does not open this story.');
  expect(await inspect(page, 'browser-sign-in')).toEqual(CLEAN);
  await signIn(s.token);
  await see('No agent has worked yet');
  return { page, sheet: page.getByRole('dialog').last(), press, see, signIn, errors, addresses };
}

async function steerARun(s, { page, sheet, press, see }) {
  const slow = s.server.reply({ text: `The rain ${HOSTILE} went on.`, hold: HOSTILE });
  const run = await s.start({ prompt: `Make it colder ${HOSTILE}` });
  const row = page.locator(`[data-run="${run.id}"]`);
  await press('Conversation', row);
  await slow.held;
  await see(`The rain ${HOSTILE}`, sheet);
  await press('Close', sheet);
  await press('Pause', row);
  await s.until(run, 'paused');

  s.server.reply({ toolCalls: [{ name: 'ask_writer', input: { question: 'How cold?' } }] });
  s.server.reply({ toolCalls: [proposal('Rain fell.', 'Sleet fell.')] });
  s.server.reply({ text: 'See [DRAFT.md:3].' });
  await press('Resume', row);
  await row.getByLabel('Your answer').fill('Bitter');

  // Cut off, it says so, keeps the words, and finds its own way back.
  await page.context().setOffline(true);
  await see('Cut off from the server');
  await press('Send', row);
  await see('nothing was sent', row);
  await page.context().setOffline(false);
  await page.getByText('Cut off from the server, so this').waitFor({ state: 'detached' });
  await press('Send', row);
  await s.until(run, 'done');
  expect(s.server.requests.at(-1).text).toContain('Bitter');

  await press('Conversation', row);
  await sheet.locator('.citation').click();
  expect(await sheet.locator('mark').innerText()).toBe('Rain fell. The door was blue. Nobody came.');
  await press('Close', sheet);
  await press('Review 1 suggestion', row);
  expect(await sheet.locator('ins').innerText()).toBe('Sleet');
  await page.keyboard.press('Escape');
  await row.getByRole('button', { name: /What was sent/ }).click();
  await row.locator('summary').last().click();
  await see('See [DRAFT.md:3].', row.locator('.step'));
  await row.locator('.steps > details > summary').last().click();
}

async function steerAWorkflow(s, { page, sheet, press, see }) {
  s.server.fail({ status: 400 });
  s.server.reply({ text: 'All is in order.' });
  const { id } = await s.call('workflow', { file: 'night' });
  await page.locator('.workflow-runs').getByRole('button').click();
  await sheet.locator('[data-node="read"]').click();
  await press('Swap Model', sheet);
  await sheet.getByLabel('Another model').fill('openai:gpt-4o-mini');
  await page.keyboard.press('Enter');
  await press('Whole run', sheet);
  await see('Keep it? All is in order.', sheet);
  expect(s.server.requests.at(-1).model).toBe('gpt-4o-mini');
  await press('Log', sheet);
  await sheet.locator('.audit-log li').first().waitFor();
  expect(await inspect(page, 'browser-workflow')).toEqual(CLEAN);
  await press('Approve', sheet);
  await expect.poll(async () => (await s.call('workflowRun', { run: id })).status).toBe('done');
  await press('Close', sheet);
}

async function upload(s, { page, see }, name) {
  const file = (each) => ({ name: each, mimeType: 'text/plain', buffer: Buffer.from(`Tides: ${each}`) });
  await page.locator('input[type=file]').setInputFiles([file(name), file(`${HOSTILE}.exe`)]);
  await see(`Saved as research/${name}`);
  expect(readFileSync(join(s.dir, 'research', name), 'utf8')).toBe(`Tides: ${name}`);
  expect(await page.locator('.upload').getByRole('alert').innerText()).toMatch(/\.exe/);
}

browserSuite('Mission Control in a browser', () => {
  it('signs in, steers, traces, uploads and schedules through the real gateway', async () => {
    const s = await gatewayStory({
      files: { 'workflows/night.json': WORKFLOW },
      env: { XDG_CONFIG_HOME: temporaryFolder() },
    });
    const b = await signedIn(s);
    const { page, press, see } = b;
    await steerARun(s, b);
    await steerAWorkflow(s, b);
    await upload(s, b, 'tides.md');

    await page.locator('[data-tool="outline"]').click();
    await expect.poll(() => existsSync(join(s.dir, 'TOOLS.json'))).toBe(true);
    await page.locator('[data-tool="outline"][aria-checked="false"]').waitFor();

    await press('Add Schedule');
    await page.getByLabel('Name', { exact: true }).fill('Every night');
    await press('Save');
    await page.getByRole('heading', { name: 'Every night' }).waitFor();
    expect((await s.call('schedules')).schedules).toMatchObject([{ name: 'Every night', state: 'on' }]);

    expect(await inspect(page, 'browser-light')).toEqual(CLEAN);
    await page.emulateMedia({ colorScheme: 'dark', contrast: 'more' });
    await page.locator('body.vscode-high-contrast').waitFor();
    expect(await inspect(page, 'browser-contrast')).toEqual(CLEAN);
    await page.emulateMedia({ contrast: 'no-preference' });
    await page.locator('body.vscode-dark').waitFor();
    await page.setViewportSize({ width: 360, height: 740 });
    expect(await inspect(page, 'browser-phone')).toEqual(CLEAN);
    expect(await page.evaluate('[window.hacked, document.images.length]')).toEqual([undefined, 0]);
    expect(await page.evaluate('document.cookie + JSON.stringify(sessionStorage)')).not.toContain('loreloom');

    await press('Sign Out');
    await b.signIn(await s.tokenFor('write'));
    await see('for its owner alone');
    await upload(s, b, 'bells.md');

    const isElsewhere = (address) => !address.startsWith(`${s.base}/`) || address.includes(s.token);
    expect(b.addresses.filter(isElsewhere)).toEqual([]);
    expect(b.errors).toEqual([]);
  });
});
