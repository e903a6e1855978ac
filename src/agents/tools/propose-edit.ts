import picomatch from 'picomatch';
import { z } from 'zod';
import { inFile, LoreloomError } from '../../errors';
import { BlockIndex } from '../../markdown/block-index';
import type { Edit } from '../../markdown/edit';
import { textOf } from '../../markdown/lines';
import { findSection } from '../../markdown/sections';
import { listed, quoted } from '../../markdown/wording';
import type { Evidence } from '../../review/suggestion';
import { clipLine } from '../context/excerpt';
import { manuscriptOf, readVisible, visibleFile } from '../context/reading';
import { checkLinesRead, checkSeen, forgetSections, type Seen } from '../context/seen';
import type { Agent } from '../definitions/agent';
import type { MadeSuggestion, StoryAccess } from '../story-access';
import { readInput } from './arguments';
import { newTextOf, readEdits, type Candidate, type QuotedEdit } from './edit-input';
import { Manuscript } from './evidence';
import { newEntryOf, separateEntries, splitEntries } from './new-entries';
import type { Tool, ToolContext } from './tool';

const MOST_EDITS = 100;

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
  const { edits: changes, entries } = await separateEntries(candidates, story, dropped);
  if (changes.length + entries.length === 0)
    throw new LoreloomError('invalid', `Nothing was proposed.\n${droppedList(dropped)}`);

  const edits = changes.map(({ edit }) => edit);
  const unread = await checkStillCurrent(edits, story, seen);
  const made = await story.propose({
    author: agent.name,
    reason: clipLine(asked.reason ?? 'No reason given', 600),
    edits,
    evidence: distinct(changes.flatMap(({ evidence }) => evidence)),
    entries: entries.map((entry) => ({ ...entry, evidence: distinct(entry.evidence) })),
    receipt,
    // What is remembered steers every agent, so the writer always sees it first.
    appliesTo: (file) =>
      agent.mode === 'auto-apply' &&
      mayChange(agent, file) &&
      !unread.has(file) &&
      !/^memory\.md$/i.test(file),
  });
  for (const { file, applied } of made) if (applied) forgetSections(seen, file);
  const madeFor = (file = '', entry?: string) =>
    made.find((each) => each.file === file && each.entry === entry);
  const proposed = [
    ...edits.filter(({ file }) => madeFor(file)).map(newTextOf),
    ...entries.filter(({ file, name }) => madeFor(file, name)).map(({ markdown }) => markdown),
  ];
  const reports = [
    ...[...new Set(edits.map(({ file = '' }) => file))].map((file) => report(file, madeFor(file))),
    ...entries.map(({ file, name }) => report(`${file}, entry ${quoted(name)}`, madeFor(file, name))),
  ];
  return {
    output: [...reports, ...(dropped.length > 0 ? [droppedList(dropped)] : [])].join('\n'),
    isError: false,
    suggestions: made.map(({ id }) => id),
    ...(proposed.length > 0 && { proposedText: proposed.filter(Boolean).join('\n\n') }),
  };
};

function distinct(evidence: readonly Evidence[]): Evidence[] {
  return [...new Map(evidence.map((each) => [JSON.stringify(each), each])).values()];
}

/** Returns the files in which a section is replaced unread. That may be suggested, but never applied at once. */
async function checkStillCurrent(
  edits: readonly Edit[],
  story: StoryAccess,
  seen: Seen,
): Promise<Set<string>> {
  const wholesale = edits.filter((edit) => edit.op === 'replaceSection' || edit.op === 'removeSection');
  const unread = new Set<string>();
  for (const file of new Set(wholesale.map((edit) => edit.file ?? ''))) {
    if (!(await story.readOptional(file))) continue;
    const source = await readVisible(story, file);
    const inThisFile = (edit: Edit) => edit.file === file;
    for (const { section } of wholesale.filter(inThisFile)) checkSeen(seen, source, section);
    if (!checkLinesRead(seen, source, edits.filter(inThisFile))) unread.add(file);
  }
  return unread;
}

function report(what: string, made: MadeSuggestion | undefined): string {
  if (!made) {
    return (
      `${what}: left out. The change is already an open suggestion, or the writer rejected it, or it changes ` +
      'nothing. Do not send it again.'
    );
  }
  return made.applied
    ? `${what}: applied.`
    : `${what}: proposed as suggestion ${made.id}, less any part that is already open or was rejected. ` +
        'The text stays as it was until the writer accepts.';
}

function droppedList(dropped: readonly string[]): string {
  const more = dropped.length > 20 ? [`- … ${dropped.length - 20} more`] : [];
  return ['Dropped:', ...dropped.slice(0, 20).map((line) => `- ${line}`), ...more].join('\n');
}

function mayChange({ files, within = [] }: Agent, file: string): boolean {
  return [files, ...within].every((globs) => isAmong(globs, file));
}

/** A glob that starts with `!` takes files away from those that the others name. */
function isAmong(files: readonly string[], file: string): boolean {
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
      const barring = [agent.files, ...(agent.within ?? [])].find((globs) => !isAmong(globs, file));
      const allowed = barring?.join(', ') || 'no file';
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
  return source ? visibleFile(story, source).visible.index : BlockIndex.of('');
}
