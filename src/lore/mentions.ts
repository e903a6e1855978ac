import type { BlockIndex } from '../markdown/block-index';
import type { Range } from '../markdown/splices';
import type { SourceFile } from './entry';
import { declensionsOf, prefixLengths, withoutPostposition } from './inflections';
import { passagesOf } from './prose';

export interface Named {
  name: string;
  aliases: readonly string[];
}

export interface Mention extends Range {
  /** Positions in the matcher's list. There are several when entries share the alias. */
  entries: readonly number[];
  /** It has a case ending that the name as listed lacks. */
  declined?: true;
}

/** One step through a name. */
interface Node {
  next: Map<string, Node>;
  entries: number[];
  /** The entries of whose name this is another case. They count only where it is nobody's very name. */
  declined: number[];
}

const emptyNode = (): Node => ({ next: new Map(), entries: [], declined: [] });

// Scripts that put no space between words, or join particles to a name. Each character is a token.
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}ー`;
// Emphasis, escapes, link brackets and full stops of titles do not interrupt a name.
const TOKEN = new RegExp(
  String.raw`[A-Za-z]+(?=[ ,.])|[\u1100-\u115f][\u1160-\u11ff]+|[${UNSPACED}]\p{M}*|(?:(?![${UNSPACED}ʼ])[\p{L}\p{M}\p{N}])+|[^\s*_~\\[\]]`,
  'gu',
);
const NOT_ASCII = /[^ -~]/;
const ARTICLE = /^(?:(?:the|le|la|les|der|die|das)\s+|l['’])(?=\S)/i;
const TITLE_STOP = /(?<=(?:^|\s)(?:\p{Lu}|Mr|Mrs|Ms|Dr|St))\.(?=\s)/gu;
const SHORT_TITLE = /(?<=(?:^|\s)(?:Mr|Mrs|Ms|Dr|St))(?=\s)/g;

/** Hebrew points, Arabic vowel signs and the stretching stroke, and the stress mark of Cyrillic. */
const OPTIONAL_MARK =
  /[\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u064b-\u0652\u0670]|\u0640|(?<=\p{sc=Cyrillic})\u0301/gu;
const KATAKANA = /^[\p{sc=Katakana}ー]{2}$/u;

/** Greek drops its accents in capitals. */
const shouted = (form: string): string =>
  form
    .toUpperCase()
    .normalize('NFD')
    .replace(/(?<=\p{sc=Greek})\u0301/gu, '');

/** Katakana spells one foreign word at a stretch, so a name does not start or end inside one. */
const isInsideKatakana = (text: string, at: number): boolean =>
  text.charCodeAt(at) > 0x30a0 && KATAKANA.test(text.slice(at - 1, at + 1));

function fold(token: string): string {
  if (!NOT_ASCII.test(token)) return token;
  return token
    .normalize('NFC')
    .replace(OPTIONAL_MARK, '')
    .replace(/[’‘ʼ]/, "'")
    .replace(/^[\u0622\u0623\u0625]/, '\u0627')
    .replaceAll('ё', 'е');
}

/** The ways that running text may spell a name. Case otherwise counts: "Will" is not "will". */
function spellingsOf(name: string): Set<string> {
  const article = ARTICLE.exec(name)?.[0] ?? '';
  const rest = name.slice(article.length);
  const forms = [name, name.replace(TITLE_STOP, ''), name.replace(SHORT_TITLE, '.')];
  if (article) forms.push(article.toLowerCase() + rest);
  // "a Shattered Expanse" is the same place, but "Warden Hale" is not "the Warden".
  if (/^the\s/i.test(article) && /^\p{Lu}.*\s/u.test(rest)) forms.push(rest);
  return new Set(
    forms.flatMap((form) => [
      form,
      form.charAt(0).toUpperCase() + form.slice(1),
      form.toUpperCase(),
      shouted(form),
    ]),
  );
}

/** Finds known names in text. The longest name wins, across all entries, and mentions never overlap. */
export class MentionMatcher {
  private readonly root = emptyNode();

  constructor(entries: readonly Named[]) {
    entries.forEach(({ name, aliases }, entry) => {
      for (const form of [name, ...aliases]) {
        for (const spelling of spellingsOf(form.trim())) this.add(spelling, entry, 'entries');
        for (const spelling of declensionsOf(form.trim())) this.add(spelling, entry, 'declined');
      }
    });
  }

  /** Mentions in a file's prose and headings, in order. */
  inFile(index: BlockIndex): Mention[] {
    return passagesOf(index).flatMap(({ text, from }) => this.inText(text, from));
  }

  /** Mentions in plain text that starts at `offset`. */
  inText(text: string, offset = 0): Mention[] {
    const mentions: Mention[] = [];
    let at = 0;
    for (;;) {
      const token = nextToken(text, at);
      if (!token) return mentions;
      at = token.index + token[0].length;
      const match = this.matchAt(text, token[0], token.index);
      if (!match) continue;
      mentions.push({ ...match, from: offset + match.from, to: offset + match.to });
      at = Math.max(at, match.to);
    }
  }

  /** The name that starts with `word`, or inside it after a particle. A particle is no part of the mention. */
  private matchAt(text: string, word: string, start: number): Mention | undefined {
    const whole = longestMatch(this.root, text, word, start);
    if (whole || word.charCodeAt(0) < 0x5d0 || word.charCodeAt(0) > 0x97f) return whole;
    for (const length of prefixLengths(word)) {
      const match = longestMatch(this.root, text, word.slice(length), start + length);
      if (match) return match;
    }
    return undefined;
  }

  private add(spelling: string, entry: number, as: 'entries' | 'declined'): void {
    let node = this.root;
    for (const token of spelling.match(TOKEN) ?? []) {
      const next = node.next.get(fold(token)) ?? emptyNode();
      node.next.set(fold(token), next);
      node = next;
    }
    if (node !== this.root && !node[as].includes(entry)) node[as].push(entry);
  }
}

function nextToken(text: string, at: number): RegExpExecArray | null {
  TOKEN.lastIndex = at;
  return TOKEN.exec(text);
}

function mentionOf(node: Node | undefined, text: string, from: number, to: number): Mention | undefined {
  if (!node || node.entries.length + node.declined.length === 0) return undefined;
  // "Don" is not mentioned in "Don't".
  if (/^['’]t\b/i.test(text.slice(to, to + 3)) || isInsideKatakana(text, from) || isInsideKatakana(text, to))
    return undefined;
  return node.entries.length > 0
    ? { from, to, entries: node.entries }
    : { from, to, entries: node.declined, declined: true };
}

function longestMatch(root: Node, text: string, firstWord: string, from: number): Mention | undefined {
  let match: Mention | undefined;
  let word = firstWord;
  let start = from;
  for (let node = root; ;) {
    const next = node.next.get(fold(word));
    if (!next) {
      if (word.charCodeAt(0) < 0x900 || word.charCodeAt(0) > 0x97f) return match;
      const stem = withoutPostposition(word);
      return mentionOf(node.next.get(fold(stem)), text, from, start + stem.length) ?? match;
    }
    match = mentionOf(next, text, from, start + word.length) ?? match;
    const token = next.next.size > 0 && nextToken(text, start + word.length);
    if (!token) return match;
    [node, word, start] = [next, token[0], token.index];
  }
}

/** How often the manuscript mentions each entry, by name or alias. */
export function countMentions(entries: readonly Named[], manuscript: readonly SourceFile[]): number[] {
  const counts = entries.map(() => 0);
  if (entries.length === 0) return counts;
  const matcher = new MentionMatcher(entries);
  for (const { index } of manuscript) {
    for (const mention of matcher.inFile(index)) {
      for (const entry of mention.entries) counts[entry] = (counts[entry] ?? 0) + 1;
    }
  }
  return counts;
}
