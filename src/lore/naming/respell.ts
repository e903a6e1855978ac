// Writes a new name as the old one stood: in capitals, across a line end, around emphasis.
import { textOf } from '../../markdown/lines';
import { applySplices, type Range, type Splice } from '../../markdown/splices';
import { capitalise } from '../names';
import { HIDDEN } from '../prose';
import type { NameForm } from './api';
import { ARTICLE, swapsBetween, wordsOf, type Swap } from './forms';
import type { Page } from './page';

export interface Respelling extends Splice {
  /** A word that goes had emphasis that runs on past it, so the result wants a look. */
  movesEmphasis: boolean;
}

const OPENS_SENTENCE = new RegExp(
  String.raw`(?:^|[${HIDDEN}|#]|%%|<!--|(?<!\b(?:Mr|Mrs|Ms|Dr|St|\p{Lu}))\.|[!?…:。]|["“‘«„](?=[*_[]*$)|\s'(?=$))["”’'»)*_[\s]*$`,
  'u',
);

export function opensSentence(text: string, offset: number): boolean {
  const lead = text.slice(Math.max(0, offset - 24), offset);
  return OPENS_SENTENCE.test(offset > 24 ? `x${lead}` : lead);
}

const isCapitals = (words: string): boolean => /\p{Lu}.*\p{Lu}/su.test(words) && !/\p{Ll}/u.test(words);

/** `isAsTyped` is for the place that declares the name, where no sentence bends it. */
export function respell(page: Page, range: Range, form: NameForm, isAsTyped: boolean): Respelling {
  const [source, text] = [textOf(page.source, range), textOf(page.text, range)];
  const units = Array.from(text.matchAll(/[^\s*_~[\]]+/g), ({ 0: word, index }) => ({
    from: index,
    to: index + word.length,
  }));
  const lacksArticle = ARTICLE.test(form.from) && units.length < wordsOf(form.from).length;
  const from = lacksArticle ? form.from.replace(ARTICLE, '') : form.from;
  let to = lacksArticle ? form.to.replace(ARTICLE, '') : form.to;
  if (!isAsTyped) to = opensSentence(page.text, range.from) ? capitalise(to) : to.replace(/^The /, 'the ');
  const swaps =
    units.length === wordsOf(from).length
      ? swapsBetween({ from, to })
      : [{ start: 0, end: units.length, words: wordsOf(to) }];
  const inCapitals = isCapitals(text) && !isCapitals(from);

  // Emphasis may close just after the name, or open just before it.
  const lead = /[*_]*$/.exec(page.source.slice(Math.max(0, range.from - 3), range.from))?.[0] ?? '';
  const trail = /^[*_]*/.exec(page.source.slice(range.to, range.to + 3))?.[0] ?? '';
  const marked = lead + source + trail;
  const shifted = units.map((unit) => ({ from: unit.from + lead.length, to: unit.to + lead.length }));
  const splices = swaps.flatMap((swap) =>
    splicesFor(
      { ...swap, words: swap.words.map((word) => (inCapitals ? word.toUpperCase() : word)) },
      shifted,
      marked,
    ),
  );
  const [start, end] = [
    Math.min(lead.length, splices[0]?.from ?? Infinity),
    Math.max(lead.length + source.length, splices.at(-1)?.to ?? 0),
  ];
  const whole = applySplices(marked, splices);
  const insert = whole.slice(start, whole.length - (marked.length - end));
  const result = {
    from: range.from - lead.length + start,
    to: range.from - lead.length + end,
    insert,
    movesEmphasis:
      /\s[*_~]+(?:\s|$)|(?:^|\s)[*_~]+\s/.test(whole) ||
      splices.some((splice) => /^[*_~[\]]+$/.test(splice.insert)),
  };
  return isAsTyped ? result : withPossessive(page, result);
}

function splicesFor({ start, end, words }: Swap, units: readonly Range[], text: string): Splice[] {
  const old = units.slice(start, end);
  if (old.length === 0) {
    const at = units[start - 1]?.to ?? units[0]?.from ?? 0;
    return [{ from: at, to: at, insert: start > 0 ? ` ${words.join(' ')}` : `${words.join(' ')} ` }];
  }
  const kept = old.slice(0, words.length).map((unit, at) => ({
    ...unit,
    insert: at === old.length - 1 ? words.slice(at).join(' ') : (words[at] ?? ''),
  }));
  const [first, last] = [old[words.length], old.at(-1)];
  if (!first || !last) return kept;
  // The words that go take the space before them, or at the start of the name the space after.
  const previous = units[start + words.length - 1];
  const wrap = /[*_]*$/.exec(text.slice(0, first.from))?.[0] ?? '';
  const isWrapped = wrap !== '' && text.startsWith(Array.from(wrap).reverse().join(''), last.to);
  const [from, to] = isWrapped ? [first.from - wrap.length, last.to + wrap.length] : [first.from, last.to];
  const gone = previous
    ? { from: previous.to + (/^[*_~\]]*/.exec(text.slice(previous.to))?.[0].length ?? 0), to }
    : { from, to: to + (/^[\s>]*/.exec(text.slice(to))?.[0].length ?? 0) };
  const marks = text.slice(gone.from, from) + text.slice(first.from, last.to);
  return [...kept, { ...gone, insert: marks.replace(/[^*_~[\]]/g, '') }];
}

/** "Voss’ hand" becomes "Marsh’s hand". The mark may instead close a speech in single quotes. */
function withPossessive({ source, text }: Page, respelling: Respelling): Respelling {
  const { from, to, insert } = respelling;
  if (!/^s['’]\s+[\p{L}*_]/iu.test(source.slice(to - 1, to + 6)) || /[sxz]$/i.test(insert)) return respelling;
  const before =
    text
      .slice(Math.max(0, from - 2000), from)
      .split(HIDDEN)
      .at(-1) ?? '';
  const after = text.slice(to + 1, to + 2000).split(HIDDEN)[0] ?? '';
  // True for a mark that opens.
  const quotes = (words: string): boolean[] =>
    Array.from(
      words.matchAll(/(‘|(?<![\p{L}.,!?])'(?=\p{L}))|['’](?!\p{L})/gu),
      (match) => match[1] !== undefined,
    );
  const closesSpeech = quotes(before).at(-1) === true && quotes(after)[0] !== false;
  if (closesSpeech) return respelling;
  return { ...respelling, to: to + 1, insert: insert + source.charAt(to) + (isCapitals(insert) ? 'S' : 's') };
}
