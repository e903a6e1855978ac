import { z } from 'zod';
import { LoreloomError } from '../../errors';
import { textOf } from '../../markdown/lines';
import { frontMatterEnd } from '../../markdown/parse';
import { foldName } from '../../markdown/sections';
import { quoted } from '../../markdown/wording';
import { firstPart } from '../context/excerpt';
import { readVisible } from '../context/reading';
import { skillFiles } from '../context/skills';
import { readInput } from './arguments';
import { answer, type Tool } from './tool';

const LONGEST = 16_000;

export const loadSkill: Tool = async (input, { story }) => {
  const { name } = readInput(input, { name: z.string() });
  const skills = skillFiles(story);
  const skill = skills.find((skill) => foldName(skill.name) === foldName(name));
  if (!skill) {
    const known =
      skills.length > 0
        ? `The skills are ${skills.map(({ name }) => name).join(', ')}.`
        : 'This story has none.';
    throw new LoreloomError('not_found', `There is no skill ${quoted(name)}. ${known}`);
  }
  const { file, visible } = await readVisible(story, skill.file);
  const { text } = visible;
  const shown = firstPart(text, { from: frontMatterEnd(text) ?? 0, to: text.length }, LONGEST);
  const rest = `[It goes on. Use read_section on ${file} from line ${visible.lineAt(shown.to)}.]`;
  return answer(`${file}:`, '', textOf(text, shown).trim(), ...(shown.to < text.length ? ['', rest] : []));
};
