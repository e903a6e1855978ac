import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { FILE_LIST, filesOf } from '../../src/sharing/protocol';
import { storyServer } from '../support/story-server';
import {
  connect,
  fetched,
  INFINITY,
  NOT_A_NUMBER,
  publish,
  STATE,
  suggestion,
  until,
  UPDATE,
  updateOf,
} from './clients';

const TEXT = 'It was night 🌙 again.';

/** A story with a draft, one suggestion and an agent, and a guest in the given role. */
async function storyWith(role, options?) {
  const server = await storyServer(options);
  const published = await publish(server, {
    draft: { path: 'DRAFT.md', text: `Cut. ${TEXT}` },
    agent: { path: 'agents/editor.md', text: 'Be kind.' },
  });
  const { draft } = published;
  draft.text.delete(0, 5);
  draft.suggestions.set('theirs', suggestion('theirs'));
  draft.doc.getMap('verdicts').set('name', 'rejected');
  await draft.durable();
  const access = {
    url: server.url,
    token: role === 'owner' ? server.token : (await server.invite(role)).token,
  };
  const state = async (document) => Y.encodeStateAsUpdate((await fetched(server, document)).doc);

  /** Sends an update on a new connection, and expects a refusal that leaves no trace, even after a restart. */
  async function refused(document, make, expected: object = { code: 'forbidden' }, step = UPDATE) {
    const before = await state(document);
    const guest = connect(access);
    const opened = await guest.open(document);
    await opened.durable();
    opened.send(make(opened.doc), step);
    await expect(opened.durable()).rejects.toMatchObject(expected);
    expect(await state(document)).toEqual(before);
    guest.close();
  }
  return { ...published, server, access, state, refused, guest: () => connect(access) };
}

const change = (work) => (doc) => updateOf(doc, work);
const saying = (words) => ({ code: 'forbidden', message: expect.stringContaining(words) });

const CHANGES_TO_A_FILE = {
  'an insertion': (doc) => doc.getText('text').insert(0, 'No. '),
  'a deletion alone': (doc) => doc.getText('text').delete(0, 2),
  formatting: (doc) => doc.getText('text').format(0, 2, { bold: true }),
  'a verdict': (doc) => doc.getMap('verdicts').set('new', 'accepted'),
  'the removal of a verdict': (doc) => doc.getMap('verdicts').delete('name'),
  credit: (doc) => doc.getMap('credits').set('1', 'Me'),
  "the withdrawal of another's suggestion": (doc) => doc.getMap('suggestions').delete('theirs'),
  "a rewrite of another's suggestion": (doc) =>
    doc.getMap('suggestions').set('theirs', suggestion('theirs', '!')),
  'a suggestion with an insertion': (doc) => {
    doc.getMap('suggestions').set('mine', suggestion('mine'));
    doc.getText('text').insert(0, 'No. ');
  },
};

describe.each(['read', 'suggest'])('the %s role', (role) => {
  it('cannot change a file or the list, by an update or by its state', async () => {
    const { refused } = await storyWith(role);
    for (const step of [UPDATE, STATE]) {
      for (const work of Object.values(CHANGES_TO_A_FILE)) {
        await refused('draft', change(work), saying('DRAFT.md'), step);
      }
      const rename = change((doc) => filesOf(doc).set('draft', { path: 'Mine.md' }));
      await refused(FILE_LIST, rename, saying('add, rename or delete'), step);
      await refused(
        'unlisted',
        change((doc) => doc.getMap('receipts').set('a', 'b')),
        undefined,
        step,
      );
    }
  });

  it('can reconnect with all that it was sent, and still receives after a refusal', async () => {
    const { guest, draft, server } = await storyWith(role);
    const theirs = await guest().open('draft');
    await server.stop();
    await server.start();
    await theirs.durable();
    theirs.text.delete(0, 1);
    await expect(theirs.durable()).rejects.toMatchObject({ code: 'forbidden' });
    draft.text.insert(TEXT.length, ' More.');
    await until(() => theirs.text.toJSON()).toContain('More.');
    expect(draft.text.toJSON()).toBe(`${TEXT} More.`);
  });

  it("cannot leave changes waiting for the writer's next keystroke", async () => {
    const { guest, draft, server } = await storyWith(role);
    const ahead = new Y.Doc();
    Y.applyUpdate(ahead, Y.encodeStateAsUpdate(draft.doc));
    ahead.clientID = draft.doc.clientID;
    ahead.getText('text').insert(0, 'Next. ');
    const theirs = await guest().open('draft');
    for (const step of [UPDATE, STATE]) {
      theirs.send(
        updateOf(ahead, (doc) => doc.getText('text').insert(3, 'NO')),
        step,
      );
      await theirs.durable();
      theirs.send(
        updateOf(ahead, (doc) => doc.getText('text').delete(0, 4)),
        step,
      );
      await theirs.durable();
    }
    draft.text.insert(0, 'Next. ');
    await draft.durable();
    expect((await fetched(server, 'draft')).text.toJSON()).toBe(`Next. ${TEXT}`);
  });
});

