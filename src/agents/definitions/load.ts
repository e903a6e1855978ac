import ask from '../../../media/agents/ask.md';
import continuity from '../../../media/agents/continuity.md';
import cowriter from '../../../media/agents/cowriter.md';
import critic from '../../../media/agents/critic.md';
import editor from '../../../media/agents/editor.md';
import lorekeeper from '../../../media/agents/lorekeeper.md';
import pacing from '../../../media/agents/pacing.md';
import showrunner from '../../../media/agents/showrunner.md';
import { LoreloomError } from '../../errors';
import { BlockIndex } from '../../markdown/block-index';
import { toLf } from '../../markdown/line-ends';
import { quoted } from '../../markdown/wording';
import type { AgentSummary } from '../run';
import type { StoryAccess } from '../story-access';
import { USUAL_TOOLS } from '../tools/names';
import type { Agent } from './agent';
import { readAgentFile, type AgentFile } from './agent-file';

const SHIPPED = new Map(
  Object.entries({ cowriter, editor, lorekeeper, continuity, pacing, ask, critic, showrunner }),
);

/** A writer's own agent may have had one of these names first, and must not take on another's settings. */
const NEWCOMERS = new Set(['pacing', 'critic', 'showrunner']);

/** The authors of turns and suggestions who are not agents. */
const RESERVED = new Set(['writer', 'loreloom', 'archivist']);

const nameOf = (given: string): string => given.trim().normalize('NFC').toLowerCase();

export function shippedAgentText(name: string): string | undefined {
  const text = SHIPPED.get(nameOf(name));
  return text === undefined ? undefined : toLf(text);
}

/** The shipped agents, then the writer's own. One whose file is broken is listed with its problem. */
export async function listAgents(story: StoryAccess): Promise<AgentSummary[]> {
  const files = agentFiles(story);
  const summarise = async (name: string): Promise<AgentSummary> => {
    const own = files.get(name) ?? [];
    const place = own[0] === undefined ? {} : { file: own[0] };
    try {
      const { description, model, mode } = await build(story, name, own);
      return { name, description, ...(model === undefined ? {} : { model }), mode, ...place };
    } catch (error) {
      if (!(error instanceof LoreloomError)) throw error;
      const description = shipped(name)?.settings.description ?? '';
      return { name, description, mode: 'suggest', ...place, problem: error.message };
    }
  };
  return Promise.all(knownNames(files).map(summarise));
}

/** Throws `not_found` for an unknown agent, and `invalid` for a broken file, even where one ships under that name. */
export async function loadAgent(story: StoryAccess, given: string): Promise<Agent> {
  const name = nameOf(given);
  const files = agentFiles(story);
  const known = knownNames(files);
  if (known.includes(name)) return build(story, name, files.get(name) ?? []);
  throw new LoreloomError(
    'not_found',
    `There is no agent ${quoted(given)}. Choose one of ${known.join(', ')}, or add a file to the story's agents folder.`,
  );
}

function knownNames(files: ReadonlyMap<string, string[]>): string[] {
  return [...new Set([...SHIPPED.keys(), ...[...files.keys()].sort()])];
}

function agentFiles(story: StoryAccess): Map<string, string[]> {
  const files = new Map<string, string[]>();
  for (const { file } of story.files()) {
    const name = nameOf(/^agents\/([^/]+)\.(?:md|markdown)$/i.exec(file)?.[1] ?? '');
    if (name !== '' && name !== 'readme') files.set(name, [...(files.get(name) ?? []), file]);
  }
  return files;
}

/** A run loads its agent at every step, and the shipped ones never change. */
const parsed = new Map<string, AgentFile>();

function shipped(name: string): AgentFile | undefined {
  if (!parsed.has(name)) {
    const text = shippedAgentText(name);
    if (text === undefined) return undefined;
    parsed.set(name, readAgentFile({ file: `${name}.md`, index: BlockIndex.of(text) }));
  }
  return structuredClone(parsed.get(name));
}

async function build(story: StoryAccess, name: string, files: readonly string[]): Promise<Agent> {
  const [listed, twin] = files;
  const file = listed ?? `agents/${name}.md`;
  if (twin !== undefined) {
    throw new LoreloomError('invalid', `${file} and ${twin} both define “${name}”. Remove or rename one.`);
  }
  if (RESERVED.has(name)) {
    throw new LoreloomError('invalid', `${file}: the name “${name}” is taken by Loreloom. Rename the file.`);
  }
  // An override that agents may not read is not listed. Asking for it by name tells the writer why.
  const source = await (listed === undefined ? story.readOptional(file) : story.read(file));
  const own = source && readAgentFile(source);
  const base = NEWCOMERS.has(name) && own?.instructions ? undefined : shipped(name);
  const instructions = own?.instructions || base?.instructions;
  if (!instructions) {
    throw new LoreloomError(
      'invalid',
      `${file}, line ${source?.index.text.trimEnd().split('\n').length ?? 1}: this agent has no instructions. ` +
        'Write what it should do below its settings.',
    );
  }
  const { evidence = false, tools = USUAL_TOOLS, ...settings } = { ...base?.settings, ...own?.settings };
  return {
    name,
    description: '',
    files: ['**'],
    mode: 'suggest',
    budget: {},
    ...settings,
    instructions,
    tools: [...new Set(tools)],
    needsEvidence: evidence,
  };
}
