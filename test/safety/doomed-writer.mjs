// Works on a story until it is killed. It prints "begun N" before each piece of work and "done N" once that is
// acknowledged. With `call`, it kills itself just before that file system function's `count`th call.
import fs from 'node:fs';
import { createRequire } from 'node:module';

const { library, dir, first, call, count, fromStart } = JSON.parse(process.argv[2]);
const { writeSync } = fs;
const say = (line) => writeSync(1, `${line}\n`);
let left = fromStart ? count : Infinity;
if (call) {
  const original = fs[call];
  fs[call] = (...args) => {
    if (--left === 0) process.kill(process.pid, 'SIGKILL');
    return original(...args);
  };
}

const story = await createRequire(import.meta.url)(library).openStory(dir);
if (!fromStart) left = count;
say('open');

const append = (file, n) => ({ op: 'appendToSection', file, section: ['Log'], markdown: `Line ${n}.` });
const WORK = [
  (n) => story.call('edit', { edits: [append('DRAFT.md', n)] }),
  (n) =>
    story.call('edit', { edits: ['DRAFT.md', 'OUTLINE.md', 'THEMES.md'].map((file) => append(file, n)) }),
  async (n) => {
    const proposal = { edits: [append('DRAFT.md', n)], reason: `Line ${n}.`, author: 'muse' };
    const { suggestions } = await story.call('propose', proposal);
    say(`proposed ${n}`);
    await story.call('accept', { ids: [suggestions[0].id] });
  },
  async (n) => {
    const [{ name }] = (await story.call('lore')).entries;
    const to = `Mar${[...String(n)].map((digit) => 'aeioulnrst'[digit]).join('')}`;
    const { preview } = await story.call('previewRename', { name, to });
    say(`naming ${to}`);
    await story.call('rename', { name, to, preview });
    say(`named ${to}`);
  },
];
for (let n = first; ; n++) {
  say(`begun ${n}`);
  await WORK[n % WORK.length](n);
  say(`done ${n}`);
}
