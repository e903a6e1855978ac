import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from '../../scripts/programs.mjs';

/** Where the extension is installed for the editors of one run. */
export const EDITOR_CACHE = join(ROOT, '.cache', 'editor');

/** Packs dist/ as loreloom.vsix, once before the tests that install it. */
export default async function packageExtension(): Promise<void> {
  rmSync(EDITOR_CACHE, { recursive: true, force: true });
  await run(process.execPath, ['scripts/package.mjs'], { quiet: true });
}
