// Installs the locked dependencies if they are not there, then builds. Arguments go to esbuild.mjs.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { main, npm, ROOT, run } from './programs.mjs';

/** @param {string} path */
function readJson(path) {
  return JSON.parse(readFileSync(join(ROOT, path), 'utf8'));
}

function hasDependencies() {
  const { dependencies, devDependencies } = readJson('package.json');
  const { packages } = readJson('package-lock.json');
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    const manifest = `${folder}/package.json`;
    return existsSync(join(ROOT, manifest)) && readJson(manifest).version === packages[folder]?.version;
  });
}

await main(async () => {
  if (!hasDependencies()) {
    console.error('Installing dependencies...');
    await npm(['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], { quiet: true });
  }
  await run(process.execPath, ['esbuild.mjs', ...process.argv.slice(2)]);
});
