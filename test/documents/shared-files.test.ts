import { chmodSync, existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as tick } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { mergeChanges } from '../../src/documents/merge-changes';
import { SimulatedEditor } from '../support/simulated-editor';
import { replace, storyOf } from '../support/story';

const DRAFT = '# One\n\nRain fell.\n\nIt was blue.\n\nThe end.\n';
const PEER = { kind: 'peer' };

/** A co-writer's Y.Doc, which hears what the story stores. */
function coWriter(s, doc = new Y.Doc()) {
  const { documents } = s.owned.parts;
  documents.on(
    (event) => event.type === 'stored' && event.document.sharedAs && Y.applyUpdate(doc, event.update),
  );
  const text = doc.getText('text');
  return {
    doc,
    text: () => (documents.persist(), text.toJSON()),
    typeAfter(words, insert) {
      const before = Y.encodeStateVector(doc);
      text.insert(text.toJSON().indexOf(words) + words.length, insert);
      return documents.shared.receive('DRAFT.md', 'id', [Y.encodeStateAsUpdate(doc, before)], PEER);
    },
  };
}

async function shared(draft = DRAFT) {
  const s = await storyOf(draft);
  await s.owned.parts.documents.shared.share('DRAFT.md', 'id');
  const peer = coWriter(s);
  Y.applyUpdate(peer.doc, Y.encodeStateAsUpdate((await s.document()).doc));
  return { s, peer };
}

/** Opens the story again with a buffer that the editor has kept unsaved. */
async function afterHotExit(s, text) {
  const again = await s.reopen();
  let editor;
  again.owned.restoreBuffer = async (document) =>
    (editor = new SimulatedEditor(document.path, document, { text }));
  await again.live();
  return { again, editor: editor ?? (await again.editor('DRAFT.md', { text })) };
}

const BOTH = DRAFT.replace('fell.', 'fell. Mine.').replace('blue.', 'blue. Theirs.');
const THEIRS = DRAFT.replace('blue.', 'blue. Theirs.');

async function bothTyped() {
  const { s, peer } = await shared();
  const editor = await s.editor();
  editor.typeAfter('fell.', ' Mine.');
  await peer.typeAfter('blue.', ' Theirs.');
  await expect.poll(() => editor.screen).toBe(BOTH);
  return { s, peer, editor };
}

describe('a co-writer’s change', () => {
  it('reaches the file with its own line ends', async () => {
    const { s, peer } = await shared(DRAFT.replaceAll('\n', '\r\n'));
    await peer.typeAfter('blue.', '\n\nTheirs.');
    expect(s.disk()).toBe(DRAFT.replace('blue.', 'blue.\n\nTheirs.').replaceAll('\n', '\r\n'));
  });

  it('is saved through a clean buffer, and left unsaved in one that the writer has changed', async () => {
    const { s, peer } = await shared();
    const editor = await s.editor();
    await peer.typeAfter('blue.', ' Theirs');
    await peer.typeAfter('Theirs', '.');
    await expect.poll(() => s.disk()).toBe(THEIRS);
    editor.typeAfter('fell.', ' Mine.');
    await peer.typeAfter('end.', ' More.');
    await expect.poll(() => editor.screen).toBe(BOTH.replace('end.', 'end. More.'));
    expect([s.disk(), peer.text()]).toEqual([THEIRS, editor.screen]);
  });

  it('reaches a read-only editor by way of the disk', async () => {
    const { s, peer } = await shared();
    await s.editor('DRAFT.md', { readOnly: true });
    await peer.typeAfter('blue.', ' Theirs.');
    await expect.poll(() => [s.disk(), peer.text()]).toEqual([THEIRS, THEIRS]);
  });

  it('outlives Revert File and Don’t Save', async () => {
    const { s, peer, editor } = await bothTyped();
    editor.reload();
    await expect.poll(() => s.disk()).toBe(BOTH);
    editor.reload();
    expect([editor.screen, await s.live(), peer.text()]).toEqual([BOTH, BOTH, BOTH]);
  });

  it('outlives a save by another program that never saw it', async () => {
    const { s, peer, editor } = await bothTyped();
    s.write(DRAFT.replace('The end', 'Fin'));
    editor.reload();
    const all = BOTH.replace('The end', 'Fin');
    await expect.poll(() => [s.disk(), peer.text()]).toEqual([all, all]);
  });

  it('waits in the store while the file is read-only, through a restart', async () => {
    const { s, peer } = await shared();
    const problems = [];
    s.story.on((event) => event.type === 'problem' && problems.push(event.message));
    chmodSync(join(s.dir, 'DRAFT.md'), 0o444);
    await peer.typeAfter('blue.', ' Theirs.');
    await expect.poll(() => problems[0]).toMatch(/DRAFT\.md is read-only/);
    await s.story.close();
    chmodSync(join(s.dir, 'DRAFT.md'), 0o644);
    const again = await s.reopen();
    expect([await again.live(), again.disk()]).toEqual([THEIRS, THEIRS]);
  });

  it('wins over a file that changed before it was written, which is kept', async () => {
    const { s } = await bothTyped();
    await s.story.close();
    s.write('Rewritten elsewhere.\n');
    const again = await s.reopen();
    expect(await again.live()).toBe(BOTH);
    const folder = join(s.dir, '.loreloom', 'unsaved');
    expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
      'Rewritten elsewhere.\n',
    ]);
  });

  it('is turned away from a file that is no longer the shared one', async () => {
    const { s, peer } = await shared();
    await s.owned.parts.documents.shared.share('DRAFT.md', undefined);
    expect([await peer.typeAfter('blue.', ' Theirs.'), s.disk()]).toEqual([false, DRAFT]);
  });
});

