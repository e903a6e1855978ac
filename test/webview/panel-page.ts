// A built view in Chromium, under the extension's content security policy, with the test as its host.
/// <reference lib="dom" />
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import axe, { type AxeResults } from 'axe-core';
import type { Browser, Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { ROOT } from '../../scripts/programs.mjs';
import type { FromPanel, PanelState, ToPanel } from '../../src/extension/panel/messages';
import { launchChromium } from '../support/chromium';
import { themeCss, THEMES, type Theme } from './themes';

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

const html = (view: View, theme: Theme) => `<!doctype html>
  <html lang="en">
    <head>
      <meta charset="utf-8"><title>Loreloom</title>
      <meta http-equiv="Content-Security-Policy" content="${POLICY}">
      <link rel="stylesheet" href="${theme}.css" id="theme"><link rel="stylesheet" href="${bundleOf(view)}.css">
    </head>
    <body class="vscode-${theme}" data-vscode-theme-kind="vscode-${theme}">
      <div id="root" data-view="${view}"></div>
      <script nonce="test" src="${bundleOf(view)}.js"></script>
    </body>
  </html>`;

type View = 'suggestions' | 'chat' | 'mission' | 'graph' | 'cards' | 'builder';

const bundleOf = (view: View) => (view === 'builder' ? 'builder' : 'webview');

export interface Look {
  theme?: Theme;
  width?: number;
  height?: number;
}

export interface ViewPage<To, From> {
  page: Page;
  /** Resolves once the view has drawn the result. */
  post(message: To): Promise<void>;
  /** What the view has sent since it was last asked. Handing the keyboard back is tested in the editor. */
  takeSent(): Promise<From[]>;
  button(name: string): Locator;
  setTheme(theme: Theme): Promise<void>;
}

export interface PanelPage extends ViewPage<ToPanel, FromPanel> {
  setState(state: PanelState): Promise<void>;
  card(id: string): Locator;
}

/** `usePages` for the Suggestions view. */
export function usePanels(): (state?: PanelState, look?: Look) => Promise<PanelPage> {
  const open = usePages<ToPanel, FromPanel>('suggestions');
  return async (state, look) => {
    const view = await open(look);
    const setState = (next: PanelState) => view.post({ type: 'state', state: next });
    if (state) await setState(state);
    return { ...view, setState, card: (id) => view.page.locator(`[data-suggestion="${id}"]`) };
  };
}

/** Call it in a suite. A test that opens a page fails on any script error or policy violation in it. */
export function usePages<To, From>(view: View): (look?: Look) => Promise<ViewPage<To, From>> {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  return async ({ theme = 'dark', width = 320, height = 800 } = {}) => {
    const page = await browser.newPage({ viewport: { width, height } });
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await page.route('**/*', (route) => route.fulfill(responseTo(route.request().url(), view, theme)));
    await page.addInitScript(HOST_API);
    await page.goto(ORIGIN);
    const host = hostOf<To, From>(page);
    expect(await host.takeSent()).toEqual([{ type: 'ready' }]);
    return host;
  };
}

function responseTo(url: string, view: View, theme: Theme): { contentType?: string; body: string | Buffer } {
  const name = new URL(url).pathname.slice(1);
  if (name === '') return { contentType: 'text/html', body: html(view, theme) };
  const colours = THEMES.find((each) => name === `${each}.css`);
  const body = colours ? themeCss(colours) : readFileSync(join(ROOT, 'dist', name));
  return { contentType: name.endsWith('.css') ? 'text/css' : undefined, body };
}

function hostOf<To, From>(page: Page): ViewPage<To, From> {
  return {
    page,
    post: (message) =>
      page.evaluate(async (data) => {
        dispatchEvent(new MessageEvent('message', { data }));
        await new Promise(requestAnimationFrame);
        await new Promise(requestAnimationFrame);
      }, message as unknown),
    takeSent: () => page.evaluate<From[]>("sent.splice(0).filter(({ type }) => type !== 'backToText')"),
    button: (name) => page.getByRole('button', { name, exact: true }),
    setTheme: (theme) =>
      page.locator('#theme').evaluate(async (link, name) => {
        const sheet = Object.assign(link.cloneNode(), { href: `${name}.css` });
        link.replaceWith(sheet);
        await new Promise((resolve) => sheet.addEventListener('load', resolve));
        document.body.className = document.body.dataset.vscodeThemeKind = `vscode-${name}`;
      }, theme),
  };
}

/** Takes a screenshot, and reports what axe finds and by how much the page is too wide. */
export async function inspect(
  page: Page,
  screenshot: string,
): Promise<{ faults: string[]; overflow: number }> {
  await page.screenshot({ path: join(ROOT, 'test-results', `panel-${screenshot}.png`), fullPage: true });
  if (await page.evaluate('!window.axe')) await page.evaluate(axe.source);
  // Preloading would fetch the style sheets, which the page's policy forbids.
  const { violations } = await page.evaluate<AxeResults>('axe.run({ preload: false })');
  return {
    faults: violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
    ),
    overflow: await page.evaluate(() =>
      Math.max(
        ...[...document.querySelectorAll('html, .transcript, .chat-pane')].map(
          (box) => box.scrollWidth - box.clientWidth,
        ),
      ),
    ),
  };
}
