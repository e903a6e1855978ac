import picomatch from 'picomatch';
import { z } from 'zod';
import { inFile, LoreloomError } from '../../errors';
import { nameKey } from '../../lore/names';
import { VisibleText } from '../../markdown/around-notes';
import { BlockIndex } from '../../markdown/block-index';
import type { Edit } from '../../markdown/edit';
import { textOf } from '../../markdown/lines';
import { findSection } from '../../markdown/sections';
import { listed, quoted } from '../../markdown/wording';
import type { Evidence } from '../../review/suggestion';
import { clipLine } from '../context/excerpt';
import { manuscriptOf, readVisible } from '../context/reading';
import { checkSeen, type Seen } from '../context/seen';
import { isBible, visibleLore } from '../context/visible-lore';
import type { Agent } from '../definitions/agent';
import type { StoryAccess } from '../story-access';
import { readInput } from './arguments';
import { newTextOf, readEdits, type QuotedEdit } from './edit-input';
import { Manuscript } from './evidence';
import { afterEdit, editToAdd, newEntryOf, splitEntries } from './new-entries';
import type { Tool, ToolContext } from './tool';

const MOST_EDITS = 100;

interface Candidate extends QuotedEdit {
  /** How the model is told of it. */
  label: string;
  evidence: Evidence[];
}

export const proposeEdit: Tool = async (input, context) => {
  const { agent, story, receipt, seen = {} } = context;
  const asked = readInput(input, {
    edits: z.unknown().optional(),
    reason: z.string().optional(),
    file: z.string().optional(),
  });
  const dropped: string[] = [];
  let candidates = candidatesIn(readEdits(asked.edits ?? []), asked.file, context);
  if (agent.needsEvidence) candidates = await keepSupported(candidates, story, dropped);
  candidates = await placeEntries(candidates, story, dropped);
  if (candidates.length === 0)
    throw new LoreloomError('invalid', `Nothing was proposed.\n${droppedList(dropped)}`);

  const edits = candidates.map(({ edit }) => edit);
  await checkStillCurrent(edits, story, seen);
  const evidence = new Map(
    candidates.flatMap((each) => each.evidence).map((each) => [JSON.stringify(each), each]),
  );
  const made = await story.propose({
    author: agent.name,
    reason: clipLine(asked.reason ?? 'No reason given', 600),
    edits,
    evidence: [...evidence.values()],
    receipt,
    // What is remembered steers every agent, so the writer always sees it first.
    appliesTo: (file) => agent.mode === 'auto-apply' && mayChange(agent, file) && !/^memory\.md$/i.test(file),
  });
  // What the agent has just changed itself is no news to it.
  for (const { file, applied } of made) if (applied) seen[file] = {};
  const proposed = edits.filter((edit) => made.some(({ file }) => file === edit.file));
  const reports = [...new Set(edits.map(({ file = '' }) => file))].map((file) =>
    report(
      file,
      made.find((suggestion) => suggestion.file === file),
    ),
  );
  return {
    output: [...reports, ...(dropped.length > 0 ? [droppedList(dropped)] : [])].join('\n'),
    isError: false,
    suggestions: made.map(({ id }) => id),
    ...(proposed.length > 0 && { proposedText: proposed.map(newTextOf).filter(Boolean).join('\n\n') }),
  };
};

async function checkStillCurrent(edits: readonly Edit[], story: StoryAccess, seen: Seen): Promise<void> {
  for (const { file = '', ...edit } of edits) {
    if (seen[file] && (edit.op === 'replaceSection' || edit.op === 'removeSection')) {
      checkSeen(seen, await readVisible(story, file), edit.section);
    }
  }
}

function report(file: string, made: { id: string; applied: boolean } | undefined): string {
  if (!made) {
    return (
      `${file}: left out. The change is already an open suggestion, or the writer rejected it, or it changes ` +
      'nothing. Do not send it again.'
    );
  }
  return made.applied
    ? `${file}: applied.`
    : `${file}: proposed as suggestion ${made.id}, less any part that is already open or was rejected. ` +
        'The text stays as it was until the writer accepts.';
}

function droppedList(dropped: readonly string[]): string {
  const more = dropped.length > 20 ? [`- … ${dropped.length - 20} more`] : [];
  return ['Dropped:', ...dropped.slice(0, 20).map((line) => `- ${line}`), ...more].join('\n');
}