describe('a hot exit', () => {
  it('changes nothing, so an accepted suggestion stays accepted', async () => {
    const s = await storyOf(DRAFT);
    const editor = await s.editor();
    editor.typeAfter('fell.', ' Mine.');
    await s.call('accept', { ids: [(await s.propose(replace('blue', 'grey'))).id] });
    const state = Y.encodeStateAsUpdate((await s.document()).doc.getText('text').doc);
    const { again } = await afterHotExit(s, editor.screen);
    expect([await again.live(), again.disk(), await again.open()]).toEqual([editor.screen, DRAFT, []]);
    expect(Y.encodeStateVector((await again.document()).doc)).toEqual(Y.encodeStateVectorFromUpdate(state));
    expect(existsSync(join(s.dir, '.loreloom', 'unsaved'))).toBe(false);
  });

  it('with a backup that lags behind removes nobody’s words', async () => {
    const { s } = await bothTyped();
    const { again, editor } = await afterHotExit(s, DRAFT.replace('fell.', 'fell. Mi'));
    await expect.poll(async () => [editor.screen, await again.live()]).toEqual([BOTH, BOTH]);
  });

  it('keeps what arrived while the editor was closed, and what was typed on its return', async () => {
    const { s, peer } = await bothTyped();
    const between = await s.reopen();
    await coWriter(between, peer.doc).typeAfter('end.', ' Later.');
    const { again, editor } = await afterHotExit(between, BOTH.replace('# One', '# One Day'));
    const all = BOTH.replace('# One', '# One Day').replace('end.', 'end. Later.');
    await expect.poll(async () => [editor.screen, await again.live()]).toEqual([all, all]);
  });
});

describe('adopting the shared state', () => {
  it.each(['no buffer', 'an unsaved buffer'])('replaces the text once, with %s', async (kind) => {
    const s = await storyOf(DRAFT);
    const editor = kind === 'no buffer' ? undefined : await s.editor();
    editor?.typeAfter('fell.', ' Mine.');
    const [own, kept] = [await s.live(), []];
    const peer = coWriter(s);
    peer.doc.getText('text').insert(0, THEIRS);
    const state = Y.encodeStateAsUpdate(peer.doc);
    await s.owned.parts.documents.shared.adopt('DRAFT.md', 'id', state, (text) => kept.push(text));
    await expect.poll(() => editor?.screen ?? s.disk()).toBe(THEIRS);
    editor?.typeAfter('end.', '!');
    expect([kept, peer.text()]).toEqual([[own], await s.live()]);
    expect(await s.live()).toBe(editor ? THEIRS.replace('end.', 'end.!') : THEIRS);
  });
});

describe('renaming and deleting for a co-writer', () => {
  it('follows the file that was fetched again, not the state kept from its deletion', async () => {
    const { s, peer } = await shared();
    const { shared: files } = s.owned.parts.documents;
    await files.remove('DRAFT.md');
    peer.doc.getText('text').insert(DRAFT.indexOf('\n\nThe end'), ' Theirs.');
    await files.adopt('TWO.md', 'id', Y.encodeStateAsUpdate(peer.doc), () => {});
    renameSync(join(s.dir, 'TWO.md'), join(s.dir, 'DRAFT.md'));
    expect([await s.live(), peer.text()]).toEqual([THEIRS, THEIRS]);
  });

  it('keeps words that arrive between two renames', async () => {
    const { s, peer } = await shared();
    const { documents } = s.owned.parts;
    const before = Y.encodeStateVector(peer.doc);
    peer.doc.getText('text').insert(DRAFT.indexOf('\n\nThe end'), ' Theirs.');
    const stop = documents.on(({ type, document }) => {
      if (type !== 'loaded' || document.file !== 'TWO.md' || !document.sharedAs) return;
      stop();
      renameSync(join(s.dir, 'TWO.md'), join(s.dir, 'THREE.md'));
      Y.applyUpdate(document.doc, Y.encodeStateAsUpdate(peer.doc, before), PEER);
    });
    await s.document('THREE.md');
    await documents.shared.rename('DRAFT.md', 'TWO.md');
    expect([await s.live('THREE.md'), s.disk('THREE.md')]).toEqual([THEIRS, THEIRS]);
  });

  it('never replaces a file, nor takes one from under unsaved typing', async () => {
    const { s } = await bothTyped();
    const { shared: files } = s.owned.parts.documents;
    s.write('Other.\n', 'OTHER.md');
    await expect(files.rename('OTHER.md', 'DRAFT.md')).rejects.toThrow(/already a file DRAFT\.md/);
    await expect(files.remove('DRAFT.md')).rejects.toThrow(/unsaved here/);
    expect([s.disk(), s.disk('OTHER.md')]).toEqual([DRAFT, 'Other.\n']);
  });
});

