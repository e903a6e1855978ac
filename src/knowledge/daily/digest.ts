// A source's gist and its to-dos, in its own words.
import { isSmallWord, termsOf } from '../search/terms';

/** Plain text, with no markup. */
export interface Digest {
  summary: string;
  todos: string[];
}

/** The opening says what a document is about; to-dos are looked for further. */
const READ_FOR_SUMMARY = 12_000;
const READ_FOR_TODOS = 500_000;
const SENTENCES = 3;
const LONGEST = 400;
const MOST_TODOS = 15;

const BULLET = /^(?:[•◦▪●○■‣·*–—-]|\(?\d{1,2}[.)](?=\s))\s*/;
const BOX = /^(?:[☐□❏❑▢◻]|\[ ?\])\s*/;
const DONE = /^(?:[☑☒✓✔✅]|\[x\])/i;
const LABEL =
  /^(?:to[- ]?do|action(?: item)?|task|follow[- ]?up|reminder|à faire|aufgabe|待办)\s*[:：]\s*(?=\S)|^TODO\s+(?=\S)/i;
const LIST_HEADING =
  /^(?:\d{1,2}[.)]?\s+)?(?:(?:things |still )?to[- ]?dos?(?: list)?|actions?(?: items| points)?|tasks|next steps|follow[- ]?ups?|checklist|à faire|aufgaben|待办(?:事项)?)\s*[:：]?$/i;