/** A glob that starts with `!` takes files away from those that the others name. */
function mayChange({ files }: Agent, file: string): boolean {
  const matches = (glob: string): boolean =>
    file.toLowerCase() === glob.toLowerCase() ||
    picomatch.isMatch(file, glob.replace(/\/$/, '/**'), { nocase: true, nonegate: true });
  const barred = files.filter((glob) => /^!./.test(glob)).map((glob) => glob.slice(1));
  const allowed = files.filter((glob) => !glob.startsWith('!'));
  return (allowed.length > 0 ? allowed.some(matches) : barred.length > 0) && !barred.some(matches);
}

/** The one manuscript file, or LORE.md for an agent that may not change the manuscript. */
function impliedFile({ agent, story }: ToolContext): string {
  const manuscript = manuscriptOf(story).filter((file) => mayChange(agent, file));
  if (manuscript[0] !== undefined && manuscript.length === 1) return manuscript[0];
  if (manuscript.length === 0 && mayChange(agent, 'LORE.md')) return 'LORE.md';
  const choices = manuscript.length > 0 ? listed(manuscript, String) : agent.files.join(', ');
  throw new LoreloomError('invalid', `Each edit needs a "file". You may change ${choices}.`);
}

function candidatesIn(
  edits: readonly QuotedEdit[],
  shared: string | undefined,
  context: ToolContext,
): Candidate[] {
  const { agent, story } = context;
  if (edits.length > MOST_EDITS) {
    throw new LoreloomError('too_large', `Send at most ${MOST_EDITS} edits in one call.`);
  }
  return edits.flatMap(({ edit, quote }, position) => {
    const file = story.writable(edit.file ?? shared ?? impliedFile(context));
    if (!mayChange(agent, file)) {
      const allowed = agent.files.join(', ') || 'no file';
      throw new LoreloomError(
        'forbidden',
        `You may not change ${file}, so nothing was proposed. You may change ${allowed}.`,
      );
    }
    return splitEntries({ edit: { ...edit, file }, quote }).map((part) => {
      const subject = newEntryOf(part.edit)?.name ?? ('key' in edit ? edit.key : undefined);
      return {
        ...part,
        label: `Edit ${position + 1} (${subject ? quoted(subject) : edit.op})`,
        evidence: [],
      };
    });
  });
}

async function keepSupported(candidates: readonly Candidate[], story: StoryAccess, dropped: string[]) {
  const manuscript = await Manuscript.of(story);
  const kept: Candidate[] = [];
  for (const candidate of candidates) {
    const checked = manuscript.check(candidate, await replacedText(candidate.edit, story));
    if ('edit' in checked) kept.push({ ...candidate, ...checked });
    else
      dropped.push(`${candidate.label}: ${checked.problem}. Copy the words exactly, or leave the fact out.`);
  }
  return kept;
}

async function replacedText(edit: Edit, story: StoryAccess): Promise<string> {
  if (edit.op === 'replaceText') return edit.find;
  if (edit.op !== 'replaceSection') return '';
  const file = edit.file ?? '';
  const index = await visibleIndex(story, file);
  return textOf(
    index.text,
    inFile(file, () => findSection(index, edit.section)),
  );
}

/** A file that does not exist yet is empty. */
async function visibleIndex(story: StoryAccess, file: string): Promise<BlockIndex> {
  const source = await story.readOptional(file);
  return source ? VisibleText.of(source.index).index : BlockIndex.of('');
}

/** Turns each new entry into an edit that fits LORE.md as the edits before it leave the file. */
async function placeEntries(
  candidates: Candidate[],
  story: StoryAccess,
  dropped: string[],
): Promise<Candidate[]> {
  const file = candidates.find(({ edit }) => newEntryOf(edit))?.edit.file;
  if (file === undefined) return candidates;
  const known = new Map((await visibleLore(story)).entries.map((entry) => [nameKey(entry.name), entry.file]));
  let bible = await visibleIndex(story, file);
  return candidates.flatMap((candidate) => {
    if (!isBible(candidate.edit.file ?? '')) return [candidate];
    const entry = newEntryOf(candidate.edit);
    const home = entry && known.get(nameKey(entry.name));
    const edit = entry ? editToAdd(bible, entry, candidate.edit) : candidate.edit;
    if (!edit || home !== undefined) {
      dropped.push(
        `${candidate.label}: ${home ?? file} has that entry already. Add facts to it with setField.`,
      );
      return [];
    }
    bible = afterEdit(bible, edit);
    return [{ ...candidate, edit }];
  });
}
