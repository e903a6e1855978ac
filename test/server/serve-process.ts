import { spawn } from 'node:child_process';
import { onTestFinished } from 'vitest';
import { FILE_LIST } from '../../src/sharing/protocol';
import { CLI } from '../support/cli';
import { fetched } from './clients';

export const TOKEN = 'the owner’s token, for tests';

/** The built `loreloom serve`, once it has printed its address. It is killed when the running test ends. */
export async function serveProcess(folder: string, args: string[] = [], env: NodeJS.ProcessEnv = {}) {
  const child = spawn(process.execPath, [CLI, 'serve', folder, ...args], {
    env: { ...process.env, NO_COLOR: '1', LORELOOM_TOKEN: TOKEN, ...env },
  });
  const printed = { stdout: '', stderr: '' };
  const ended = new Promise((resolve) => child.on('close', (status, signal) => resolve(status ?? signal)));
  const end = (signal: NodeJS.Signals) => (child.kill(signal), ended);
  onTestFinished(async () => void (await end('SIGKILL')));
  child.stderr.on('data', (text) => (printed.stderr += text));
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', (text) => {
      const found = /wss?:\/\/[^\s"]+/.exec((printed.stdout += text));
      if (found) resolve(found[0]);
    });
    void ended.then(() => reject(new Error(`serve ended: ${printed.stdout}${printed.stderr}`)));
  });
  return { url, token: TOKEN, child, printed, end };
}

export async function idOf(server, path: string): Promise<string> {
  const { files } = await fetched(server, FILE_LIST);
  return [...files].find(([, entry]) => entry.path === path && !entry.deleted)[0];
}

/** Types numbered words without pause, and notes each that the server calls durable. */
export function typist(file, letter: string) {
  const acknowledged: string[] = [];
  let typed = 0;
  const timer = setInterval(() => {
    const word = `<${letter}${typed++}>`;
    file.text.insert(letter < 'b' ? 0 : file.text.length, word);
    // Without a server there is nothing to ask.
    if (file.provider.synced) file.durable().then(() => acknowledged.push(word), stop);
  }, 5);
  const stop = () => clearInterval(timer);
  onTestFinished(stop);
  return { acknowledged, stop, missingFrom: (text) => acknowledged.filter((word) => !text.includes(word)) };
}
