// Runs the API-level suite in desktop VS Code, which it downloads. LORELOOM_VSCODE_VERSION picks the release.
import { cp, mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runTests } from '@vscode/test-electron';
import { bundleApiSuite } from './api-suite.mjs';
import { ROOT } from './programs.mjs';

// Inside the extension's folder, so that the suite is given the same `vscode` object as the extension.
const suite = join(ROOT, '.vscode-test', 'suite.js');
const folder = await realpath(await mkdtemp(join(tmpdir(), 'll-')));
try {
  const story = join(folder, 'story');
  await cp(join(ROOT, 'media', 'sample'), story, { recursive: true });
  await bundleApiSuite(suite);
  await runTests({
    version: process.env.LORELOOM_VSCODE_VERSION || 'stable',
    extensionDevelopmentPath: ROOT,
    extensionTestsPath: suite,
    launchArgs: [story, '--disable-extensions', `--user-data-dir=${join(folder, 'data')}`],
  });
} finally {
  await rm(folder, { recursive: true, force: true, maxRetries: 10 });
}
