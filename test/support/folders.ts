import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT } from '../../scripts/programs.mjs';

/** An empty folder, by its real path, that the caller removes with `removeFolder`. */
export function temporaryFolder(): string {
  return realpathSync.native(mkdtempSync(join(tmpdir(), 'loreloom-')));
}

/** A story that is still open puts its store back, which `rmSync` alone does not look for. */
export function removeFolder(folder: string, tries = 5): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 1 });
  } catch (error) {
    if (tries === 1) throw error;
    removeFolder(folder, tries - 1);
  }
}

/** A folder holding these files, removed when the running test ends. Call it in a test or in `beforeEach`. */
export function storyFolder(files: Record<string, string | Uint8Array>): string {
  const folder = temporaryFolder();
  onTestFinished(() => removeFolder(folder));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A copy of the sample story, removed when the running test ends. */
export function sampleFolder(): string {
  const folder = storyFolder({});
  cpSync(join(ROOT, 'media', 'sample'), folder, { recursive: true });
  return folder;
}
