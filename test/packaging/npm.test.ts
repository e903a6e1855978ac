import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { npm } from '../../scripts/programs.mjs';
import { storyFolder } from '../support/folders';
import { programLack, suiteNeeding } from '../support/requirements';
import {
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
  await expectCommandToWork(join(project, 'node_modules', '.bin'));
  await expectLibraryToWork(project);
  await expectTypesToCheck(project);
}

it('gives a working command, library and types from npm pack', async () => {
  const folder = storyFolder({});
  await npm(['pack', '--pack-destination', folder], { quiet: true });
  await expectPackageToWork(await projectWith(join(folder, ...readdirSync(folder))));
});

suiteNeeding('installing from a git URL', [programLack('git')], () => {
  it('gives a working command, library and types', async () => {
    await expectPackageToWork(await projectWith(await gitUrlOfCheckout()));
  });

  it('gives a working global command', async () => {
    const prefix = storyFolder({});
    await npm([...INSTALL, '--global', '--prefix', prefix, await gitUrlOfCheckout()], {
      cwd: prefix,
      quiet: true,
    });
    await expectCommandToWork(process.platform === 'win32' ? prefix : join(prefix, 'bin'));
  });
});
