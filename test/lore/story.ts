import {
  Archivist,
  type LoreProposal,
  type Survey,
  type SurveyInput,
} from '../../src/lore/archivist/archivist';
import { Book } from '../../src/lore/book';
import type { Entry, SourceFile } from '../../src/lore/entry';
import { placeEntry } from '../../src/lore/place-entry';
import { readLore } from '../../src/lore/read-lore';
import { applyEdits } from '../../src/markdown/apply-edits';
import { BlockIndex } from '../../src/markdown/block-index';
import { applySplices } from '../../src/markdown/splices';

export const source = (file: string, text: string): SourceFile => ({ file, index: BlockIndex.of(text) });

export const entriesOf = (lore: string): Entry[] => readLore({ bible: source('LORE.md', lore), notes: [] });

export function bookOf(draft: string, lore = ''): Book {
  const bible = source('LORE.md', lore);
  return new Book({
    manuscript: [source('DRAFT.md', draft)],
    lore: [bible],
    entries: readLore({ bible, notes: [] }),
  });
}

export function survey(
  draft: string | SourceFile[],
  input: Partial<SurveyInput> = {},
  archivist = new Archivist(),
): Promise<Survey> {
  return archivist.survey({
    manuscript: typeof draft === 'string' ? [source('DRAFT.md', draft)] : draft,
    entries: [],
    bibleFile: 'LORE.md',
    declined: new Set(),
    open: new Set(),
    ...input,
  });
}

export const reasons = ({ proposals }: Survey): string[] => proposals.map(({ reason }) => reason);

export const keysOf = ({ proposals }: Survey): Set<string> => new Set(proposals.flatMap(({ keys }) => keys));

export const markdownOf = (proposal: LoreProposal | undefined): string =>
  proposal && 'markdown' in proposal ? proposal.markdown : '';

export function addEntry(lore: string, group: string, markdown: string): string {
  const splice = placeEntry(BlockIndex.of(lore), { group, markdown });
  return splice ? applySplices(lore, [splice]) : lore;
}

/** The text of the lore file once every proposal is accepted. */
export function acceptAll(lore: string, { proposals }: Survey): string {
  return proposals.reduce(
    (text, proposal) =>
      'edits' in proposal
        ? applyEdits(text, proposal.edits)
        : addEntry(text, proposal.subject.type, proposal.markdown),
    lore,
  );
}

/** The entries that a first scan and accept-all leave. */
export async function loreFrom(draft: string): Promise<Entry[]> {
  return entriesOf(acceptAll('', await survey(draft)));
}

export function hardWrap(text: string, width: number): string {
  // A line may break only before a letter or quote, or the wrap could start a list or heading.
  const lineEnd = new RegExp(`(.{${width},}?) (?=[\\p{L}"“])`, 'gu');
  return text.replace(/^[\p{L}"“_].*$/gmu, (line) => line.replace(lineEnd, '$1\n'));
}
