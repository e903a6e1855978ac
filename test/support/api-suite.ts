// code-server cannot be given a test suite on its command line, so a small extension loads it.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { vi } from 'vitest';
import { bundleApiSuite } from '../../scripts/api-suite.mjs';
import { openEditor } from './editor';
import { sampleFolder, storyFolder } from './folders';

const MANIFEST = {
  name: 'suite-runner',
  publisher: 'loreloom',
  version: '0.0.1',
  engines: { vscode: '^1.101.0' },
  main: './runner.js',
  activationEvents: ['onStartupFinished'],
  files: ['*.js'],
};

/** The outcome is renamed into place, so it is never read half written. It is empty for a pass. */
const runnerSource = (outcome: string) => `
const { renameSync, writeFileSync } = require('node:fs');
const outcome = ${JSON.stringify(outcome)};
function report(text) {
  writeFileSync(outcome + '.part', text);
  renameSync(outcome + '.part', outcome);
}
exports.activate = () => {
  Promise.resolve()
    .then(() => require('./suite.js').run())
    .then(() => report(''), (error) => report('The API suite failed.\\n' + (error?.stack ?? error)));
};
`;

/** Runs test/editor/api/suite.ts on a copy of the sample story, and rejects with its failure. Call it in a test. */
export async function runApiSuite(): Promise<void> {
  const runner = storyFolder({ 'package.json': JSON.stringify(MANIFEST) });
  const [vsix, outcome] = [join(runner, 'runner.vsix'), join(runner, 'outcome.txt')];
  writeFileSync(join(runner, 'runner.js'), runnerSource(outcome));
  await bundleApiSuite(join(runner, 'suite.js'));
  await createVSIX({
    cwd: runner,
    packagePath: vsix,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });

  const editor = await openEditor(sampleFolder(), { withRunner: vsix });
  try {
    await vi.waitUntil(() => existsSync(outcome), { timeout: 240_000, interval: 200 });
    const failure = readFileSync(outcome, 'utf8');
    if (failure !== '') throw new Error(failure);
  } catch (error) {
    await editor.screenshot('api-suite-failure');
    throw error;
  } finally {
    await editor.close();
  }
}
