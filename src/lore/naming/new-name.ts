import { LoreloomError } from '../../errors';
import { quoted } from '../../markdown/wording';
import { collapseSpaces } from '../names';

const LONGEST = 100;
const MARKUP = /[[\]|#*_~`<>\\\p{Cc}\u202a-\u202e\u2066-\u2069\ufffc]|%%/u;

/** Why these words cannot be a name, if they cannot. */
export function faultOfName(words: string): string | undefined {
  const name = collapseSpaces(words);
  if (!/[\p{L}\p{N}]/u.test(name)) return 'A name needs at least one letter.';
  if (name.length > LONGEST) return `That is too long for a name. Keep it within ${LONGEST} letters.`;
  const mark = MARKUP.exec(name)?.[0];
  return mark && `A name cannot hold ${quoted(mark)}, which would be read as markup. Leave it out.`;
}

export function checkedName(words: string): string {
  const fault = faultOfName(words);
  if (fault !== undefined) throw new LoreloomError('invalid', fault);
  return collapseSpaces(words);
}

/** The name in a selection that has caught emphasis, quotes, punctuation or a possessive with it. */
export function nameInSelection(selection: string): string {
  const words = collapseSpaces(selection.replace(/\n[ \t>]*/g, ' ').replace(/[*_~[\]\\]/g, ''));
  return words
    .replace(/^[^\p{L}\p{N}]+/u, '')
    .replace(/(?<!\b(?:\p{Lu}|Jr|Sr))\.?[^\p{L}\p{M}\p{N}]*$|(?<=\.)[^\p{L}\p{M}\p{N}]+$/u, '')
    .replace(/['’]s$/, '');
}
