import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { replace } from '../support/story';
import { meet, named, peersOf, post, send } from './peers';

const DRAFT = '# One\n\nThe old door was blue and shut. Rain fell. Nobody came at noon.\n\nSnow fell.\n';
const [BEFORE, AFTER] = [
  'blue and shut. Rain fell. Nobody came at noon',
  'deep amber and shut. Rain fell. Nobody came at dusk',
];
const FIRST = DRAFT.replace('blue', 'deep amber');
const BOTH = DRAFT.replace(BEFORE, AFTER);

async function suggested(count = 2, edit = replace('blue', 'deep amber')) {
  const peers = await peersOf(count, { 'DRAFT.md': DRAFT });
  const { id } = await peers[0].propose(edit);
  await meet(peers);
  const [ann, ben, cy] = peers;
  return { peers, ann, ben, cy, id };
}

describe('a suggestion that several people decide on at once', () => {
  it('reaches every peer, who hears of it and still lists it after a restart', async () => {
    const { ben, id } = await suggested();
    expect(ben.events).toContainEqual({ type: 'suggestions' });
    expect(await (await ben.reopen()).open()).toMatchObject([{ id, state: 'pending' }]);
  });

  it('is applied once, and the disk never shows it twice', async () => {
    const { peers, ann, ben, cy, id } = await suggested(3);
    for (const peer of peers) await peer.accept(id);
    await send(ben, ann);
    await send(ann, cy);
    expect([ann.disk(), cy.disk()]).toEqual([FIRST, FIRST]);
    expect(await meet(peers)).toBe(FIRST);
    expect(await ann.open()).toEqual([]);
  });

  it('is applied once when the merge is the first thing after a restart', async () => {
    const { peers, ann, ben, id } = await suggested();
    for (const peer of peers) await peer.accept(id);
    await ben.story.close();
    const again = await named('Ben', ben.dir);
    await send(ann, again);
    expect(again.disk()).toBe(FIRST);
  });

  it('is applied once when one takes a hunk and the other the whole', async () => {
    const { peers, ann, ben, id } = await suggested(2, replace(BEFORE, AFTER));
    await ann.accept(id, { hunk: 1 });
    await ben.accept(id);
    expect(await meet(peers)).toBe(BOTH);
    expect(await ann.open()).toEqual([]);
  });

  it('keeps its third hunk open when two people take the other two', async () => {
    const { peers, ann, ben, id } = await suggested(2, replace(BEFORE, AFTER.replace('Rain', 'Hail')));
    await ann.accept(id, { hunk: 1 });
    await ben.accept(id, { hunk: 3 });
    expect(await meet(peers)).toBe(BOTH);
    expect(await ann.open()).toMatchObject([{ state: 'pending', hunks: [{ id: 2, after: 'Hail' }] }]);
    await ben.accept(id);
    expect(await meet(peers)).toBe(BOTH.replace('Rain', 'Hail'));
  });

  it('stays accepted against a reject, even when the reject is undone', async () => {
    const { peers, ann, ben, id } = await suggested();
    await ann.accept(id);
    await ben.reject(id);
    expect(await meet(peers)).toBe(FIRST);
    await ben.call('undo');
    expect(await meet(peers)).toBe(FIRST);
    expect(await ann.open()).toEqual([]);
  });

  it('is open again if one of them undid it, and can then be accepted once more by both', async () => {
    const { peers, ann, ben, id } = await suggested();
    await ann.accept(id);
    await ann.call('undo');
    await ben.accept(id);
    expect(await meet(peers)).toBe(DRAFT);
    for (const peer of peers) await peer.accept(id);
    expect(await meet(peers)).toBe(FIRST);
  });

  it('is not undone by one of two who accepted it, nor by someone who did not', async () => {
    const { peers, ann, ben, cy, id } = await suggested(3);
    for (const peer of [ann, ben]) await peer.accept(id);
    await meet(peers);
    await expect(cy.call('undo')).rejects.toMatchObject({ code: 'not_found' });
    await expect(ann.call('undo')).rejects.toThrow('Ben accepted it too');
    await expect(ben.call('undo')).rejects.toThrow('Ann accepted it too');
    expect(await meet(peers)).toBe(FIRST);
  });

  it.each([
    [undefined, 'pale blue', ['pale blue']],
    ['green', 'green', ['green']],
    ['green', 'teal', ['green teal', 'teal green']],
  ])('keeps own words when edited to %s and to %s', async (first, second, results) => {
    const { peers, ann, ben, id } = await suggested();
    await ann.accept(id, { text: first });
    await ben.accept(id, { text: second });
    expect(results.map((words) => DRAFT.replace('blue', words))).toContain(await meet(peers));
  });

  it.each([0, 1])('keeps in its place what peer %i typed inside it', async (typist) => {
    const { peers, id } = await suggested();
    for (const [at, peer] of peers.entries()) (await peer.document()).doc.clientID = 1000 + at;
    const editor = await peers[typist].editor();
    for (const peer of peers) await peer.accept(id);
    editor.overtype('ep am', 'ad, warm am');
    expect(await meet(peers)).toBe(FIRST.replace('deep', 'dead, warm'));
    await expect.poll(() => editor.screen).toBe(FIRST.replace('deep', 'dead, warm'));
  });

  it('is not reopened when a co-writer’s accept brings the old text back', async () => {
    const { peers, ann, ben, id } = await suggested();
    await ann.accept(id);
    await meet(peers);
    await ben.accept((await ben.propose(replace('deep amber', 'blue'))).id);
    await meet(peers);
    await ann.parts.review.followText('DRAFT.md');
    expect(await ann.open()).toEqual([]);
  });

  it('is shown once and applied once when two peers proposed it separately', async () => {
    const peers = await peersOf(2, { 'DRAFT.md': DRAFT });
    const edit = { op: 'insertAfter', find: 'Snow fell.', markdown: 'Then it stopped.' };
    for (const peer of peers) await peer.propose(edit);
    await meet(peers);
    expect(await peers[0].open()).toHaveLength(1);
    await peers[1].call('accept', { all: true });
    expect(await meet(peers)).toBe(`${DRAFT}\nThen it stopped.\n`);
    expect(await peers[0].open()).toEqual([]);
  });

  it(
    'ends the same for all, with each change once at most, whatever the order',
    { timeout: 600_000 },
    async () => {
      const who = fc.nat(2);
      const step = fc.oneof(
        { weight: 3, arbitrary: fc.record({ accept: who, hunk: fc.constantFrom(undefined, 1, 2) }) },
        fc.record({ edit: who }),
        fc.record({ reject: who }),
        { weight: 2, arbitrary: fc.record({ undo: who }) },
        { weight: 2, arbitrary: fc.record({ post: who }) },
        { weight: 2, arbitrary: fc.record({ letter: fc.nat(), to: who }) },
      );
      const property = fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 14 }), async (steps) => {
        const { peers, id } = await suggested(3, replace(`old door was ${BEFORE}`, `new door was ${AFTER}`));
        const letters = [];
        const own = peers.map(() => []);
        const tried = (work) =>
          work.then(
            () => true,
            (error) => void expect(['stale', 'not_found']).toContain(error.code),
          );
        for (const [at, each] of steps.entries()) {
          if ('accept' in each) await tried(peers[each.accept].accept(id, { hunk: each.hunk }));
          if ('reject' in each) await tried(peers[each.reject].reject(id));
          if ('edit' in each && (await tried(peers[each.edit].accept(id, { hunk: 1, text: `own${at}x` }))))
            own[each.edit].push(`own${at}x`);
          if ('undo' in each && (await tried(peers[each.undo].call('undo')))) {
            const text = await peers[each.undo].live();
            own[each.undo] = own[each.undo].filter((word) => text.includes(word));
          }
          if ('post' in each) letters.push(await post(peers[each.post]));
          if ('letter' in each) await letters[each.letter % letters.length]?.(peers[each.to]);
        }
        const text = await meet(peers);
        for (const word of own.flat()) expect(text.split(word)).toHaveLength(2);
        const rest = text.replace(/own\d+x/g, '').replace(/ +/g, ' ');
        const either = `(old door was blue |new door was deep amber )${own.flat().length > 0 ? '?' : ''}`;
        expect(rest).toMatch(
          new RegExp(`^${DRAFT.replace('old door was blue ', either).replace('noon', '(noon|dusk)')}$`),
        );
        for (const peer of peers) await peer.story.close();
      });
      await fc.assert(property, {
        seed: 5,
        numRuns: Number(process.env.LORELOOM_MERGE_RUNS ?? 8),
        endOnFailure: true,
      });
    },
  );
});

