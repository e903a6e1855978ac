// Real VS Code (code-server) in Chromium, with loreloom.vsix installed. Use it inside `editorSuite`.
import { join } from 'node:path';
import type { Frame, Page } from 'playwright-core';
import { vi } from 'vitest';
import { installExtensions, serveEditor } from '../../scripts/code-server.mjs';
import { ROOT } from '../../scripts/programs.mjs';
import { launchChromium } from './chromium';
import { removeFolder, temporaryFolder } from './folders';
import { EDITOR_CACHE } from './package-extension';
import { LIGHT_WORKBENCH, prepareWorkbench, unneededExtensions, workbenchReady } from './workbench';

const PATIENCE = 45_000;
const VSIX = join(ROOT, 'loreloom.vsix');

/** What is typed is exactly what the file gets, and nothing is saved unasked. */
const EXACT_TYPING = {
  'files.autoSave': 'off',
  'editor.autoClosingBrackets': 'never',
  'editor.autoClosingQuotes': 'never',
  'editor.autoSurround': 'never',
  'editor.autoIndent': 'none',
  'editor.trimAutoWhitespace': false,
  'editor.quickSuggestions': { other: 'off', comments: 'off', strings: 'off' },
  'editor.suggestOnTriggerCharacters': false,
  'editor.wordBasedSuggestions': 'off',
  'editor.inlineSuggest.enabled': false,
  'editor.minimap.enabled': false,
  'workbench.editor.enablePreview': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'markdown.suggest.paths.enabled': false,
  'editor.cursorBlinking': 'solid',
};

export interface EditorOptions {
  settings?: Record<string, unknown>;
  /** A second VSIX to install, which drives the editor from inside its extension host. */
  withRunner?: string;
  /** Variables for the editor and its extension host. */
  env?: NodeJS.ProcessEnv;
  /** Opens the folder in Restricted Mode. */
  untrusted?: boolean;
  /** Further arguments for code-server. */
  flags?: string[];
}

export interface Editor {
  page: Page;
  /** The folder that holds the editor's settings, state and logs. */
  profile: string;
  /** Runs a command by its palette title, with or without its category. Waits until it is offered. */
  command(title: string): Promise<void>;
  /** Opens a file of the folder by its relative path, and leaves the cursor in it. */
  openFile(name: string): Promise<void>;
  /** The side panel, which must be showing. Ask again after it was hidden or the window reloaded. */
  panel(): Promise<Frame>;
  /** Writes test-results/NAME.png and gives its path. */
  screenshot(name: string): Promise<string>;
  /** Reloads the window, which starts a new extension host. */
  reload(): Promise<void>;
  /** Ends the browser, the server and its extension hosts. Calling it again does nothing. */
  close(): Promise<void>;
}

export async function openEditor(
  folder: string,
  { settings, withRunner, env, untrusted, flags }: EditorOptions = {},
): Promise<Editor> {
  const profile = temporaryFolder();
  const cleanups: (() => Promise<void> | void)[] = [() => removeFolder(profile)];
  async function close(): Promise<void> {
    try {
      await cleanups.pop()?.();
    } finally {
      if (cleanups.length > 0) await close();
    }
  }

  try {
    const server = await serveEditor({
      profile,
      folder,
      ...(withRunner
        ? { extensions: [VSIX, withRunner] }
        : { extensions: [], extensionsFolder: await installedOnce() }),
      password: false,
      env: { ...env, VSCODE_SKIP_BUILTIN_EXTENSIONS: (await unneededExtensions()).join(',') },
      untrusted,
      flags,
      settings: { ...LIGHT_WORKBENCH, ...EXACT_TYPING, ...settings },
    });
    cleanups.push(server.stop);
    const browser = await launchChromium();
    cleanups.push(() => browser.close());
    const page = await browser.newPage({
      viewport: { width: 1400, height: 900 },
      reducedMotion: 'reduce',
      // code-server would spend seconds compressing the workbench for every fresh browser.
      extraHTTPHeaders: { 'accept-encoding': 'identity' },
    });
    page.setDefaultTimeout(PATIENCE);
    page.on('dialog', (dialog) => void dialog.accept());
    await prepareWorkbench(page);
    await page.goto(server.url);
    await workbenchReady(page);
    return { ...controlsOf(page), page, profile, close };
  } catch (error) {
    await close();
    throw error;
  }
}

