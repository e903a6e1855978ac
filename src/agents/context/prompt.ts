import contextText from '../../../media/prompts/context.md';
import requestText from '../../../media/prompts/request.md';
import rulesText from '../../../media/prompts/rules.md';
import { withoutNotes, type VisibleText } from '../../markdown/around-notes';
import { textOf } from '../../markdown/lines';
import type { Range } from '../../markdown/splices';
import type { Agent } from '../definitions/agent';
import type { Selection } from '../run';
import type { StoryAccess, StoryFile } from '../story-access';
import { clip, clipLine, firstPart, linesOf, pathAt, wholeCharacter } from './excerpt';
import { readEach, readVisible, unreadable } from './reading';
import { markSeen, type Seen } from './seen';
import { skillDescription, skillFiles } from './skills';
import { templatesIn } from './template';

const rules = templatesIn(rulesText);
const context = templatesIn(contextText);
const request = templatesIn(requestText);

/** In characters. */
const LONGEST = {
  instructions: 24_000,
  notes: 6000,
  summary: 8000,
  selection: 24_000,
  before: 3000,
  after: 800,
};
const MOST = { files: 40, skills: 30, rejections: 8, changes: 3 };

export interface Rejection {
  file: string;
  /** The reason that the agent gave for the change. */
  reason: string;
  /** The reason that the writer gave for turning it down. */
  why?: string;
  changes: { before: string; after: string }[];
}

export interface PromptContext {
  /** Takes the place of the agent's own instructions. */
  instruction?: string;
  /** Oldest first. */
  rejections: Rejection[];
  summary?: string;
}

/** What changes least comes first, so that a provider can reuse the start of it from one round to the next. */
export async function systemPrompt(
  agent: Agent,
  story: StoryAccess,
  { instruction, rejections, summary }: PromptContext,
): Promise<string> {
  const files = story.files();
  const writes = agent.tools.includes('propose_edit');
  const instructions = withoutNotes(instruction ?? '').trim() || agent.instructions;
  const editing = [
    rules('editing', { files: agent.files.join(', ') }),
    rules(agent.mode),
    agent.needsEvidence ? rules('evidence') : '',
  ];
  return [
    clip(instructions, LONGEST.instructions),
    rules('working'),
    ...(writes ? editing : [rules('read-only')]),
    context('files', { files: fileList(files) }),
    await writersNotes(story, files, 'themes'),
    await writersNotes(story, files, 'memory'),
    agent.tools.includes('load_skill') ? await skillList(story) : '',
    rejections.length > 0 ? context('rejections', { rejections: rejectionList(rejections) }) : '',
    summary ? context('summary', { summary: clip(withoutNotes(summary), LONGEST.summary) }) : '',
  ]
    .filter((part) => part !== '')
    .join('\n\n');
}

function fileList(files: readonly StoryFile[]): string {
  const groups = { manuscript: 'Manuscript, in order', lore: 'Story bible', other: 'Other files' };
  const atTop = (name: string): number => Number(!name.includes('/'));
  return Object.entries(groups)
    .flatMap(([role, title]) => {
      const names = files.filter((file) => file.role === role).map(({ file }) => clip(file, 200));
      if (role !== 'manuscript') names.sort((a, b) => atTop(b) - atTop(a));
      if (names.length > MOST.files) {
        names.splice(MOST.files - 1, names.length - MOST.files, `… ${names.length - MOST.files} more …`);
      }
      return names.length === 0 ? [] : [`- ${title}: ${names.join(', ')}`];
    })
    .join('\n');
}

async function writersNotes(story: StoryAccess, all: readonly StoryFile[], name: 'themes' | 'memory') {
  const named = all.map(({ file }) => file).filter((file) => file.toLowerCase() === `${name}.md`);
  const { files, problems } = await readEach(story, named.slice(0, 1));
  const [source] = files;
  if (!source) return unreadable(problems).join('');
  const { file, visible } = source;
  const { to } = firstPart(visible.text, { from: 0, to: visible.text.length }, LONGEST.notes);
  const text = visible.text.slice(0, to).trim();
  const rest = to < visible.text.length ? `\n\n${context('cut', { file, line: visible.lineAt(to) })}` : '';
  return text === '' ? '' : context(name, { file, text }) + rest;
}

async function skillList(story: StoryAccess): Promise<string> {
  const skills = skillFiles(story);
  const lines: string[] = [];
  for (const { name, file } of skills.slice(0, MOST.skills)) {
    const { files, problems } = await readEach(story, [file]);
    const about = files[0] ? skillDescription(files[0].visible.text) : unreadable(problems).join('');
    lines.push(`- ${name}: ${clipLine(about, 240)}`);
  }
  if (skills.length > MOST.skills) lines.push(`- … ${skills.length - MOST.skills} more`);
  return lines.length === 0 ? '' : context('skills', { skills: lines.join('\n') });
}

function rejectionList(rejections: readonly Rejection[]): string {
  const shown = (text: string, most = 200): string => `“${clipLine(withoutNotes(text), most)}”`;
  return rejections
    .slice(-MOST.rejections)
    .flatMap(({ file, reason, why, changes }) => [
      `- In ${file}, proposed as ${shown(reason)}. ${why ? `The writer said: ${shown(why, 500)}` : 'No reason given.'}`,
      ...changes.slice(0, MOST.changes).map(({ before, after }) => `  - ${shown(before)} → ${shown(after)}`),
      ...(changes.length > MOST.changes ? [`  - … ${changes.length - MOST.changes} more`] : []),
    ])
    .join('\n');
}

/** The writer's request, with the passage that they selected or the text around their cursor. */
export async function openingMessage(
  story: StoryAccess,
  prompt: string,
  selection?: Selection,
  seen?: Seen,
): Promise<string> {
  const asked = withoutNotes(prompt).trim() || request('empty');
  if (!selection) return asked;
  const { file, visible } = await readVisible(story, selection.file);
  const { text } = visible;
  const place = (real: number): number =>
    wholeCharacter(text, Math.min(text.length, visible.toVisible(Math.max(0, real))));
  const range = {
    from: place(Math.min(selection.from, selection.to)),
    to: place(Math.max(selection.from, selection.to)),
  };
  markSeen(seen, { file, visible }, range);
  const path = pathAt(visible, range.from);
  const section = path.length > 0 ? `, section ${JSON.stringify(path)}` : '';
  const where = `${file}${section}, ${linesOf(visible, range)}`;
  if (textOf(text, range).trim() === '') {
    return `${asked}\n\n${request('cursor', { where, ...around(visible, range) })}`;
  }
  const shown = firstPart(text, range, LONGEST.selection);
  const rest = shown.to < range.to ? [request('cut', { line: visible.lineAt(shown.to) })] : [];
  return [asked, request('selection', { where, passage: textOf(text, shown) }), ...rest].join('\n\n');
}

function around({ text }: VisibleText, { from, to }: Range): { before: string; after: string } {
  const lead = text.slice(wholeCharacter(text, Math.max(0, from - LONGEST.before)), from);
  return {
    before: lead.length < from ? lead.replace(/^[^\n]{0,1000}\n+|^\S{0,40} /, '') : lead,
    after: textOf(text, firstPart(text, { from: to, to: text.length }, LONGEST.after)),
  };
}
