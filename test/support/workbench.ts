// Sets VS Code's workbench up in the browser before it loads: quick to start, and with toasts that ignore the clock.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { installCodeServer } from '../../scripts/install-code-server.mjs';

/** The built-in extensions that a writer meets. The others cost seconds at each start, and Copilot would call GitHub. */
const NEEDED =
  /^(?:markdown-(?:basics|language-features)|theme-(?:defaults|seti)|json(?:-language-features)?|media-preview|references-view)$/;

/** Without a GPU, rounded corners and shadows more than double the cost of drawing a frame. */
export const LIGHT_WORKBENCH = {
  'workbench.experimental.modernUI': false,
  'workbench.shadows': false,
  'extensions.webWorker': false,
  'editor.experimental.asyncTokenization': false,
  'remote.autoForwardPorts': false,
  'json.schemaDownload.enable': false,
};

export async function unneededExtensions(): Promise<string[]> {
  const folder = join((await installCodeServer()).entry, '..', '..', '..', 'lib', 'vscode', 'extensions');
  return readdirSync(folder)
    .filter((name) => !NEEDED.test(name))
    .map((name) => join(folder, name, 'package.json'))
    .filter((manifest) => existsSync(manifest))
    .map((manifest) => JSON.parse(readFileSync(manifest, 'utf8')))
    .map(({ publisher, name }) => `${publisher}.${name}`);
}

export async function prepareWorkbench(page: Page): Promise<void> {
  await page.addInitScript(disableExtensions, await unneededExtensions());
  await page.addInitScript(keepEveryToast);
}

export async function workbenchReady(page: Page): Promise<void> {
  await page.locator('.monaco-workbench .part.statusbar .statusbar-item').first().waitFor();
  await page.waitForFunction(() => performance.getEntriesByName('code/didStartWorkbench').length > 0);
  if (!(await page.evaluate(() => 'keepsEveryToast' in window)))
    throw new Error('This VS Code shows toasts in a new way. Adapt keepEveryToast in workbench.ts to it.');
}

/** The page has its own list of built-in extensions, whose fifty grammars Markdown would load for its code fences. */
function disableExtensions(ids: string[]): void {
  if (window !== window.top) return;
  const opening = indexedDB.open('vscode-web-state-db-global');
  opening.onupgradeneeded = () =>
    opening.result
      .createObjectStore('ItemTable')
      .put(JSON.stringify(ids.map((id) => ({ id }))), 'extensionsIdentifiers/disabled');
  opening.onsuccess = () => opening.result.close();
}

/**
 * VS Code never shows the fourth toast in 800 ms, which a test can reach and a writer cannot. It also hides all but the
 * newest three, and each after 10 to 15 s. No setting governs these, so they are lifted as its toast list is made.
 */
function keepEveryToast(): void {
  if (window !== window.top) return;
  const field = 'addedToastsIntervalCounter';
  Object.defineProperty(Object.prototype, field, {
    configurable: true,
    set(counter) {
      delete Object.prototype[field];
      this[field] = counter;
      const limits = this.constructor;
      limits.SPAM_PROTECTION.limit = limits.MAX_NOTIFICATIONS = Infinity;
      for (const severity of Object.keys(limits.PURGE_TIMEOUT)) limits.PURGE_TIMEOUT[severity] = 3_600_000;
      Object.assign(window, { keepsEveryToast: true });
    },
  });
}
