import { readdirSync, readFileSync, renameSync, rmSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { prepareToJoin } from '../../src/story/sharing/joining-folder';
import { storyFolder } from './folders';
import { openFolder } from './story';
import { storyServer } from './story-server';

/** Every file that a writer would see in the folder, with its text. */
export function filesIn(dir) {
  const files = readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((item) => item.isFile())
    .map((item) => relative(dir, join(item.parentPath, item.name)).replaceAll('\\', '/'))
    .filter((file) => !/(?:^|\/)\.|^Kept copies\//.test(file));
  return Object.fromEntries(files.sort().map((file) => [file, readFileSync(join(dir, file), 'utf8')]));
}

/** A story that can join `server` with `token`. It has not joined yet. */
export async function coWriter(server, token, filesOrDir = {}, options = {}) {
  const dir = typeof filesOrDir === 'string' ? filesOrDir : storyFolder(filesOrDir);
  prepareToJoin(dir);
  const story = await openFolder(dir, options);
  const told = [];
  story.story.on((event) => ['notice', 'problem'].includes(event.type) && told.push(event.message));
  const path = (file) => join(dir, file);
  return {
    ...story,
    told,
    join: (more = {}) => story.call('join', { url: server.url, token, name: 'Ada', ...more }),
    sync: () => story.call('sync', { seconds: 10 }),
    status: () => story.call('sharing'),
    files: () => filesIn(dir),
    put(file, content) {
      mkdirSync(dirname(path(file)), { recursive: true });
      writeFileSync(path(file), content);
    },
    rename(from, to) {
      mkdirSync(dirname(path(to)), { recursive: true });
      renameSync(path(from), path(to));
    },
    remove: (file) => rmSync(path(file)),
    /** Closes the story, lets `work` change the folder, and opens it again without joining. */
    async restart(work = () => {}) {
      await story.story.close();
      await work();
      return coWriter(server, token, dir, options);
    },
  };
}

/** Ada owns and shares a story of these files. Ben has joined it from an empty folder. */
export async function sharedStory(files, role = 'write', options = {}) {
  const server = await storyServer();
  const ada = await coWriter(server, server.token, files, options);
  await ada.join();
  const invitation = await server.invite(role, 'Ben');
  const ben = await coWriter(server, invitation.token, {}, options);
  await ben.join();
  return { server, ada, ben, invitation };
}

/** Each exchanges everything, until what one did in answer has reached the others too. */
export async function exchange(...writers) {
  for (let round = 0; round < 2; round++) for (const writer of writers) await writer.sync();
}
