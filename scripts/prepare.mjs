// Installs the locked dependencies if they are not there, then builds. Arguments go to esbuild.mjs.
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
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

/**
 * For `npm install -g GIT_URL`, npm prepares a temporary clone with a nested install that inherits `-g`. That puts
 * a link to the clone where the package belongs, so the package is unpacked into the clone and deleted with it.
 * Putting the folder back lets the install finish.
 */
function undoLinkToTemporaryClone() {
  const {
    _PACOTE_NO_PREPARE_: preparing,
    npm_config_global: global,
    npm_config_global_prefix: prefix,
  } = process.env;
  if (!preparing || global !== 'true' || !prefix) return;
  const home = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'loreloom');
  const isLink = existsSync(home) && lstatSync(home).isSymbolicLink();
  if (!isLink || realpathSync(home) !== realpathSync(ROOT)) return;
  unlinkSync(home);
  mkdirSync(home);
}

/** npm prepares a git URL twice: in the clone's own install, and again to pack it. Only the second need build. */
function isInstallInTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: preparing, INIT_CWD: startedIn } = process.env;
  return Boolean(preparing && startedIn && realpathSync(startedIn) === realpathSync(ROOT));
}

await main(async () => {
  if (!hasDependencies()) {
    console.error('Installing dependencies...');
    await npm(['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], { quiet: true });
  }
  if (!isInstallInTemporaryClone()) await run(process.execPath, ['esbuild.mjs', ...process.argv.slice(2)]);
  undoLinkToTemporaryClone();
});
