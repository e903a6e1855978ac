import { randomBytes } from 'node:crypto';
import reachText from '../../../media/prompts/reach.md';
import { templatesIn } from '../context/template';

export const reachPrompt = templatesIn(reachText);

/** The most text that one answer of a server, or one part of a page, gives a model. */
export const LONGEST_ANSWER = 16_000;

/** The mark cannot be guessed, so the text cannot pretend to have ended. */
export function strangersText(source: string, text: string): string {
  return reachPrompt('stranger', { source, text: text.toWellFormed(), mark: randomBytes(6).toString('hex') });
}
