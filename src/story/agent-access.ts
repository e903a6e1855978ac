import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readableBook, unlessBroken } from '../agents/context/readable-book';
import type { AgentProposal, StoryAccess, StoryFile } from '../agents/story-access';
import { nameWithin, realPathOf, spellingOnDisk } from '../documents/paths';
import { LoreloomError } from '../errors';
import { planAroundWithheld } from '../knowledge/context/blind';
import { KeptSummaries } from '../knowledge/context/kept-summaries';
import { nameKey } from '../lore/names';
import type { Proposal } from '../review/proposals';
import type { Review } from '../review/review';
import type { Planner } from '../review/rewrite';
import { checkAgentRead, checkAgentWrite, editsByFile, markdownFile } from './access';
import type { StoryParts } from './command-table';
import { governsAgents, isHidden, isMarkdown, layoutOf, otherFilesOf, roleOf } from './layout';
import { snapshot } from './sources';

/** Accepting a suggestion creates these. */
const MAY_BE_NEW = /^(?:lore|memory)\.md$/i;

/** The story as model agents reach it, within the limits of the folder. */
export function agentAccess({
  documents,
  review,
  store,
  books,
  knowledge,
}: Pick<StoryParts, 'documents' | 'review' | 'store' | 'books' | 'knowledge'>): StoryAccess {
  const { root } = documents;
  const open = async (file: string) => {
    checkAgentRead(root, file);
    return documents.open(file);
  };
  const writable = (given: string | undefined) => {
    const file = markdownFile(root, given, MAY_BE_NEW);
    checkAgentWrite(root, file);
    // A link is held to the rules of the file it leads to, unless it is the story's own name for that file.
    return roleOf(root, file) ? file : (nameWithin(root, realPathOf(join(root, file))) ?? file);
  };

  const access: StoryAccess = {
    files: () => readableFiles(root),
    read: async (given) => snapshot(await open(markdownFile(root, given))),
    async readOptional(given) {
      const file = spellingOnDisk(root, given);
      if (!existsSync(join(root, file))) return undefined;
      return snapshot(await open(file));
    },
    writable,
    propose(proposal) {
      // The writer allowed the name, and may not know where a link of that name leads.
      const appliesTo = (file: string) =>
        proposal.appliesTo(file) && realPathOf(join(root, file)) === join(root, file);
      return propose(review, { ...proposal, appliesTo }, proposalsByFile(proposal, writable));
    },
    async book() {
      const book = await unlessBroken(books.read());
      const isOpen = book && [...book.manuscript, ...book.lore].every(({ file }) => isInReach(root, file));
      return isOpen ? book : readableBook(access);
    },
    summaries: new KeptSummaries(store),
    search: async (query) => (await knowledge.search(query)).filter(({ file }) => isInReach(root, file)),
    fields: async (scope) => (await unlessBroken(knowledge.fields(scope))) ?? [],
    admits: (filter) => knowledge.admits(filter),
    withheld: () => [],
  };
  return access;
}

function isInReach(root: string, file: string): boolean {
  const target = nameWithin(root, realPathOf(join(root, file)));
  return target !== undefined && !isHidden(target);
}

function readableFiles(root: string): StoryFile[] {
  const { manuscript, bible, notes } = layoutOf(root);
  const isReadable = (file: string) =>
    isMarkdown(file) && isInReach(root, file) && existsSync(join(root, file));
  return [...manuscript, bible, ...notes, ...otherFilesOf(root)]
    .filter(isReadable)
    .map((file) => ({ file, role: roleOf(root, file) ?? (governsAgents(file) ? 'guidance' : 'other') }));
}

/** Stored with the writer's verdict, so changing its shape brings rejected entries back. */
const keyOfEntry = (name: string): string => `entry:${nameKey(name)}`;

function proposalsByFile(
  { reason, evidence, edits, entries = [], withheld, receipt }: AgentProposal,
  writable: StoryAccess['writable'],
): Map<string, Proposal[]> {
  // A tool call's receipt starts with the id of its run.
  const [run] = receipt.split('/');
  const proposals = new Map<string, Proposal[]>();
  for (const [file, own] of editsByFile(edits, writable)) {
    const planner: Planner | undefined =
      withheld && ((index) => planAroundWithheld(index, withheld({ file, index }), own));
    proposals.set(file, [{ reason, run, evidence, edits: own, isBlind: true, planner }]);
  }
  for (const { file: given, name, ...entry } of entries) {
    const file = writable(given);
    const addition = { ...entry, run, reason: `${name}: ${reason}`, keys: [keyOfEntry(name)] };
    proposals.set(file, [...(proposals.get(file) ?? []), addition]);
  }
  return proposals;
}

async function propose(
  review: Review,
  proposal: AgentProposal,
  proposals: Map<string, Proposal[]>,
): ReturnType<StoryAccess['propose']> {
  const { author, receipt, entries = [] } = proposal;
  const proposed = await review.propose(author, proposals, receipt);
  // After a crash there is no telling whether a repeat was applied already, so it is left to the writer.
  const automatic = proposed
    .filter(({ file, isRepeat }) => !isRepeat && proposal.appliesTo(file))
    .map(({ id }) => id);
  let applied: string[] = [];
  try {
    if (automatic.length > 0) {
      ({ settled: applied } = await review.settle('accept', automatic, { isAutomatic: true }));
    }
  } catch (error) {
    // What could not be applied stays open as a suggestion, where accepting it tells the writer why.
    if (!(error instanceof LoreloomError)) throw error;
  }
  return proposed.map(({ id, file, key }) => ({
    id,
    file,
    entry: entries.find(({ name }) => keyOfEntry(name) === key)?.name,
    applied: applied.includes(id),
  }));
}
