// Runs code-server with a profile of its own, for `npm start` and for the tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { installCodeServer } from './install-code-server.mjs';
import { run, SetupError } from './programs.mjs';

const START_TIMEOUT = 120_000;

const QUIET_SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'git.openRepositoryInParentFolders': 'never',
};

/** code-server lets these override its arguments, or takes them to mean that it runs inside another editor. */
const OVERRIDES = /^(PORT|PASSWORD|HASHED_PASSWORD|CODE_SERVER_.*|VSCODE_.*)$/;

/**
 * @typedef {object} ServeOptions
 * @property {string} profile The folder for its settings, state and extensions.
 * @property {string} folder The folder to open.
 * @property {string[]} extensions VSIX files to install.
 * @property {string} [extensionsFolder] Where they are kept, if not in the profile.
 * @property {string | false} password `false` lets any local user in, which suits tests only.
 * @property {Record<string, unknown>} [settings] User settings for a new profile.
 * @property {NodeJS.ProcessEnv} [env]
 * @property {boolean} [untrusted] Leaves Workspace Trust on, so that the folder opens untrusted.
 * @property {string[]} [flags] Further arguments for code-server.
 */

/**
 * @typedef {object} Server
 * @property {string} url Opens the folder.
 * @property {Promise<string>} ended Resolves with its log once it has exited.
 * @property {() => Promise<void>} stop Ends it and every process it started.
 */

/**
 * Starts code-server on a free loopback port.
 * @param {ServeOptions} options
 * @returns {Promise<Server>}
 */
export async function serveEditor(options) {
  if (options.extensions.length > 0) await installExtensions(options);
  const { node, command, env } = await invocation(options);
  const flags = [
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-proxy',
    ...(options.untrusted ? [] : ['--disable-workspace-trust']),
    ...(options.flags ?? []),
  ];
  const socket = ['--session-socket', join(options.profile, 'session.sock')];
  const child = spawn(node, [...command, '--bind-addr', '127.0.0.1:0', ...flags, ...socket], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const { address, ended, stop } = supervise(child);
  try {
    return { url: `${await address}?folder=${encodeURIComponent(options.folder)}`, ended, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** @param {ServeOptions} options */
export async function installExtensions(options) {
  const { node, command, env } = await invocation(options);
  const installs = options.extensions.flatMap((vsix) => ['--install-extension', vsix]);
  await run(node, [...command, ...installs, '--force'], { env, quiet: true });
}

/** @param {ServeOptions} options */
async function invocation(options) {
  const { node, entry } = await installCodeServer();
  const inherited = Object.entries(process.env).filter(([name]) => !OVERRIDES.test(name));
  const env = { ...Object.fromEntries(inherited), ...options.env, EXTENSIONS_GALLERY: '{}' };
  return { node, command: [entry, ...(await prepareProfile(options))], env };
}

/**
 * @param {ServeOptions} options
 * @returns {Promise<string[]>} The arguments that select the profile.
 */
async function prepareProfile({
  profile,
  password,
  settings,
  extensionsFolder = join(profile, 'extensions'),
}) {
  const [config, data] = [join(profile, 'config.yaml'), join(profile, 'data')];
  await mkdir(join(data, 'User'), { recursive: true, mode: 0o700 });
  const auth = password === false ? { auth: 'none' } : { auth: 'password', password };
  await writeFile(config, JSON.stringify(auth), { mode: 0o600 });
  const settingsFile = join(data, 'User', 'settings.json');
  if (!existsSync(settingsFile)) {
    await writeFile(settingsFile, JSON.stringify({ ...QUIET_SETTINGS, ...settings }, undefined, 2));
  }
  return ['--config', config, '--user-data-dir', data, '--extensions-dir', extensionsFolder];
}

/** @param {import('node:child_process').ChildProcess} child The leader of its own process group. */
function supervise(child) {
  let log = '';
  const ended = once(child, 'exit').then(() => log);
  /** @type {Promise<string>} */
  const address = new Promise((resolve, reject) => {
    const fail = () => reject(new SetupError(`code-server did not start.\n${log}`));
    setTimeout(fail, START_TIMEOUT).unref();
    ended.then(fail, reject);
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text) => {
        log = (log + text).slice(-20_000);
        const url = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(log)?.[1];
        if (url) resolve(url);
      });
    }
  });

  const killAll = () => signalGroup(child.pid, 'SIGKILL');
  process.once('exit', killAll);
  async function stop() {
    signalGroup(child.pid, 'SIGTERM');
    // Extension hosts get a moment to deactivate, which closes the story's store.
    for (let waited = 0; waited < 5000 && signalGroup(child.pid, 0); waited += 100) {
      await pause(100);
    }
    killAll();
    process.off('exit', killAll);
    await ended;
  }
  return { address, ended, stop };
}

/**
 * @param {number | undefined} leader
 * @param {NodeJS.Signals | 0} signal
 * @returns {boolean} Whether the group still had a member.
 */
function signalGroup(leader, signal) {
  try {
    return leader !== undefined && process.kill(-leader, signal);
  } catch (error) {
    // macOS answers EPERM for a group whose members have all exited.
    const { code } = /** @type {NodeJS.ErrnoException} */ (error);
    if (code === 'ESRCH' || code === 'EPERM') return false;
    throw error;
  }
}
