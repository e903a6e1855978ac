import { lineOpening } from '../../markdown/lines';
import { applySplices } from '../../markdown/splices';
import { linksInText } from '../links';
import { HIDDEN, QUOTE_MARK } from '../prose';

// Only tags that HTML could have count, since novelists set thought and telepathy in angle brackets.
const NOT_WORDS = new RegExp(
  [
    /(?<=\]\()(?:[^()\n]|\([^()\n]{0,100}\)){1,1000}(?=\))/,
    /(?<=^ {0,3}\[[^\]^\n]{1,100}\]: {1,4})\S{0,500}[./#]\S{1,500}/,
    /\[\^[^\]\s]{1,60}\]/,
    /<\/?[a-z][a-z\d]{0,12}(?:\s[^<>=]{1,40}=[^<>]{0,1000}| ?\/)?>/,
    /\b(?:[a-z]{2,10}:\/\/|www\.)[^\s<>]*[^\s<>.,;:!?)"'”’]/,
    /\b[\w.+-]{1,64}@[\w-]{1,64}\.[a-z]{2,10}/,
    /&#?\w{2,8};/,
  ]
    .map((part) => part.source)
    .join('|'),
  'gm',
);
const MAY_HOLD_MARKUP = /[\]<&@]|:\/\/|www\./;

const hide = (text: string): string => HIDDEN.repeat(text.length);

/**
 * Any stretch of Markdown, at the same length, with only the writer's words left to match. Unlike a passage it keeps
 * private notes, front matter and code. Addresses and the targets of links are hidden, and so is each line end that
 * closes a block.
 */
export function searchable(source: string): string {
  const targets = source.includes('[[') ? linksInText(source).map(({ targetRange }) => targetRange) : [];
  const lines = applySplices(
    source,
    targets.map(({ from, to }) => ({ from, to, insert: HIDDEN.repeat(to - from) })),
  ).split('\n');
  const masked = lines.map((line, at) => {
    const opening = lineOpening(line, 0);
    const words = line.slice(opening.length);
    const endsBlock = /^(?:#{1,6}\s|$)/.test(words);
    return (
      opening.replaceAll('>', QUOTE_MARK).replace(/\S/g, HIDDEN) +
      (MAY_HOLD_MARKUP.test(words) ? words.replace(NOT_WORDS, hide) : words) +
      (at === lines.length - 1 ? '' : endsBlock ? HIDDEN : '\n')
    );
  });
  return masked.join('');
}
