import { readVisible } from '../../agents/context/reading';
import type { StoryAccess } from '../../agents/story-access';
import { LoreloomError } from '../../errors';
import { frontMatterEnd } from '../../markdown/parse';
import { listed, quoted } from '../../markdown/wording';
import type { TemplateNode } from '../definition';
import { converse } from '../engine/conversation';
import type { Kind } from '../engine/kind';
import { fill, promptOf } from '../engine/prompts';

const nameOf = (file: string): string => file.normalize('NFC').replace(/^prompts\/|\.(?:md|markdown)$/gi, '');

/** The names by which template nodes know the files in `prompts/`. */
export function templateFiles(story: StoryAccess): Map<string, string> {
  const files = story.files().filter(({ file }) => /^prompts\//i.test(file));
  return new Map(files.map(({ file }) => [nameOf(file), file]));
}

/** Without its front matter and private notes. */
export async function readTemplate(story: StoryAccess, name: string): Promise<string> {
  const files = [...templateFiles(story)];
  const file = files.find(([own]) => own.toLowerCase() === nameOf(name.trim()).toLowerCase())?.[1];
  if (file === undefined) {
    const choices =
      files.length > 0 ? `It has ${listed(files, ([own]) => own)}.` : 'Add it as a Markdown file.';
    throw new LoreloomError('not_found', `The prompts folder has no ${quoted(name)}. ${choices}`);
  }
  const { text } = (await readVisible(story, file)).visible;
  return text.slice(frontMatterEnd(text) ?? 0).trim();
}

export const template: Kind<TemplateNode> = {
  async perform(node, signal) {
    const { template: name, values = {}, agent } = node.spec;
    const text = await readTemplate(node.workflow.parts.agents.story, name);
    const own = Object.fromEntries(Object.entries(values).map(([key, value]) => [key, fill(node, value)]));
    if (agent === undefined) return fill(node, text, own);
    return converse(node, { agent, prompt: promptOf(node, text, own) }, signal);
  },
};
