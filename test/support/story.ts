import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { StoryConnection } from '../../src/story/open-story';
import { storyFolder } from './folders';
import { SimulatedEditor } from './simulated-editor';

/** Opens a folder as a story until the running test ends. */
export async function openFolder(dir, { watch = false, ...options } = {}) {
  let owned;
  const story = await StoryConnection.open(dir, { watch, ...options, onOwned: (each) => (owned = each) });
  onTestFinished(() => story.close());
  const call = (command, input?) => story.call(command, input);
  return {
    dir,
    story,
    owned,
    call,
    bytes: (file = 'DRAFT.md') => readFileSync(join(dir, file)),
    disk: (file = 'DRAFT.md') => readFileSync(join(dir, file), 'utf8'),
    write: (content, file = 'DRAFT.md') => writeFileSync(join(dir, file), content),
    live: async (file = 'DRAFT.md') => (await call('read', { file })).text,
    document: (file = 'DRAFT.md') => owned.document(file),
    open: async () => (await call('suggestions')).suggestions,
    edit: (...edits) => call('edit', { edits: edits.map((edit) => ({ file: 'DRAFT.md', ...edit })) }),
    async propose(...edits) {
      const input = { edits: edits.map((edit) => ({ file: 'DRAFT.md', ...edit })), reason: 'Tighter' };
      return (await call('propose', input)).suggestions[0];
    },
    async editor(file = 'DRAFT.md', options = {}) {
      return new SimulatedEditor(join(dir, file), await owned.document(file), options);
    },
    async reopen(changes = {}) {
      await story.close();
      return openFolder(dir, { watch, ...options, ...changes });
    },
  };
}

export function storyOf(draft, otherFiles = {}, options = {}) {
  return openFolder(storyFolder({ 'DRAFT.md': draft, ...otherFiles }), options);
}

export function replace(find, replacement, more = {}) {
  return { op: 'replaceText', find, with: replacement, ...more };
}
