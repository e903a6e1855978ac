import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { npm, ROOT } from '../../scripts/programs.mjs';
import { storyFolder } from '../support/folders';
import { programLack, suiteNeeding } from '../support/requirements';
import {
  copyOfCheckout,
  expectCommandToWork,
  expectLibraryToWork,
  expectTypesToCheck,
  gitUrlOfCheckout,
  INSTALL,
  projectWith,
} from './consumer';

async function expectPackageToWork(project: string): Promise<void> {
  const contents = readdirSync(join(project, 'node_modules', 'loreloom')).filter(
    (name) => name !== 'README.md',
  );
  expect(contents.sort()).toEqual(['LICENSE', 'dist', 'media', 'package.json']);
  expect(readdirSync(join(project, 'node_modules', 'loreloom', 'dist'))).toEqual(
    expect.arrayContaining(['browser.js', 'browser.css', 'codicon.ttf']),
  );
  await expectCommandToWork(join(project, 'node_modules', '.bin'));
  await expectLibraryToWork(project);
  await expectTypesToCheck(project);
}

const PATIENT = { timeout: 600_000 };

suiteNeeding('installing the package', [programLack('git')], () => {
  it('gives a working command, library and types from npm pack', PATIENT, async () => {
    // Packing builds afresh, and other tests are using this checkout's dist/.
    const [cwd, folder] = [await copyOfCheckout(), storyFolder({})];
    symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'), 'junction');
    await npm(['pack', '--pack-destination', folder], { cwd, quiet: true });
    await expectPackageToWork(await projectWith(join(folder, ...readdirSync(folder))));
  });

  it('gives a working global command and library from a git URL', PATIENT, async () => {
    const prefix = storyFolder({});
    await npm([...INSTALL, '--global', '--prefix', prefix, await gitUrlOfCheckout()], {
      cwd: prefix,
      quiet: true,
    });
    await expectCommandToWork(process.platform === 'win32' ? prefix : join(prefix, 'bin'));
    const home = process.platform === 'win32' ? prefix : join(prefix, 'lib');
    await expectLibraryToWork(home);
    expect(readdirSync(join(home, 'node_modules', 'loreloom', 'dist', 'types'))).toContain('index.d.ts');
  });
});