describe('typing, saving and reverting while a co-writer types', () => {
  const step = fc.tuple(
    fc.constantFrom('type', 'type', 'peer', 'peer', 'save', 'reload', 'deliver', 'deliver', 'tick'),
    fc.constantFrom('fell.', 'blue.', 'end.'),
  );

  it('ends with every word once, everywhere', async () => {
    const property = fc.asyncProperty(fc.array(step, { minLength: 5, maxLength: 25 }), async (steps) => {
      const { s, peer } = await shared();
      const editor = await s.editor('DRAFT.md', { slow: true });
      const [words, arriving] = [[], []];
      for (const [n, [action, place]] of steps.entries()) {
        const word = ` ${String.fromCharCode(0x4e00 + n)}`;
        if (action === 'type' || action === 'peer') words.push(word.trim());
        if (action === 'type') editor.typeAfter(place, word);
        else if (action === 'peer') arriving.push(peer.typeAfter(place, word));
        else if (action === 'deliver') editor.deliver();
        else if (action === 'tick') await Promise.race([Promise.all(arriving), tick()]);
        else if (action === 'reload') editor.reload();
        else {
          // An editor tells its extensions before it saves, and never saves over a file that it has yet to reload.
          editor.deliver();
          if (editor.isCurrent) editor.save();
        }
        await tick();
      }
      const settled = () => {
        editor.deliver();
        if (!editor.isDirty && !editor.isCurrent) editor.reload();
        return [editor.screen, peer.text()].map((text) => text.match(/\p{sc=Han}/gu)?.sort() ?? []);
      };
      await expect.poll(settled, { interval: 5, timeout: 8000 }).toEqual([words, words]);
      expect(editor.screen).toBe(peer.text());
      await s.story.close();
    });
    await fc.assert(property, {
      seed: 5,
      numRuns: Number(process.env.LORELOOM_RUNS ?? 25),
      endOnFailure: true,
    });
  });
});

it.each([
  ['a b c', 'a b c d', 'x a b c', 'x a b c d'],
  ['a b c', 'a b c d', 'a b c d', 'a b c d'],
  ['one two three four', 'one four', 'one two new three four', 'one new four'],
])('merges the change from "%s" to "%s" into "%s"', (base, changed, other, merged) => {
  expect(mergeChanges(base, changed, other)).toBe(merged);
});

describe('a shared file that another program renames', () => {
  const OTHER = '# Two\n\nSnow came.\n\nNobody left.\n';
  const rename = (s, from, to) => renameSync(join(s.dir, from), join(s.dir, to));

  it('keeps its state when it swaps names with another', async () => {
    const { s } = await shared();
    const { documents } = s.owned.parts;
    s.write(OTHER, 'OUTLINE.md');
    await documents.shared.share('OUTLINE.md', 'other');
    rename(s, 'DRAFT.md', 'THEMES.md');
    rename(s, 'OUTLINE.md', 'DRAFT.md');
    rename(s, 'THEMES.md', 'OUTLINE.md');
    expect([await s.live(), await s.live('OUTLINE.md')]).toEqual([OTHER, DRAFT]);
    expect(Object.fromEntries(documents.shared.all())).toEqual({ 'DRAFT.md': 'other', 'OUTLINE.md': 'id' });
  });

  it('is not confused with a file that is merely rewritten', async () => {
    const { s, peer } = await shared();
    s.write(OTHER);
    expect([await s.live(), peer.text()]).toEqual([OTHER, OTHER]);
  });

  it('keeps the co-writer’s words that were on their way to the disk', async () => {
    const { s, peer } = await shared();
    await s.document('OUTLINE.md');
    const stop = s.owned.parts.documents.on(({ type }) => {
      if (type !== 'text') return;
      stop();
      rename(s, 'DRAFT.md', 'OUTLINE.md');
    });
    await peer.typeAfter('blue.', ' Theirs.');
    expect([await s.live('OUTLINE.md'), s.disk('OUTLINE.md'), peer.text()]).toEqual([THEIRS, THEIRS, THEIRS]);
  });
});

it('keeps typing that is saved and closed while a co-writer’s change is on its way to the editor', async () => {
  const { s, peer } = await shared();
  const editor = await s.editor('DRAFT.md', { slow: true });
  await peer.typeAfter('blue.', ' Theirs.');
  editor.typeAfter('fell.', ' Mine.');
  editor.save();
  editor.close();
  editor.deliver();
  expect([await s.live(), s.disk(), peer.text()]).toEqual([BOTH, BOTH, BOTH]);
});
