// Shows what the Archivist finds in a copy of the sample story, then opens that copy in VS Code.
import { createHash, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serveEditor } from './code-server.mjs';
import { cacheFolder, codeServerLack, installCodeServer } from './install-code-server.mjs';
import { findProgram, main, ROOT, run, SetupError } from './programs.mjs';

const PLAYGROUND = join(ROOT, '.playground');
const STORY = join(PLAYGROUND, 'sample-story');
const PROFILE = join(cacheFolder(), `profile-${createHash('sha256').update(ROOT).digest('hex').slice(0, 8)}`);
const MAC_CODE = '/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code';

/** @param {string[]} args */
function loreloom(...args) {
  return run(process.execPath, [join(ROOT, 'dist', 'cli.js'), ...args]);
}

async function scanSample() {
  if (existsSync(STORY) && readdirSync(STORY).length > 0) {
    console.log(`Using your copy of the sample story in ${STORY}. Delete that folder to start afresh.\n`);
  } else {
    mkdirSync(STORY, { recursive: true });
    writeFileSync(join(PLAYGROUND, '.gitignore'), '*\n');
    await loreloom('init', STORY, '--sample');
  }
  await loreloom('scan', STORY);
}

/** Desktop VS Code, if it is installed and has a screen to open on. */
function findDesktopCode() {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return undefined;
  const code = findProgram('code', MAC_CODE);
  // The `code` of a remote terminal forwards to another computer, which cannot load this checkout.
  return code?.includes('remote-cli') ? undefined : code;
}

/** @param {string} code */
async function openOnDesktop(code) {
  console.log('\nOpening the story in VS Code...');
  await run(code, ['--new-window', `--extensionDevelopmentPath=${ROOT}`, STORY]);
}

async function openInBrowser() {
  const lack = codeServerLack();
  if (lack) {
    throw new SetupError(
      `Desktop VS Code ("code") was not found, and VS Code in the browser needs ${lack.what}.\n` +
        `Install VS Code, or run: ${lack.install}\nThen run "npm start" again.`,
    );
  }
  console.log('\nDesktop VS Code was not found, so the story will open in your browser.');
  await installCodeServer();
  await run(process.execPath, [join(ROOT, 'scripts', 'package.mjs')], { quiet: true });

  /** @type {Promise<undefined>} */
  const interrupted = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve(undefined));
  });
  const password = randomBytes(12).toString('hex');
  const server = await serveEditor({
    profile: PROFILE,
    folder: STORY,
    extensions: [join(ROOT, 'loreloom.vsix')],
    password,
  });
  console.log(`\n  Open:      ${server.url}\n  Password:  ${password}\n\nPress Ctrl+C to stop.`);
  const crashLog = await Promise.race([interrupted, server.ended]);
  await server.stop();
  if (crashLog !== undefined) throw new SetupError(`${crashLog}\nThe editor stopped unexpectedly.`);
  console.log(`\nStopped. Your story is in ${STORY}.`);
}

await main(async () => {
  await run(process.execPath, ['scripts/prepare.mjs', '--no-types']);
  await scanSample();
  const code = findDesktopCode();
  await (code ? openOnDesktop(code) : openInBrowser());
});
