import { z } from 'zod';
import { LoreloomError } from '../../errors';
import { onOneLine } from '../../markdown/plan';
import { foldName } from '../../markdown/sections';
import { visibleFile } from '../context/reading';
import { readInput } from './arguments';
import { answer, type Tool } from './tool';

const LONGEST = 400;
const BULLET = /^[-*+] +/;

/** What is remembered steers every agent from then on, so it is always a suggestion, whatever the agent's mode. */
export const remember: Tool = async (input, { agent, story, receipt }) => {
  const preference = onOneLine(readInput(input, { preference: z.string() }).preference).replace(BULLET, '');
  if (preference.length > LONGEST) {
    throw new LoreloomError(
      'too_large',
      `Say the preference in one sentence of at most ${LONGEST} characters.`,
    );
  }
  const file = story.writable('MEMORY.md');
  const source = await story.readOptional(file);
  const lines = source ? visibleFile(story, source).visible.text.split('\n') : [];
  if (lines.some((line) => foldName(line.replace(BULLET, '')) === foldName(preference))) {
    return answer(`${file} says that already.`);
  }
  const bullet = lines.findLast((line) => BULLET.test(line))?.charAt(0) ?? '-';
  const made = await story.propose({
    author: agent.name,
    reason: 'Remember this preference',
    edits: [{ op: 'appendToSection', file, section: [], markdown: `${bullet} ${preference}` }],
    evidence: [],
    receipt,
    appliesTo: () => false,
  });
  if (made.length === 0)
    return answer('Left out: that line is already an open suggestion, or the writer rejected it.');
  return {
    output: `Suggested as a line of ${file}. It is remembered once the writer accepts it.`,
    isError: false,
    suggestions: made.map(({ id }) => id),
  };
};
