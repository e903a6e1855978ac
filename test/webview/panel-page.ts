// The built panel in Chromium, under the extension's content security policy, with the test as its host.
/// <reference lib="dom" />
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { ROOT } from '../../scripts/programs.mjs';
import type { FromPanel, PanelState, ToPanel } from '../../src/extension/panel/messages';
import { launchChromium } from '../support/chromium';
import { themeCss, type Theme } from './themes';

/** Every request to it is answered by the test; none leaves the browser. */
const ORIGIN = 'http://localhost';
const POLICY = `default-src 'none'; style-src ${ORIGIN}; font-src ${ORIGIN}; img-src ${ORIGIN}; script-src 'nonce-test'`;

const HOST_API = `
  window.sent = [];
  window.acquireVsCodeApi = () => ({
    postMessage: (message) => sent.push(JSON.parse(JSON.stringify(message))),
    getState: () => JSON.parse(sessionStorage.state ?? 'null') ?? undefined,
    setState: (state) => (sessionStorage.state = JSON.stringify(state)),
  });
  addEventListener('securitypolicyviolation', (event) => console.error('Blocked by ' + event.violatedDirective));`;

const html = (theme: Theme) => `<!doctype html>
  <html lang="en">
    <head>
      <meta charset="utf-8"><title>Suggestions</title>
      <meta http-equiv="Content-Security-Policy" content="${POLICY}">
      <link rel="stylesheet" href="theme.css"><link rel="stylesheet" href="webview.css">
    </head>
    <body class="vscode-${theme}" data-vscode-theme-kind="vscode-${theme}">
      <div id="root" data-view="suggestions"></div>
      <script nonce="test" src="webview.js"></script>
    </body>
  </html>`;

export interface PanelPage {
  page: Page;
  /** Resolves once the panel has drawn the result. */
  post(message: ToPanel): Promise<void>;
  setState(state: PanelState): Promise<void>;
  /** What the panel has sent since it was last asked. */
  takeSent(): Promise<FromPanel[]>;
  card(id: string): Locator;
  button(name: string): Locator;
}

type OpenPanel = (state?: PanelState, look?: { theme?: Theme; width?: number }) => Promise<PanelPage>;

/** Call it in a suite. A test that opens a panel fails on any script error or policy violation in it. */
export function usePanels(): OpenPanel {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  return async (state, { theme = 'dark', width = 320 } = {}) => {
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await page.route('**/*', (route) => route.fulfill(responseTo(route.request().url(), theme)));
    await page.addInitScript(HOST_API);
    await page.goto(ORIGIN);
    const panel = hostOf(page);
    expect(await panel.takeSent()).toEqual([{ type: 'ready' }]);
    if (state) await panel.setState(state);
    return panel;
  };
}

function responseTo(url: string, theme: Theme): { contentType?: string; body: string | Buffer } {
  const name = new URL(url).pathname.slice(1);
  if (name === '') return { contentType: 'text/html', body: html(theme) };
  const body = name === 'theme.css' ? themeCss(theme) : readFileSync(join(ROOT, 'dist', name));
  return { contentType: name.endsWith('.css') ? 'text/css' : undefined, body };
}

function hostOf(page: Page): PanelPage {
  const post = (message: ToPanel) =>
    page.evaluate(async (data) => {
      dispatchEvent(new MessageEvent('message', { data }));
      await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
    }, message);
  return {
    page,
    post,
    setState: (state) => post({ type: 'state', state }),
    takeSent: () => page.evaluate<FromPanel[]>('sent.splice(0)'),
    card: (id) => page.locator(`[data-suggestion="${id}"]`),
    button: (name) => page.getByRole('button', { name, exact: true }),
  };
}