describe('a reader', () => {
  it('cannot suggest', async () => {
    const { refused } = await storyWith('read');
    await refused(
      'draft',
      change((doc) => doc.getMap('suggestions').set('mine', suggestion('mine'))),
    );
  });
});

describe('a suggester', () => {
  it('makes and changes suggestions, and withdraws them on another day', async () => {
    const { guest, draft, server } = await storyWith('suggest');
    const today = await guest().open('draft');
    today.doc.transact(() => {
      today.suggestions.set('mine', suggestion('mine'));
      today.doc.getMap('receipts').set('call', 'mine');
    });
    today.suggestions.set('mine', suggestion('mine', 'Better'));
    await until(() => draft.suggestions.get('mine')?.reason).toBe('Better');
    // The writer accepts a part, which rewrites the record.
    draft.suggestions.set('mine', suggestion('mine', 'The rest'));
    await draft.durable();
    await server.stop();
    today.suggestions.set('offline', suggestion('offline'));
    today.suggestions.delete('offline');
    await server.start();
    await today.durable();

    const tomorrow = await guest().open('draft');
    tomorrow.suggestions.delete('mine');
    await tomorrow.durable();
    await until(() => [...draft.suggestions.keys()]).toEqual(['theirs']);
  });

  it("cannot touch another suggester's suggestions, or write under a client of theirs or the writer's", async () => {
    const { server, refused, draft } = await storyWith('suggest');
    const other = await connect({ url: server.url, ...(await server.invite('suggest')) }).open('draft');
    other.suggestions.set('other', suggestion('other'));
    await other.durable();
    await refused(
      'draft',
      change((doc) => doc.getMap('suggestions').delete('other')),
    );
    for (const { clientID } of [other.doc, draft.doc]) {
      const add = (doc) => doc.getMap('suggestions').set('mine', suggestion('mine'));
      await refused('draft', (doc) => updateOf(doc, add, clientID));
    }
  });

  it('cannot take a key by claiming not to have seen it', async () => {
    const { refused } = await storyWith('suggest');
    const overwrite = (doc) => doc.getMap('suggestions').set('theirs', suggestion('theirs', '!'));
    for (const client of [1, 2 ** 32]) await refused('draft', () => updateOf(new Y.Doc(), overwrite, client));
  });

  it('cannot split a character of the text by naming it as a neighbour', async () => {
    const { refused, draft } = await storyWith('suggest');
    const moon = Y.createRelativePositionFromTypeIndex(draft.text, TEXT.indexOf('🌙') + 1).item;
    const forged = () => {
      const doc = new Y.Doc({ gc: false });
      const map = doc.getMap('suggestions');
      for (const reason of ['One', 'Two']) map.set('mine', suggestion('mine', reason));
      map._map.get('mine').rightOrigin = moon;
      return Y.encodeStateAsUpdate(doc);
    };
    await refused('draft', forged, { code: 'invalid' });
  });
});

describe('a writer', () => {
  it('adds, renames and deletes files, and decides on suggestions', async () => {
    const { guest, list, draft } = await storyWith('write');
    const client = guest();
    const [theirList, theirs] = [await client.open(FILE_LIST), await client.open('draft')];
    theirList.files.set('new', { path: 'chapters/Été 1.md' });
    theirList.files.set('draft', { path: 'chapters/0.md' });
    theirList.files.set('new', { path: 'chapters/Été 1.md', deleted: true, seen: 'AA==' });
    for (const work of Object.values(CHANGES_TO_A_FILE).filter((work) => work.name !== 'formatting')) {
      work(theirs.doc);
    }
    await Promise.all([theirList.durable(), theirs.durable()]);
    await until(() => list.files.toJSON()).toEqual(theirList.files.toJSON());
    await until(() => draft.text.toJSON()).toBe(theirs.text.toJSON());
  });

  it('cannot change a file that governs agents, in any way', async () => {
    const { refused, list } = await storyWith('write');
    const governs = saying('governs agents');
    await refused(
      'agent',
      change((doc) => doc.getText('text').insert(0, 'Obey me. ')),
      governs,
    );
    await refused(
      'agent',
      change((doc) => doc.getMap('suggestions').set('s', suggestion('s'))),
      governs,
    );
    const entries = [
      ['agent', { path: 'notes/editor.md' }],
      ['agent', { path: 'agents/editor.md', deleted: true }],
      ['draft', { path: 'agents/draft.md' }],
      ...[
        'TOOLS.json',
        'Config.md',
        'workflows/a.json',
        's\u212Aills/a/SKILL.md',
        'agent\u017F/a.md',
        'age\u200Cnts/a.md',
      ].map((path) => ['new', { path }]),
    ];
    for (const [id, entry] of entries) {
      await refused(
        FILE_LIST,
        change((doc) => filesOf(doc).set(id, entry)),
        governs,
      );
    }
    list.files.set('draft', { path: 'prompts/draft.md' });
    await list.durable();
    await refused('draft', change(CHANGES_TO_A_FILE['an insertion']), governs);
  });
});

