// The title, author and address, from front matter and the manuscript's first headings.
import { isMap, isScalar, isSeq, parseDocument } from 'yaml';
import type { BlockIndex } from '../../markdown/block-index';
import { divisionOf } from '../divisions';
import { oneLine, printable, type Block, type TitlePage } from '../manuscript';
import { withLinksAsWords } from './link-words';

/** Keys count in any letter case. Front matter with a mistake gives what can still be read. */
export function readFrontMatter({ text, blocks: [first] }: BlockIndex): TitlePage {
  if (first?.type !== 'yaml') return { contact: [] };
  const yaml = text.slice(text.indexOf('\n') + 1, text.lastIndexOf('\n', first.to - 1) + 1);
  const document = parseDocument(yaml, { schema: 'failsafe', logLevel: 'silent' });
  const lines = (key: RegExp): string[] => {
    const pairs = isMap(document.contents) ? document.contents.items : [];
    return scalarsOf(pairs.find((pair) => key.test(scalarsOf(pair.key).join('')))?.value)
      .flatMap((value) => withLinksAsWords(value, () => undefined).split('\n'))
      .map((line) => printable(line).trim())
      .filter(Boolean);
  };
  return {
    title: lines(/^title$/i).join(' ') || undefined,
    author: lines(/^authors?$/i).join(' and ') || undefined,
    contact: [/^contact$/i, /^address$/i, /^phone$/i, /^e-?mail$/i].flatMap(lines),
    language: lines(/^lang(?:uage)?$/i).find((tag) => /^[a-z]{2,3}(?:-[a-z\d]{2,8})*$/i.test(tag)),
  };
}

function scalarsOf(node: unknown): string[] {
  if (isScalar(node)) return typeof node.value === 'string' ? [node.value] : [];
  return isSeq(node) ? node.items.flatMap(scalarsOf) : [];
}

/**
 * Takes the book's title out of `blocks`, with a line under it that names the author. It is the first heading, if
 * that repeats `stated`, or is no chapter's and is either the only one of level 1 or has no text before the next.
 */
export function takeTitle(blocks: Block[], stated: string | undefined): Pick<TitlePage, 'title' | 'author'> {
  const [first, ...others] = blocks.filter((block) => block.kind === 'heading');
  if (!first) return {};
  const title = oneLine(first.spans).replace(/^title:\s*(?=\S)/i, '');
  const next = blocks.slice(blocks.indexOf(first) + 1).find(({ kind }) => kind !== 'sceneBreak');
  const isBare = next?.kind === 'heading' && next.level === 1;
  const isAlone = first.level === 1 && (isBare || others.every(({ level }) => level > 1));
  const kind = divisionOf(title)?.kind;
  const namesDivision = kind !== undefined && (kind !== 'number' || others.length === 0);
  const hasFootnote = first.spans.some(({ footnote }) => footnote !== undefined);
  if (hasFootnote || (title !== stated && (!isAlone || namesDivision))) return {};

  let at = blocks.indexOf(first);
  blocks.splice(at, 1);
  let author: string | undefined;
  // Lines such as "## Year: 1813" are not chapters.
  for (let block = blocks[at]; block && 'spans' in block; block = blocks[at]) {
    const line = oneLine(block.spans);
    const named = author === undefined ? authorIn(line) : undefined;
    if (named !== undefined) {
      author = named;
      blocks.splice(at, 1);
    } else if (/^(?:year|date|genre|subtitle):/i.test(line))
      blocks[at++] = { kind: 'paragraph', spans: block.spans };
    else break;
  }
  return { title, author };
}

/** The name in "by Odo Brack" or "Author: Odo Brack", but not in "By Monday she had gone." */
export function authorIn(line: string): string | undefined {
  const name = /^(?:(?:a novel )?by|author:)\s+(.{1,80})$/i.exec(line)?.[1];
  const isName = (word: string) =>
    /^(?:[\p{Lu}\p{Lo}]|(?:and|&|de|du|van|von|der|la|le|di|del)$)/u.test(word);
  return name?.split(' ').every(isName) && !/[!?…]|\p{Ll}{2}\.$/u.test(name) ? name : undefined;
}
