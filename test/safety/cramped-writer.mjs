// Works on a story on a small disk of its own, fills that disk, and prints what happened as JSON.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, truncateSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const [library, dir] = process.argv.slice(2);
const { openStory } = createRequire(import.meta.url)(library);
const [draft, filler] = [join(dir, 'DRAFT.md'), join(dir, 'filler')];
const seen = {};
const news = [];

function fill(leaving = 0) {
  try {
    writeFileSync(filler, Buffer.alloc(4 * 1024 * 1024));
  } catch (error) {
    if (error.code !== 'ENOSPC') throw error;
  }
  truncateSync(filler, statSync(filler).size - leaving);
}

async function note(step, work) {
  const outcome = await work().then(
    () => 'done',
    (error) => `${error.code}: ${error.message}`,
  );
  seen[step] = { outcome, text: readFileSync(draft, 'utf8'), news: news.splice(0) };
}

let story;
async function open() {
  story = await openStory(dir);
  story.on((event) => event.message && news.push(event.message));
}
const edits = (find, to) => [{ op: 'replaceText', file: 'DRAFT.md', find, with: to }];

execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=2m', 'none', dir]);
writeFileSync(draft, 'Rain fell. It was blue.\n');
await open();
await story.call('propose', { edits: edits('blue', 'grey'), reason: 'Colder' });

fill();
await note('edit', () => story.call('edit', { edits: edits('Rain', 'Snow') }));
await note('accept', () => story.call('accept', { all: true }));
await note('propose', () => story.call('propose', { edits: edits('fell', 'came'), reason: 'Softer' }));
fill(4096);
await note('roomForTextOnly', () => story.call('edit', { edits: edits('Rain', 'Hail') }));
rmSync(filler);
await note('roomAgain', () => story.call('edit', { edits: edits('It was', 'It is') }));
fill();
await note('close', () => story.close());
fill();
await note('open', () => open().then(() => story.close()));
rmSync(filler);
execFileSync('mount', ['-o', 'remount,ro,bind', dir]);
await note('readOnly', open);
execFileSync('mount', ['-o', 'remount,rw,bind', dir]);
await open();
await note('atLast', () => story.call('accept', { all: true }));
await story.close();
console.log(JSON.stringify({ ...seen, files: readdirSync(dir, { recursive: true }).sort() }));