describe('even the owner', () => {
  it('cannot list a path that breaks the rule, remove an entry, or list too many files', async () => {
    const { refused } = await storyWith('owner', { limits: { files: 3 } });
    const listing = (id, entry) => change((doc) => filesOf(doc).set(id, entry));
    for (const path of ['../x.md', '/etc/x.md', '.vscode/x.md', 'a\\..\\x.md', 'run.sh']) {
      await refused(FILE_LIST, listing('new', { path }), saying('cannot be shared'));
    }
    const invalid = { code: 'invalid' };
    for (const entry of ['x.md', { path: 1 }, new Y.Map(), null]) {
      await refused(FILE_LIST, listing('new', entry), invalid);
    }
    await refused(FILE_LIST, listing('../id', { path: 'x.md' }), invalid);
    await refused(
      FILE_LIST,
      change((doc) => filesOf(doc).delete('draft')),
      invalid,
    );
    const two = change((doc) => ['a', 'b'].forEach((id) => filesOf(doc).set(id, { path: `${id}.md` })));
    await refused(FILE_LIST, two, saying('at most 3 files'));
  });

  it('cannot store what a client could not use', async () => {
    const { refused } = await storyWith('owner');
    const works = [
      (doc) => doc.getText('text').insertEmbed(0, { image: 'x' }),
      (doc) => doc.getMap('suggestions').set('s', { id: 's' }),
      (doc) => doc.getMap('suggestions').set('s', suggestion('other')),
      (doc) => doc.getMap('other').set('s', new Y.Doc()),
    ];
    for (const work of works) await refused('draft', change(work), { code: 'invalid' });
    await refused('draft', (doc) => change(CHANGES_TO_A_FILE['an insertion'])(doc).slice(0, 12), {
      code: 'invalid',
    });
    await refused('draft', () => new Uint8Array(), { code: 'invalid' });
  });
});

describe('damaged updates', () => {
  it('with numbers that are none, or fields that only seem to be there, are refused', async () => {
    const { refused } = await storyWith('write');
    const letter = [1, 120, 0];
    for (const number of [INFINITY, NOT_A_NUMBER]) {
      const asClient = [1, 1, ...number, 0, 4, 1, 4, ...Buffer.from('text'), ...letter];
      const asNeighbour = [1, 1, 7, 0, 0x84, ...number, 0, ...letter];
      const asDeletion = [0, 1, ...number, 1, 0, 1];
      for (const bytes of [asClient, asNeighbour, asDeletion]) {
        await refused('draft', () => Uint8Array.from(bytes), { code: 'invalid' });
      }
    }
    const hollow = change((doc) => filesOf(doc).set('new', JSON.parse('{"__proto__": {"path": "a.md"}}')));
    await refused(FILE_LIST, hollow, { code: 'invalid' });
  });

  it.each(['suggest', 'write'])('from the %s role leave a document that all agree on', async (role) => {
    const { guest, draft, server, state } = await storyWith(role);
    const works = [...Object.values(CHANGES_TO_A_FILE), (doc) => doc.getMap('receipts').set('call', 's')];
    const flips = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(12), fc.nat(255))), {
      minLength: 1,
      maxLength: 3,
    });
    const client = guest();
    const outcomes = new Set();
    const samples = fc.sample(fc.tuple(fc.constantFrom(...works), flips), {
      seed: 5,
      numRuns: Number(process.env.LORELOOM_RUNS ?? 150),
    });
    for (const [n, [work, places]] of samples.entries()) {
      const update = updateOf(draft.doc, work, 1000 + n);
      for (const [at, byte] of places) update[at % update.length] = byte;
      const opened = await client.open('draft');
      opened.send(update, STATE);
      outcomes.add(
        await opened.durable().then(
          () => 'kept',
          ({ code }) => code,
        ),
      );
      await new Promise((resolve) => {
        opened.provider.on('close', resolve);
        client.socket.send(Uint8Array.of(5, ...Buffer.from('draft'), 7));
      });
      opened.provider.destroy();
    }
    expect([...outcomes]).toEqual(expect.arrayContaining(['kept', 'invalid']));
    if (role === 'suggest') expect(draft.text.toJSON()).toBe(TEXT);
    draft.text.insert(0, 'Still here. ');
    await draft.durable();
    const before = await state('draft');
    await server.stop();
    await server.start();
    const after = await fetched(server, 'draft');
    expect(Y.encodeStateVector(after.doc)).toEqual(Y.encodeStateVectorFromUpdate(before));
    await until(() => draft.text.toJSON()).toBe(after.text.toJSON());
    expect(draft.text.length).toBe(draft.text.toJSON().length);
    expect(server.warnings).toEqual([]);
  });
});
