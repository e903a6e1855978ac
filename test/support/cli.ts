import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../../scripts/programs.mjs';

export const CLI = join(ROOT, 'dist', 'cli.js');

/** Node's flag for a process that lives for seconds. Optimising SQLite's WebAssembly would double what it costs. */
export const SHORT_LIVED = '--liftoff-only';

/** Node's arguments that start the built command at the least cost. The packaging tests start it as a user does. */
export const QUICK_CLI = [SHORT_LIVED, join(ROOT, 'test', 'support', 'compiled-cli.mjs')];

export interface CliOptions {
  cwd?: string;
  /** Laid over this process's variables; `undefined` removes one. */
  env?: NodeJS.ProcessEnv;
  /** Standard input. */
  input?: string;
}

export interface CliResult {
  /** `null` if a signal ended it. */
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Runs the built command, without colours unless `env` asks for them. */
export function runCli(args: string[], { cwd, env, input }: CliOptions = {}): Promise<CliResult> {
  const colours = { FORCE_COLOR: undefined, NO_COLOR: env?.FORCE_COLOR ? undefined : '1' };
  const child = spawn(process.execPath, [...QUICK_CLI, ...args], {
    cwd,
    env: { ...process.env, ...colours, ...env },
  });
  let [stdout, stderr] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (text: string) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr += text));
  child.stdin.end(input);
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (status) => resolve({ status, stdout, stderr }));
  });
}
