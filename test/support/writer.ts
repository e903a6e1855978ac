// What a writer sees and does in real VS Code, on top of the editor harness.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { openStory } from '../../src/index';
import { openEditor } from './editor';

export async function sitDown(dir, options = {}) {
  const editor = await openEditor(dir, options);
  const { page } = editor;
  onTestFinished(async ({ task }) => {
    if (task.result?.state === 'fail') {
      // A second try that passes would leave no trace of this.
      console.warn(task.result.errors?.at(-1)?.stack);
      await editor.screenshot(`failed ${task.name.replace(/\W+/g, ' ').slice(0, 60)}`);
    }
    await editor.close();
  });
  const pane = (file) => page.locator(`.editor-instance .monaco-editor[data-uri$="/${file}"]`).first();
  const status = page.locator('.statusbar-item[id$="loreloom.status"]');
  let isGreeted = false;

  return {
    ...editor,
    pane,
    status,
    bytes: (file) => readFileSync(join(dir, file)),
    disk: (file) => readFileSync(join(dir, file), 'utf8'),
    lens: (file, title) => pane(file).locator('.codelens-decoration a').filter({ hasText: title }),
    /** The lines on screen, without the marks that decorations add. */
    shown: async (file) =>
      (await pane(file).locator('.view-lines').first().innerText()).replaceAll('\u00a0', ' '),
    card: async (text) => (await editor.panel()).locator('[data-suggestion]').filter({ hasText: text }),
    /** The page of a webview that is showing, by its `data-view`. */
    view: (name) =>
      vi.waitFor(
        async () => {
          for (const frame of page.frames())
            if ((await frame.locator(`#root[data-view="${name}"]`).count()) > 0) return frame;
          throw new Error(`The ${name} view is not showing.`);
        },
        { timeout: 60_000, interval: 200 },
      ),
    /** Waits until the extension owns the story, so that the test joins as its guest, and has opened its draft. */
    async ready() {
      await status.filter({ hasText: /suggestion/ }).waitFor();
      if (!isGreeted) await page.locator('.editor-instance').first().waitFor();
      isGreeted = true;
    },
    async guest() {
      await this.ready();
      const story = await openStory(dir);
      onTestFinished(() => story.close());
      return story;
    },
    async save(file) {
      const unsaved = page.locator('.tab.dirty').filter({ hasText: basename(file) });
      // A key is lost if it comes while a webview hands the keyboard back. It is pressed again only after a wait,
      // since each press empties the file for a moment, even when there is nothing left to save.
      await vi.waitFor(
        async () => {
          await page.keyboard.press('Control+S');
          await unsaved.first().waitFor({ state: 'detached', timeout: 3000 });
        },
        { timeout: 45_000 },
      );
    },
  };
}
