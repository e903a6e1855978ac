import { escapeLineStart, escapeMarks } from '../../markdown/escape';
import { findPassages } from '../../markdown/find';
import type { Evidence } from '../../review/suggestion';
import { HIDDEN, QUOTE_MARK } from '../prose';
import type { Use } from './form';
import { isAbbreviation } from './tokens';

/** How far from a name its sentence is looked for, in the text as typed. */
const REACH = 1200;
const MAX_LENGTH = 360;
const MIN_USEFUL_LENGTH = 30;
const CANDIDATES = 6;

// A stop that is followed by neither a lower-case word nor, after a cry or question, by who said it.
const SENTENCE_END =
  /[.!?…]+(?:["”’')*_«]| »)*(?= (?!\p{Ll}|»)|$)(?!(?<=[!?]["”’]) (?:\p{Lu}[\p{L}.]* ){1,3}(?:said|asked|cried|shouted|whispered|called)\b)/gu;

/** The offsets just past each sentence of `text`. */
function sentenceEnds(text: string): number[] {
  return [...text.matchAll(SENTENCE_END)]
    .filter(
      ({ 0: stop, index }) =>
        stop !== '.' ||
        !isAbbreviation(/\p{L}*$/u.exec(text.slice(Math.max(0, index - 8), index))?.[0] ?? ''),
    )
    .map(({ 0: stop, index }) => index + stop.length);
}

/** At most `MAX_LENGTH` of `sentence`, in whole words, with the name that ends at `nameEnd` well inside. */
function clip(sentence: string, nameEnd: number): string {
  if (sentence.length <= MAX_LENGTH) return sentence;
  const start = Math.min(nameEnd - MAX_LENGTH / 2, sentence.length - MAX_LENGTH);
  const from = start <= 0 ? 0 : sentence.indexOf(' ', start) + 1;
  const to =
    from + MAX_LENGTH >= sentence.length ? sentence.length : sentence.lastIndexOf(' ', from + MAX_LENGTH);
  return sentence
    .slice(from, Math.max(to, nameEnd))
    .slice(-2 * MAX_LENGTH)
    .replace(/[,;:]$/, '');
}

interface Quotation {
  quote: string;
  /** It is a sentence of some substance, with nothing cut from it. */
  whole: boolean;
}

function sentenceAround({ stretch, sighting }: Use): Quotation | undefined {
  const text = stretch.passages[sighting.passage]?.text ?? '';
  const lead = text.slice(Math.max(0, sighting.from - REACH), sighting.to);
  const trail = text.slice(sighting.to, sighting.to + REACH);
  const head = lead.slice(lead.lastIndexOf(HIDDEN) + 1).replace(/\s+/g, ' ');
  const around = head + (trail.split(HIDDEN)[0] ?? '').replace(/\s+/g, ' ').trimEnd();
  const ends = sentenceEnds(around);
  const from = ends.findLast((end) => end <= head.length - sighting.text.length) ?? 0;
  const to = ends.find((end) => end >= head.length);
  const sentence = around.slice(from, to);
  let quote = clip(sentence, head.length - from).trim();
  // Written after "> ", it must not start a heading, list or fence.
  while (escapeLineStart(quote) !== quote) quote = quote.replace(/^(?:\d+|\W)\s*/u, '');

  const source = (lead + trail).replaceAll(QUOTE_MARK, '>');
  if (quote === '' || findPassages(source, quote).length === 0) return undefined;
  const cut = to === undefined || (from === 0 && lead.includes(HIDDEN)) || quote !== sentence.trim();
  return { quote, whole: !cut && quote.length >= MIN_USEFUL_LENGTH };
}

const quotations = new WeakMap<Use['sighting'], Quotation | undefined>();

function quotationOf(use: Use): Quotation | undefined {
  if (!quotations.has(use.sighting)) quotations.set(use.sighting, sentenceAround(use));
  return quotations.get(use.sighting);
}

/** A label may be a file's name, which can hold anything. */
export const inert = (label: string): string =>
  escapeMarks(label)
    .replace(/%(?=%)/g, '%\\')
    .replace(/<!--/g, '<\\!--');

/** The sentence that holds `use`, checked against the draft. */
export function evidenceAt(use: Use): Evidence | undefined {
  const quote = quotationOf(use)?.quote;
  const { file, label } = use.stretch;
  return quote === undefined
    ? undefined
    : { file, quote, ...(label === undefined ? {} : { chapter: label }) };
}

/** The first good sentence in the chapter of the first use. `uses` are in reading order. */
export function introduction(uses: readonly Use[]): Evidence | undefined {
  const early = uses.slice(0, CANDIDATES);
  const best =
    early.find((use) => use.stretch.label === uses[0]?.stretch.label && quotationOf(use)?.whole) ??
    early.find((use) => quotationOf(use));
  return best && evidenceAt(best);
}