describe('lore entries accepted apart', () => {
  const TYPES = { Ada: 'character', Bo: 'character', Mill: 'place', Ford: 'place', Key: 'item' };
  const entryOf = (name) => ({
    reason: name,
    keys: [`name:${name}`],
    group: TYPES[name],
    markdown: `### ${name}\n\nAbout ${name}.`,
  });

  /** Each peer proposes and accepts its own list. Gives the entries under each heading. */
  async function merged(lists, lore = undefined, order = lists.map((_, at) => at)) {
    const peers = await peersOf(lists.length, { 'DRAFT.md': DRAFT, ...(lore && { 'LORE.md': lore }) });
    for (const [at, peer] of peers.entries()) {
      (await peer.document('LORE.md')).doc.clientID = 1000 + order[at];
      await peer.parts.review.propose('Archivist', new Map([['LORE.md', lists[at].map(entryOf)]]));
      await peer.call('accept', { all: true });
    }
    const text = await meet(peers, 'LORE.md');
    expect(await peers[0].open()).toEqual([]);
    const entries = (await peers[0].call('lore')).entries.map(({ name, type }) => `${name} ${type}`);
    const names = [...new Set(lists.flat())];
    expect(entries.filter((entry) => !entry.startsWith('Old')).sort()).toEqual(
      names.map((name) => `${name} ${TYPES[name]}`).sort(),
    );
    for (const name of names) expect(text.split(`\n\n### ${name}\n\nAbout ${name}.\n`)).toHaveLength(2);
    const headings = text.match(/^#.*/gm);
    expect(headings).toEqual([...new Set(headings)]);
    expect(text).not.toMatch(/\n\n\n|^\n|\n\n$/);
    for (const peer of peers) await peer.story.close();
    return text;
  }

  it('make one LORE.md with one heading', async () => {
    expect(await merged([['Ada'], ['Bo']])).toBe(
      '# Lore\n\n## Characters\n\n### Ada\n\nAbout Ada.\n\n### Bo\n\nAbout Bo.\n',
    );
  });

  it('each end under their own group, once', { timeout: 600_000 }, async () => {
    const list = fc.shuffledSubarray(Object.keys(TYPES), { minLength: 1 });
    const lore = fc.constantFrom(undefined, '# Lore\n', '# Lore\n\n## Characters\n\n### Old\n\nHere.\n');
    const property = fc.asyncProperty(
      fc.array(list, { minLength: 2, maxLength: 3 }),
      lore,
      fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
      async (...input) => void (await merged(...input)),
    );
    await fc.assert(property, {
      seed: 5,
      numRuns: Number(process.env.LORELOOM_MERGE_RUNS ?? 6),
      endOnFailure: true,
    });
  });

  it('are shown once and applied once when each peer’s Archivist found them', async () => {
    const draft = '# One\n\nThen Elena said no. “Wait,” said Elena. He looked at Elena again.\n';
    const peers = await peersOf(2, { 'DRAFT.md': draft });
    for (const peer of peers) await peer.call('scan');
    await meet(peers);
    const open = await peers[0].open();
    expect(open.map(({ subject }) => subject.name)).toEqual(['Elena']);
    for (const peer of peers) await peer.call('scan');
    await meet(peers);
    for (const peer of peers) await peer.accept(open[0].id);
    expect((await meet(peers, 'LORE.md')).match(/^#.*/gm)).toEqual(['# Lore', '## Characters', '### Elena']);
    expect(await peers[1].open()).toEqual([]);
  });

  it('keep their heading when the one who added it undoes their own entry', async () => {
    const peers = await peersOf(2, { 'DRAFT.md': DRAFT, 'LORE.md': '# Lore\n' });
    for (const [at, name] of ['Ada', 'Bo'].entries()) {
      await peers[at].parts.review.propose('Archivist', new Map([['LORE.md', [entryOf(name)]]]));
      await peers[at].call('accept', { all: true });
      await meet(peers);
    }
    await peers[0].call('undo');
    expect(await meet(peers, 'LORE.md')).toBe('# Lore\n\n## Characters\n\n### Bo\n\nAbout Bo.\n');
  });
});

describe('a peer who may not write', () => {
  it('cannot accept, undo or reject for others, can withdraw their own, and leaves the repair to writers', async () => {
    const { ann, ben, cy, id } = await suggested(3);
    cy.parts.review.person.role = 'suggest';
    for (const refused of [() => cy.accept(id), () => cy.reject(id), () => cy.call('undo')]) {
      await expect(refused()).rejects.toMatchObject({
        code: 'forbidden',
        message: expect.stringContaining('invited'),
      });
    }
    await cy.reject((await cy.propose(replace('Snow', 'Sleet'))).id);
    expect(await cy.open()).toMatchObject([{ id }]);

    for (const peer of [ann, ben]) await peer.accept(id);
    for (const peer of [ann, ben]) await send(peer, cy);
    expect((await cy.live()).match(/deep/g)).toHaveLength(2);
    expect(await meet([ann, ben, cy])).toBe(FIRST);
    cy.parts.review.person.role = 'read';
    await expect(cy.propose(replace('Snow', 'Hail'))).rejects.toMatchObject({ code: 'forbidden' });
  });
});

describe('what a peer puts beside the text', () => {
  it('is passed over when it is malformed', async () => {
    const { peers, ann, ben, id } = await suggested();
    const { doc } = await ben.document();
    const records = doc.getMap('suggestions');
    const good = records.get(id);
    const altered = (name, change) => {
      const record = { ...structuredClone(good), id: name };
      change(record, record.body.passages[0]);
      records.set(name, record);
    };
    for (const [at, junk] of [null, 7, 'x', [], {}].entries()) {
      for (const map of ['suggestions', 'claims', 'credits', 'verdicts'])
        doc.getMap(map).set(`junk${at}`, junk);
    }
    altered('a', (_, { hunks }) => (hunks[0].to = 500));
    altered('b', (_, { hunks }) => hunks.push(hunks[0]));
    altered('c', (_, passage) => (passage.snap = 'lineEnd'));
    altered('d', (_, { anchor }) => (anchor.start = { tname: 'claims' }));
    altered('e', (record) => (record.id = id));
    altered('f', (record) => (record.body = { kind: 'addition', group: 'place', markdown: 'No heading' }));
    altered('g', (record, { hunks }) => {
      record.evidence = [{ file: '../elsewhere.md', quote: 'x' }];
      hunks[0].key = 'other';
    });
    await meet(peers);
    expect((await ann.open()).map((each) => each.id).sort()).toEqual(['f', 'g', id]);
    expect(await ann.call('accept', { all: true })).toMatchObject({ accepted: [id] });
    expect(ann.disk()).toBe(FIRST);
  });

  it('cannot change a suggestion between its being listed and accepted', async () => {
    const { ann, ben, id } = await suggested();
    const records = (await ben.document()).doc.getMap('suggestions');
    const record = structuredClone(records.get(id));
    record.body.passages[0].hunks[0].insert = 'pink';
    records.set(id, record);
    await send(ben, ann);
    const again = await ann.reopen();
    await expect(again.call('accept', { ids: [id] })).rejects.toThrow('altered since you last saw it');
    expect(await again.open()).toMatchObject([{ hunks: [{ after: 'pink' }] }]);
    await again.call('accept', { ids: [id] });
    expect(again.disk()).toBe(DRAFT.replace('blue', 'pink'));
  });
});