let installed: Promise<string> | undefined;

/** A folder of extensions with Loreloom in it, for all the editors that this process starts. */
function installedOnce(): Promise<string> {
  const profile = join(EDITOR_CACHE, `profile-${process.pid}`);
  const extensionsFolder = join(profile, 'extensions');
  const options = {
    profile,
    folder: profile,
    extensions: [VSIX],
    extensionsFolder,
    password: false as const,
  };
  return (installed ??= installExtensions(options).then(() => extensionsFolder));
}

function controlsOf(page: Page): Omit<Editor, 'page' | 'profile' | 'close'> {
  const command = (title: string) => pick(page, `>${title}`, new RegExp(`^(.+: )?${escaped(title)}$`));
  return {
    command,
    panel: () => vi.waitFor(() => findPanel(page), { timeout: PATIENCE, interval: 200 }),
    async openFile(name) {
      const base = name.split('/').at(-1) ?? name;
      await pick(page, join(folderOf(page), name), new RegExp(`^${escaped(base)}$`));
      await page.locator(`.monaco-editor.focused[data-uri$="/${encodeSegment(base)}"]`).waitFor();
    },
    async screenshot(name) {
      const path = join(ROOT, 'test-results', `${name}.png`);
      await page.screenshot({ path });
      return path;
    },
    async reload() {
      await Promise.all([page.waitForEvent('load'), command('Developer: Reload Window')]);
      await workbenchReady(page);
    },
  };
}

/** Chooses from the quick input. Its list is made when it opens, so it is reopened until the item is there. */
async function pick(page: Page, query: string, label: RegExp): Promise<void> {
  const widget = page.locator('.quick-input-widget');
  const input = widget.locator('.quick-input-box input');
  const item = widget.locator('.monaco-list-row .label-name').filter({ hasText: label }).first();
  const attempt = { timeout: 4000 };
  let attempts = 0;
  await vi.waitFor(
    async () => {
      // A palette that is still closing would pass Escape on to the editor, which drops its selection.
      const isClosed = await input.waitFor({ state: 'hidden', timeout: 1000 }).then(
        () => true,
        () => false,
      );
      if (!isClosed) await input.press('Escape', attempt);
      // A webview that has the keyboard passes F1 on only once it has loaded, and never after it has gone.
      if (attempts++ > 0) await page.evaluate(takeKeyboardFromWebview);
      await page.keyboard.press('F1');
      await input.waitFor(attempt);
      // Typed with the keyboard, the query would go into any editor that took the focus meanwhile.
      await input.evaluate(setValue, query);
      await item.click(attempt);
    },
    { timeout: PATIENCE, interval: 200 },
  );
  // Left where the list was, the pointer would bring up tooltips.
  await page.mouse.move(0, 0);
}

function setValue(input: HTMLInputElement, value: string): void {
  input.value = value;
  input.dispatchEvent(new Event('input'));
}

function takeKeyboardFromWebview(): void {
  if (document.activeElement instanceof HTMLIFrameElement) document.activeElement.blur();
  window.focus();
}

async function findPanel(page: Page): Promise<Frame> {
  for (const frame of page.frames()) {
    if ((await frame.locator('#root[data-view="suggestions"]').count()) > 0) return frame;
  }
  throw new Error('The Loreloom side panel is not showing.');
}

function folderOf(page: Page): string {
  return new URL(page.url()).searchParams.get('folder') ?? '';
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** A file name as VS Code writes it in a URI. */
function encodeSegment(name: string): string {
  const percent = (character: string) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(name).replace(/[!'()*]/g, percent);
}
