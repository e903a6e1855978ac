import { join } from 'node:path';
import { build } from 'esbuild';
import { ROOT } from './programs.mjs';

/**
 * Bundles the API-level suite as a module that exports `run`, the form an extension host loads.
 * @param {string} outfile
 */
export async function bundleApiSuite(outfile) {
  await build({
    entryPoints: [join(ROOT, 'test', 'editor', 'api', 'suite.ts')],
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
  });
}
