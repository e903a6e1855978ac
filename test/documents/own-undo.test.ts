import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import * as Y from 'yjs';
import { creditsOf } from '../../src/documents/credits';
import { OwnUndo } from '../../src/documents/own-undo';
import { spliceText, textOf } from '../../src/documents/shared-text';
import { replace, storyOf } from '../support/story';

const DRAFT = 'The gate stood open.\n';

/** A shared file in an editor, and a co-writer who has its state. */
async function together(options = {}) {
  const story = await storyOf(DRAFT);
  const { documents } = story.owned.parts;
  const own = new OwnUndo(documents);
  await documents.shared.share('DRAFT.md', 'draft');
  const editor = await story.editor('DRAFT.md', options);
  const document = await story.document();
  const theirs = new Y.Doc();
  Y.applyUpdate(theirs, Y.encodeStateAsUpdate(document.doc));
  documents.on((event) => event.type === 'stored' && Y.applyUpdate(theirs, event.update));
  const send = () =>
    documents.shared.receive('DRAFT.md', 'draft', [Y.encodeStateAsUpdate(theirs)], { kind: 'peer' });
  return {
    ...story,
    editor,
    documents,
    own,
    theirs,
    send,
    undo: () => own.take(document, 'undo'),
    redo: () => own.take(document, 'redo'),
    keys(after, text) {
      let at = editor.screen.indexOf(after) + after.length;
      for (const key of text) editor.type(at++, key);
    },
    async cowriter(change) {
      documents.persist();
      change(textOf(theirs), textOf(theirs).toJSON());
      await send();
      if (!options.slow) await document.link.deliver();
    },
  };
}

describe('undo in a shared file', () => {
  it('takes back your words one at a time, and leaves what a co-writer put among them', async () => {
    const { editor, keys, cowriter, undo, redo, theirs } = await together();
    keys('open.', ' Rain fe');
    await cowriter((text) => text.insert(0, 'Night. '));
    keys('Rain fe', 'll');
    await cowriter((text, now) => text.insert(now.indexOf('ain'), 'EM'));

    expect(await undo()).toBe('Night. The gate stood open. REMain'.length);
    expect(editor.screen).toBe('Night. The gate stood open. REMain\n');
    await undo();
    expect(editor.screen).toBe('Night. The gate stood open.EM\n');
    expect(await undo()).toBeUndefined();
    await expect.poll(() => textOf(theirs).toJSON()).toBe('Night. The gate stood open.EM\n');

    await redo();
    expect(await redo()).toBe(editor.screen.length - 1);
    expect(editor.screen).toBe('Night. The gate stood open. REMain fell\n');
  });

  it('makes steps of a run of deletions, a paste, typing elsewhere and typing after a pause', async () => {
    const { editor, keys, undo } = await together();
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const before = [];
    for (const step of [
      () => [19, 18, 17, 16, 15].forEach((at) => editor.type(at, '', 1)),
      () => keys('stood ', 'ajar'),
      () => editor.typeAfter('ajar', ',creaking in the wind'),
      () => keys('wind', 's'),
      () => keys('gate', 'way'),
      () => (vi.setSystemTime(Date.now() + 3000), keys('gateway', 's')),
    ]) {
      before.unshift(editor.screen);
      step();
    }
    for (const text of before) {
      await undo();
      expect(editor.screen).toBe(text);
    }
  });

  it('counts keystrokes made while a change was on its way to the editor', async () => {
    const { editor, keys, cowriter, undo } = await together({ slow: true });
    keys('open.', ' One');
    editor.deliver();
    await cowriter((text) => text.insert(0, 'Night. '));
    keys('One', ' two');
    const undone = undo();
    await expect.poll(() => (editor.deliver(), editor.screen)).toBe('Night. The gate stood open. One\n');
    editor.deliver();
    await undone;
  });

  it('takes back your own accept, but not what an agent or another program changed', async () => {
    const { editor, call, propose, open, documents, undo } = await together();
    await call('accept', { ids: [(await propose(replace('stood', 'hung'))).id] });
    await undo();
    expect(editor.screen).toBe(DRAFT);
    await expect.poll(async () => (await open()).length).toBe(1);

    const document = await documents.open('DRAFT.md');
    document.merge(`Dusk. ${DRAFT}`, { kind: 'agent', name: 'editor' });
    document.merge(`Dusk. ${DRAFT}Later.\n`, { kind: 'disk' });
    expect(await undo()).toBeUndefined();
    expect(editor.screen).toBe(`Dusk. ${DRAFT}Later.\n`);
  });

  it('brings words back once when two people deleted them and both undo', async () => {
    const { editor, theirs, send, undo, documents } = await together();
    const theirUndo = new Y.UndoManager(textOf(theirs), { captureTransaction: ({ local }) => local });
    textOf(theirs).delete(4, 5);
    editor.overtype('gate ', '');
    documents.persist();
    theirUndo.undo();
    await send();
    await undo();
    expect(editor.screen).toBe(DRAFT);
  });

  it('passes over an accept whose words a co-writer has replaced', async () => {
    const { editor, keys, call, propose, cowriter, undo } = await together();
    keys('open.', '!');
    await call('accept', { ids: [(await propose(replace('stood', 'hung'))).id] });
    await cowriter((text) => spliceText(text, [{ from: 9, to: 13, insert: 'swung' }]));
    await undo();
    expect(editor.screen).toBe('The gate swung open.\n');
  });

  it('gives words that come back to whoever wrote them', async () => {
    const { editor, cowriter, undo, document } = await together();
    const author = { kind: 'ai', name: 'editor' };
    await cowriter((text) =>
      spliceText(text, [{ from: 0, to: 0, insert: 'Dusk. ', credits: [{ length: 6, author }] }]),
    );
    editor.overtype('Dusk. ', '');
    await undo();
    const { doc } = await document();
    const first = textOf(doc)._start;
    expect(first).toMatchObject({ deleted: false, id: { client: doc.clientID } });
    expect(creditsOf(doc, [first])).toEqual([{ length: 6, author }]);
  });

  it('leaves a file that was never shared to the editor, and keeps one that was', async () => {
    const { own, documents, keys } = await together();
    expect(own.covers(await documents.open('NOTES.md'))).toBe(false);
    keys('open.', '!');
    await documents.shared.share('DRAFT.md', undefined);
    expect(own.covers(await documents.open('DRAFT.md'))).toBe(true);
  });

  it("never removes or doubles a co-writer's character, whatever is typed and undone", async () => {
    const { editor, cowriter, undo, redo, live } = await together();
    const move = fc.tuple(
      fc.constantFrom('type', 'type', 'delete', 'peer', 'undo', 'undo', 'redo'),
      fc.nat(),
    );
    const marks = (text) => [...text].filter((character) => character > '\u4dff').sort();
    const written = [];
    for (const [kind, number] of fc.sample(move, { seed: 5, numRuns: 300 })) {
      const at = number % editor.screen.length;
      if (kind === 'type') editor.type(at, 'ab '[number % 3]);
      if (kind === 'delete' && marks(editor.screen[at]).length === 0) editor.type(at, '', 1);
      if (kind === 'undo') await undo();
      if (kind === 'redo') await redo();
      if (kind === 'peer') {
        written.push(String.fromCharCode(0x4e00 + written.length));
        await cowriter((text) => text.insert(at, written.at(-1)));
      }
      expect(marks(editor.screen)).toEqual(written);
    }
    while ((await undo()) !== undefined);
    expect(editor.screen.replace(/[\u4e00-\u9fff]/g, '')).toBe(DRAFT);
    expect(await live()).toBe(editor.screen);
  });
});
