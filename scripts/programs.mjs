// Finding and running other programs. Only Node's own modules are imported, as this runs before `npm ci`.
import { spawn } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

const IS_WINDOWS = process.platform === 'win32';

/** A failure whose message says all that a person needs, so no stack is printed. */
export class SetupError extends Error {}

/**
 * The full path of the first of these names or paths that can be run.
 * @param {...string} names
 */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const endings = IS_WINDOWS ? ['.exe', '.cmd', '.bat'] : [''];
  return names
    .flatMap((name) =>
      /[\\/]/.test(name)
        ? [resolve(name)]
        : folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending))),
    )
    .find(canRun);
}

/** @param {string} path */
function canRun(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * @typedef {object} RunOptions
 * @property {string} [cwd]
 * @property {NodeJS.ProcessEnv} [env]
 * @property {boolean} [quiet] Keep the output, and show it only if the program fails.
 */

/**
 * Runs a program to its end, and rejects unless it succeeds.
 * @param {string} program
 * @param {string[]} args
 * @param {RunOptions} [options]
 * @returns {Promise<string>} Its standard output, when quiet.
 */
export function run(program, args, { cwd = ROOT, env = process.env, quiet = false } = {}) {
  /** @type {import('node:child_process').SpawnOptions} */
  const options = { cwd, env, stdio: quiet ? ['ignore', 'pipe', 'pipe'] : 'inherit' };
  // Windows starts a batch file only through its shell.
  const child = /\.(cmd|bat)$/i.test(program)
    ? spawn([program, ...args].map((word) => `"${word}"`).join(' '), { ...options, shell: true })
    : spawn(program, args, options);
  let [stdout, stderr] = ['', ''];
  child.stdout?.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr?.setEncoding('utf8').on('data', (text) => (stderr += text));
  return new Promise((succeed, fail) => {
    child.on('error', fail);
    child.on('close', (status, signal) => {
      if (status === 0) return succeed(stdout);
      const summary = `"${[program, ...args].join(' ')}" ended with ${signal ?? `status ${status}`}.`;
      fail(new SetupError(`${stdout}${stderr}${summary}`));
    });
  });
}

/**
 * Runs npm as from a terminal: where and how an enclosing npm command installs is not passed on.
 * @param {string[]} args
 * @param {RunOptions & { node?: string }} [options]
 */
export function npm(args, { node = process.execPath, env = process.env, ...options } = {}) {
  const enclosing = /^npm_config_(global|location|prefix|local_prefix|omit|dry_run|json)$/i;
  const own = Object.fromEntries(Object.entries(env).filter(([name]) => !enclosing.test(name)));
  const script = env.npm_execpath;
  return script?.endsWith('npm-cli.js')
    ? run(node, [script, ...args], { ...options, env: own })
    : run(findProgram('npm') ?? 'npm', args, { ...options, env: own });
}

/**
 * Runs the body of a script, and turns a SetupError into its message and a failing exit status.
 * @param {() => Promise<unknown>} body
 */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(`\n${error.message}`);
    process.exitCode = 1;
  }
}
