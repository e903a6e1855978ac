import contextText from '../../../media/prompts/context.md';
import rulesText from '../../../media/prompts/rules.md';
import type { SearchField } from '../../knowledge/search-api';
import { withoutNotes } from '../../markdown/around-notes';
import type { Rejection } from '../../review/decisions';
import type { Agent } from '../definitions/agent';
import type { StoryAccess, StoryFile } from '../story-access';
import { clip, clipLine } from './excerpt';
import { readEach, unreadable } from './reading';
import { skillDescription, skillFiles } from './skills';
import { templatesIn } from './template';

const rules = templatesIn(rulesText);
const context = templatesIn(contextText);

/** In characters. */
const LONGEST = { instructions: 24_000, summary: 8000 };
const MOST = { files: 40, skills: 30, rejections: 8, changes: 3, fields: 20, values: 12 };

export interface PromptContext {
  /** Takes the place of the agent's own instructions. */
  instruction?: string;
  /** Oldest first. */
  rejections: Rejection[];
  summary?: string;
  /** What was assembled of the story for this request. */
  briefing: string;
  /** What a workflow or the task board tells it of its part. */
  briefs?: string[];
}

/** What changes least comes first, so that a provider can reuse the start of it from one round to the next. */
export async function systemPrompt(
  agent: Agent,
  story: StoryAccess,
  { instruction, rejections, summary, briefing, briefs = [] }: PromptContext,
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
    agent.tools.includes('search') ? fieldList(await story.fields({})) : '',
    agent.tools.includes('load_skill') ? await skillList(story) : '',
    briefing,
    ...briefs.map((brief) => withoutNotes(brief).trim()),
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

function fieldList(fields: readonly SearchField[]): string {
  const lines = fields.slice(0, MOST.fields).map(({ name, values, count, range }) => {
    const shown = values.slice(0, MOST.values).map((value) => clipLine(String(value), 60));
    const more = count > shown.length ? `, and ${count - shown.length} more` : '';
    return `- ${clipLine(name, 60)}: ${range && more ? range.join(' to ') : shown.join(', ') + more}`;
  });
  return lines.length === 0 ? '' : context('fields', { fields: lines.join('\n') });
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
