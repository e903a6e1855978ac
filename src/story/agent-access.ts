import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { AgentProposal, StoryAccess, StoryFile } from '../agents/story-access';
import type { Documents } from '../documents/documents';
import { nameWithin, realPathOf, spellingOnDisk } from '../documents/paths';
import { LoreloomError } from '../errors';
import type { Review } from '../review/review';
import { checkAgentRead, checkAgentWrite, editsByFile, markdownFile } from './access';
import { governsAgents, isHidden, isMarkdown, layoutOf, otherFilesOf, roleOf } from './layout';
import { entriesOf, openSources, snapshot } from './sources';

/** Accepting a suggestion creates these. */
const MAY_BE_NEW = /^(?:lore|memory)\.md$/i;

/** The story as model agents reach it, within the limits of the folder. */
export function agentAccess(documents: Documents, review: Review): StoryAccess {
  const { root } = documents;
  const open = async (file: string) => {
    checkAgentRead(root, file);
    return documents.open(file);
  };
  const writable = (given: string | undefined) => {
    const file = markdownFile(root, given, MAY_BE_NEW);
    checkAgentWrite(root, file);
    return file;
  };

  return {
    files: () => readableFiles(root),
    read: async (given) => snapshot(await open(markdownFile(root, given))),
    async readOptional(given) {
      const file = spellingOnDisk(root, given);
      if (!existsSync(join(root, file))) return undefined;
      return snapshot(await open(file));
    },
    writable,
    async entries() {
      const { bible, notes, sheets } = layoutOf(root);
      for (const file of [bible, ...notes, sheets ?? []].flat()) checkAgentRead(root, file);
      return entriesOf(await openSources(documents, { manuscript: [], bible, notes, sheets }));
    },
    propose: (proposal) => propose(review, proposal, editsByFile(proposal.edits, writable)),
  };
}

function readableFiles(root: string): StoryFile[] {
  const { manuscript, bible, notes } = layoutOf(root);
  const isReadable = (file: string) => {
    const target = nameWithin(root, realPathOf(join(root, file)));
    return isMarkdown(file) && target !== undefined && !isHidden(target) && existsSync(join(root, file));
  };
  return [...manuscript, bible, ...notes, ...otherFilesOf(root)]
    .filter(isReadable)
    .map((file) => ({ file, role: roleOf(file) ?? (governsAgents(file) ? 'guidance' : 'other') }));
}

async function propose(
  review: Review,
  proposal: AgentProposal,
  byFile: Map<string, AgentProposal['edits']>,
): ReturnType<StoryAccess['propose']> {
  const { author, reason, evidence, receipt } = proposal;
  const proposals = new Map(
    [...byFile].map(([file, edits]) => [file, { reason, evidence, edits, isBlind: true }]),
  );
  const proposed = await review.propose(author, proposals, receipt);
  // After a crash there is no telling whether a repeat was applied already, so it is left to the writer.
  const automatic = proposed
    .filter(({ file, isRepeat }) => !isRepeat && proposal.appliesTo(file))
    .map(({ id }) => id);
  let applied: string[] = [];
  try {
    if (automatic.length > 0) {
      ({ settled: applied } = await review.settle('accept', automatic, {
        by: { kind: 'agent', name: author },
      }));
    }
  } catch (error) {
    // What could not be applied stays open as a suggestion, where accepting it tells the writer why.
    if (!(error instanceof LoreloomError)) throw error;
  }
  return proposed.map(({ id, file }) => ({ id, file, applied: applied.includes(id) }));
}
