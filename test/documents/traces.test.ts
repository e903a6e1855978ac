import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import * as Y from 'yjs';
import { Replica } from '../../src/documents/replica';
import { corpusSuite } from '../support/requirements';
import { sized } from '../support/size';
import { storyOf } from '../support/story';

/** Traces count code points. These ones hold nothing outside the first plane, so that equals UTF-16 units. */
function readTrace(corpus, name) {
  const trace = JSON.parse(gunzipSync(readFileSync(join(corpus, 'traces', `${name}.json.gz`))).toString());
  const inserted = trace.txns.flatMap(({ patches }) => patches.map((patch) => patch[2])).join('');
  expect(inserted).not.toMatch(/[\ud800-\udfff]/);
  return trace;
}

const spliceOf = ([from, deleted, insert]) => ({ from, to: from + deleted, insert });

/** Keys pressed in a row as one change. Each change walks the text's whole past, so 137,000 would take minutes. */
function inRuns(splices) {
  const runs = [];
  for (const { from, to, insert } of splices) {
    const last = runs.at(-1);
    if (last && to === last.from + last.insert.length) {
      last.insert = last.insert.slice(0, Math.max(0, from - last.from)) + insert;
      last.from = Math.min(last.from, from);
    } else runs.push({ from, to, insert });
  }
  return runs;
}

/** A trace as it stood after `count` of its transactions. */
function beginningOf(trace, count) {
  if (count >= trace.txns.length) return trace;
  const txns = trace.txns.slice(0, count);
  const letters = [];
  for (const [from, deleted, insert] of txns.flatMap(({ patches }) => patches))
    letters.splice(from, deleted, ...insert);
  return { txns, endContent: letters.join('') };
}

corpusSuite('recorded typing', (corpus) => {
  it(
    'seph-blog1 replays through an attached buffer, into the store and back',
    { timeout: 300_000 },
    async () => {
      const { txns, endContent } = beginningOf(readTrace(corpus, 'seph-blog1'), sized(30_000, Infinity));
      const s = await storyOf('');
      const reports = (await s.document()).attach({
        text: () => '',
        isDirty: () => true,
        isSaving: () => false,
      });
      for (const run of inRuns(txns.flatMap(({ patches }) => patches.map(spliceOf)))) reports.changed([run]);
      expect(await s.live()).toBe(endContent);

      s.write(endContent);
      const state = Y.encodeStateVector((await s.document()).doc);
      const reopened = await (await s.reopen()).document();
      expect(reopened.text).toBe(endContent);
      expect(Y.encodeStateVector(reopened.doc)).toEqual(state);
    },
  );

  // Each typist has a replica that has seen just the transaction's ancestors. All merge into the live document.
  it.each(['friendsforever', 'clownschool'])('%s replays with its typists out of step', async (name) => {
    const { txns, endContent, numAgents } = readTrace(corpus, name);
    const s = await storyOf('');
    const { doc } = await s.document();
    const typists = Array.from({ length: numAgents }, (_, agent) => {
      const own = new Y.Doc();
      const replica = new Replica(own);
      // Yjs orders insertions that meet by client id, which is random. The traces order them by typist.
      replica.doc.clientID = agent + 1;
      return { own, replica, seen: new Set() };
    });
    const updates = [];

    txns.forEach(({ agent, parents, patches }, number) => {
      const { own, replica, seen } = typists[agent];
      const missing = [];
      for (const stack = [...parents]; stack.length > 0;) {
        const ancestor = stack.pop();
        if (seen.has(ancestor)) continue;
        seen.add(ancestor);
        missing.push(ancestor);
        stack.push(...txns[ancestor].parents);
      }
      for (const ancestor of missing.sort((a, b) => a - b))
        for (const u of updates[ancestor]) Y.applyUpdate(own, u);
      replica.advance(replica.backlog);

      const made = (updates[number] = []);
      const collect = (update) => made.push(update);
      own.on('update', collect);
      for (const patch of patches) replica.type([spliceOf(patch)]);
      own.off('update', collect);
      seen.add(number);
      for (const update of made) Y.applyUpdate(doc, update, { kind: 'peer' });
    });
    s.write(endContent);
    expect(doc.getText('text').toString()).toBe(endContent);
  });
});
