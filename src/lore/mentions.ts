import type { BlockIndex } from '../markdown/block-index';
import type { Range } from '../markdown/splices';
import type { SourceFile } from './entry';
import { passagesOf } from './prose';

export interface Named {
  name: string;
  aliases: readonly string[];
}

export interface Mention extends Range {
  /** Positions in the matcher's list. There are several when entries share the alias. */
  entries: readonly number[];
}

/** One step through a name. */
interface Node {
  next: Map<string, Node>;
  entries: number[];
}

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

function fold(token: string): string {
  return NOT_ASCII.test(token) ? token.normalize('NFC').replace(/[’‘ʼ]/, "'") : token;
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
    forms.flatMap((form) => [form, form.charAt(0).toUpperCase() + form.slice(1), form.toUpperCase()]),
  );
}

/** Finds known names in text. The longest name wins, across all entries, and mentions never overlap. */
export class MentionMatcher {
  private readonly root: Node = { next: new Map(), entries: [] };

  constructor(entries: readonly Named[]) {
    entries.forEach(({ name, aliases }, entry) => {
      for (const form of [name, ...aliases]) {
        for (const spelling of spellingsOf(form.trim())) this.add(spelling, entry);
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
      const first = this.root.next.get(fold(token[0]));
      const match = first && longestMatch(first, text, at);
      if (!match) continue;
      mentions.push({ from: offset + token.index, to: offset + match.to, entries: match.entries });
      at = match.to;
    }
  }

  private add(spelling: string, entry: number): void {
    let node = this.root;
    for (const token of spelling.match(TOKEN) ?? []) {
      const next = node.next.get(fold(token)) ?? { next: new Map<string, Node>(), entries: [] };
      node.next.set(fold(token), next);
      node = next;
    }
    if (node !== this.root && !node.entries.includes(entry)) node.entries.push(entry);
  }
}

function nextToken(text: string, at: number): RegExpExecArray | null {
  TOKEN.lastIndex = at;
  return TOKEN.exec(text);
}

function longestMatch(
  first: Node,
  text: string,
  start: number,
): { to: number; entries: number[] } | undefined {
  let match;
  let to = start;
  for (let node: Node | undefined = first; node;) {
    // "Don" is not mentioned in "Don't".
    if (node.entries.length > 0 && !/^['’]t\b/i.test(text.slice(to, to + 3)))
      match = { to, entries: node.entries };
    const token: RegExpExecArray | null = node.next.size > 0 ? nextToken(text, to) : null;
    if (!token) break;
    to = token.index + token[0].length;
    node = node.next.get(fold(token[0]));
  }
  return match;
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
