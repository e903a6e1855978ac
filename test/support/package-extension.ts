import { run } from '../../scripts/programs.mjs';

/** Writes loreloom.vsix from the current sources, once before the tests that install it. */
export default async function packageExtension(): Promise<void> {
  await run(process.execPath, ['esbuild.mjs', '--no-types'], { quiet: true });
  await run(process.execPath, ['scripts/package.mjs'], { quiet: true });
}