const ASKS =
  /^(?:remember to|don['’]t forget to|do not forget to|(?:be|make) sure to|please (?:send|return|submit|sign|confirm|check|review|revise|reply|let|bring|call|book|complete|fix))\b/i;
const OBLIGES = /^(?:I|we|you) (?:still )?(?:need to|must|should|have to)\b/i;
const DEADLINE =
  /\b(?:by|before) (?:next |the |this )?(?:end of|\d{1,2}(?:st|nd|rd|th)? [A-Z]|\d{4}-|(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day|January|February|March|April|May|June|July|August|September|October|November|December)/;
const SENTENCE_END =
  /(?<=[.!?]["”’)]?)(?<!\b(?:Mrs?|Ms|Dr|St|Prof|No|vs|[A-Z])\.)\s+(?=["“‘(]?[\p{Lu}\p{Lo}\d])|(?<=[。！？])/u;
/** A sentence in which a document says what it is. */
const OF_ITSELF =
  /^(?:In t|T)his (?:article|book|chapter|document|essay|guide|letter|manual|paper|report|specification|study|thesis)\b/;
const IS_WHOLE = /[.!?。！？]["”’)]?$/;

const unwrapped = (text: string) =>
  text
    .replace(/(?<=[\u3000-\u9fff\uff00-\uffef])\n(?=[\u3000-\u9fff])/g, '')
    .replace(/\s+/g, ' ')
    .trim();

function clipped(text: string): string {
  return text.length > LONGEST
    ? `${text
        .slice(0, LONGEST)
        .replace(/\s\S*$/, '')
        .toWellFormed()}…`
    : text;
}

/** Paragraphs, list items and headings of lists, each on one line. */
function itemsOf(text: string): string[] {
  return text.split(/\n\s*\n/).flatMap((paragraph) => {
    const items: string[] = [];
    let isAfterHeading = true;
    for (const line of paragraph.split('\n').map((each) => each.trim())) {
      const isHeading = LIST_HEADING.test(line) && /^\P{Ll}/u.test(line);
      const opens = isHeading || isAfterHeading || [BULLET, BOX, DONE, LABEL].some((mark) => mark.test(line));
      items.push(opens ? line : `${items.pop() ?? ''}\n${line}`);
      isAfterHeading = isHeading;
    }
    return items.map(unwrapped).filter(Boolean);
  });
}

/** Sorts the text into what asks for something to be done, and the sentences that are left. */
function sort(text: string): { todos: string[]; sentences: string[] } {
  const [todos, sentences]: [string[], string[]] = [[], []];
  let isInList = false;
  for (const item of itemsOf(text)) {
    const bare = item.replace(BULLET, '');
    isInList = LIST_HEADING.test(item) || (isInList && (bare !== item || BOX.test(item) || DONE.test(item)));
    if (LIST_HEADING.test(item) || DONE.test(bare)) continue;
    if (isInList || BOX.test(bare) || LABEL.test(bare)) todos.push(bare.replace(BOX, '').replace(LABEL, ''));
    else {
      for (const sentence of bare.split(SENTENCE_END)) {
        const isTodo =
          ASKS.test(sentence) || LABEL.test(sentence) || (OBLIGES.test(sentence) && DEADLINE.test(sentence));
        if (isTodo) todos.push(sentence.replace(LABEL, ''));
        else sentences.push(sentence);
      }
    }
  }
  return { todos: [...new Set(todos.filter((todo) => /\p{L}{2}/u.test(todo)))], sentences };
}

/** Not a line of a contents page, a table, a listing or a copyright notice. */
function isProse(sentence: string): boolean {
  const marks = sentence.match(/[^\p{L}\p{M}\s,，、'’]/gu)?.length ?? 0;
  const isPlain =
    marks <= 3 + sentence.length / 25 && !/©|copyright|all rights reserved|:\/\//i.test(sentence);
  return isPlain && sentence.length <= LONGEST && /^\P{Ll}/u.test(sentence) && IS_WHOLE.test(sentence);
}

/** The sentences that say most of what the whole keeps saying. Each one chosen makes its words count for less. */
function summaryOf(sentences: string[]): string {
  const all = [...new Set(sentences)].map((text, at) => {
    const terms = [...new Set(termsOf(text))].filter((term) => !isSmallWord(term) && /\p{L}/u.test(term));
    return { text, at, terms };
  });
  const weights = new Map<string, number>();
  for (const term of all.flatMap(({ terms }) => terms)) weights.set(term, (weights.get(term) ?? 0) + 1);
  const whole = all.filter(({ text, terms }) => terms.length >= 3 && isProse(text));
  let left = whole.length > 0 ? whole : all.slice(0, SENTENCES);
  const worth = ({ text, terms, at }: (typeof all)[number]) =>
    (terms.reduce((sum, term) => sum + Math.log(0.2 + (weights.get(term) ?? 1)), 0) / (terms.length + 6)) *
    (1 + 0.7 / Math.sqrt(at + 2) + (OF_ITSELF.test(text) ? 1 : 0));
  const chosen: typeof all = [];
  while (chosen.length < SENTENCES && left.length > 0) {
    const best = left.reduce((a, b) => (worth(b) > worth(a) ? b : a));
    chosen.push(best);
    left = left.filter((each) => each !== best);
    for (const term of best.terms) weights.set(term, Math.sqrt(weights.get(term) ?? 1));
  }
  return chosen
    .sort((a, b) => a.at - b.at)
    .map(({ text }) => clipped(text))
    .join(' ');
}

export function digestOf(text: string): Digest {
  return {
    summary: summaryOf(sort(text.slice(0, READ_FOR_SUMMARY)).sentences),
    todos: sort(text.slice(0, READ_FOR_TODOS)).todos.slice(0, MOST_TODOS).map(clipped),
  };
}

/** Reads a model's reply: a paragraph, then a list of to-dos. Undefined if it has no summary. */
export function digestOfReply(reply: string): Digest | undefined {
  const item = /^(?:[-*•]|\d{1,2}[.)])\s+(?:\[ ?\]\s*)?/;
  const lines = reply
    .replace(/<think>[^]*?(?:<\/think>|$)/, '')
    .split('\n')
    .map((line) =>
      line
        .replaceAll('**', '')
        .trim()
        .replace(/^summary\s*(?::\s*|$)/i, ''),
    )
    .filter(
      (line) => !/^(?:#|```)/.test(line) && !LIST_HEADING.test(line) && !/^(?:- )?none\.?$/i.test(line),
    );
  const summary = unwrapped(lines.filter((line) => !item.test(line)).join('\n'));
  const todos = lines.filter((line) => item.test(line)).map((line) => clipped(line.replace(item, '')));
  return summary === '' ? undefined : { summary, todos: todos.filter(Boolean).slice(0, MOST_TODOS) };
}
