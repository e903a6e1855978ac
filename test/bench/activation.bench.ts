// The extension's activation time as VS Code itself reports it, which includes loading its code. Build first.
import { expect, it } from 'vitest';
import { storyFolder } from '../support/folders';
import packageExtension from '../support/package-extension';
import { sitDown } from '../support/writer';

it('reports how long the extension takes to activate', async () => {
  await packageExtension();
  const w = await sitDown(storyFolder({ 'DRAFT.md': '# One\n\nRain fell.\n' }));
  const times = [];
  for (let trial = 0; trial < 5; trial++) {
    await w.ready();
    await w.command('Developer: Show Running Extensions');
    const row = w.page.locator('.runtime-extensions-editor .extension').filter({ hasText: 'Loreloom' });
    times.push(Number(/(\d+)ms/.exec(await row.locator('.activation-time').innerText())?.[1]));
    await w.page.keyboard.press('Escape');
    await row.waitFor({ state: 'detached' });
    await w.reload();
  }
  console.log(`Activation: median ${times.toSorted((a, b) => a - b)[2]} ms of ${times.join(', ')}`);
  expect(times.every((time) => time > 0)).toBe(true);
});
