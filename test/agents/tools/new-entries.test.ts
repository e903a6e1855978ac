import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { AgentProposal } from '../../../src/agents/story-access';
import { Documents } from '../../../src/documents/documents';
import { Store } from '../../../src/documents/store';
import { placeEntry } from '../../../src/lore/place-entry';
import { Review } from '../../../src/review/review';
import { agentAccess } from '../../../src/story/agent-access';
import { storyFolder } from '../../support/folders';

const LORE = '# Lore\n\n## Characters\n\n### Elena\n';
const ignore = () => undefined;

async function opened() {
  const root = storyFolder({ 'DRAFT.md': 'Rain.\n', 'LORE.md': LORE });
  const store = await Store.open(storyFolder({}));
  const documents = new Documents(root, store, {
    checkAccess: ignore,
    mayWriteFromStore: () => true,
    files: () => [],
    lasting: [],
    failed: ignore,
  });
  onTestFinished(async () => {
    await documents.close();
    store.close();
  });
  const review = new Review(documents, store, placeEntry, ignore);
  const propose = (receipt: string, names: string[], more: Partial<AgentProposal> = {}) =>
    agentAccess({ documents, review }).propose({
      author: 'lorekeeper',
      reason: 'New places',
      edits: [],
      evidence: [],
      entries: names.map((name) => ({
        file: 'LORE.md',
        name,
        group: 'Places',
        markdown: `### ${name}`,
        evidence: [{ file: 'DRAFT.md', quote: `At ${name}.` }],
      })),
      receipt,
      appliesTo: () => false,
      ...more,
    });
  return { review, propose, lore: () => readFileSync(join(root, 'LORE.md'), 'utf8') };
}

describe('an agent’s new entries', () => {
  it('are one suggestion each, and share a group that was missing', async () => {
    const { review, propose, lore } = await opened();
    const made = [...(await propose('a', ['Mill', 'Weir'])), ...(await propose('b', ['Oss']))];
    expect((await review.list()).map(({ evidence }) => evidence.map(({ quote }) => quote))).toEqual([
      ['At Mill.'],
      ['At Weir.'],
      ['At Oss.'],
    ]);
    for (const { id } of made.reverse()) await review.settle('accept', [id], {});
    expect(lore()).toBe(`${LORE}\n## Places\n\n### Oss\n\n### Weir\n\n### Mill\n`);
  });

  it('come once for a receipt, and not again while open or once rejected', async () => {
    const { review, propose } = await opened();
    const made = await propose('a', ['Mill', 'Weir']);
    expect(await propose('a', ['Mill', 'Weir'])).toEqual(made);
    await review.settle('reject', [made[0].id], {});
    expect((await propose('b', ['the mill', 'Weir', 'Oss'])).map(({ entry }) => entry)).toEqual(['Oss']);
  });

  it('stand or fall with the edits of their call', async () => {
    const { review, propose, lore } = await opened();
    const eyes = (name: string): Partial<AgentProposal> => ({
      edits: [{ op: 'setField', file: 'LORE.md', section: [name], key: 'Eyes', value: 'green' }],
      appliesTo: () => true,
    });
    await expect(propose('a', ['Mill'], eyes('Nobody'))).rejects.toMatchObject({ code: 'not_found' });
    expect(await review.list()).toEqual([]);
    await propose('b', ['Mill'], eyes('Elena'));
    expect(lore()).toBe(`${LORE}\n- Eyes: green\n\n## Places\n\n### Mill\n`);
  });
});
