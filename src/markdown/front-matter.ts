import { isDeepStrictEqual } from 'node:util';
import { isMap, isNode, isScalar, isSeq, parseDocument, stringify } from 'yaml';
import type { Document, Pair, Scalar, YAMLSeq } from 'yaml';
import { LoreloomError, messageOf } from '../errors';
import { alignTokens } from './align';
import type { BlockIndex } from './block-index';
import type { EditOf, FrontMatterValue } from './edit';
import { withSince } from './fields';
import { lineEnd, lineStart, textOf } from './lines';
import { frontMatterEnd } from './parse';
import { rewrite, type Plan } from './plan';
import { foldName } from './sections';
import { applySplices, type Range, type Splice } from './splices';
import { quoted } from './wording';

interface FrontMatter {
  /** With its fences. */
  whole: Range;
  /** The lines between the fences. */
  body: Range;
  yaml: string;
  document: Document;
}

export function setFrontMatter({ text }: BlockIndex, { key, value }: EditOf<'setFrontMatter'>): Plan {
  const matter = frontMatterOf(text);
  if (matter) return setKey(text, matter, key, value);
  const gap = text === '' || text.startsWith('\n') ? '' : '\n';
  const insert = `---\n${inline(key)}: ${inline(value)}\n---\n${gap}`;
  return { splices: [{ from: 0, to: 0, insert }], targets: [] };
}

/** Sets a field that front matter already has under any letter case, keeping it a list, number or switch. */
export function setFrontMatterField(text: string, key: string, value: string): Plan | undefined {
  const matter = frontMatterOf(text);
  const pair = matter && pairsOf(matter).find((other) => foldName(nameOf(other)) === foldName(key));
  if (!matter || !pair) return undefined;
  const old = isScalar(pair.value) ? pair.value.value : undefined;
  let typed: FrontMatterValue = typeof old === 'string' ? withSince(value, old) : value;
  if (isSeq(pair.value)) typed = value.split(/\s*,\s*/).filter(Boolean);
  else if (typeof old === 'number' && String(Number(value)) === value) typed = Number(value);
  else if (typeof old === 'boolean' && /^(?:true|false)$/.test(value)) typed = value === 'true';
  return setKey(text, matter, nameOf(pair), typed);
}

function frontMatterOf(text: string): FrontMatter | undefined {
  const end = frontMatterEnd(text);
  if (end === undefined) return undefined;
  const body = { from: lineEnd(text, 0) + 1, to: lineStart(text, end) };
  const yaml = textOf(text, body);
  return { whole: { from: 0, to: end }, body, yaml, document: parseDocument(yaml) };
}

function pairsOf({ document }: FrontMatter): Pair[] {
  return isMap(document.contents) ? document.contents.items : [];
}

function nameOf(pair: Pair): string {
  return isScalar(pair.key) ? String(pair.key.value) : '';
}

function valuesOf(document: Document): Record<string, unknown> {
  const unreadable = (reason: string, cause?: unknown): LoreloomError =>
    new LoreloomError('invalid', `The front matter cannot be read (${reason}). Correct it first.`, { cause });
  const [error] = document.errors;
  if (error)
    throw unreadable(
      `${error.message.split(' at line')[0] ?? ''}, on line ${(error.linePos?.[0].line ?? 0) + 1}`,
    );
  const { contents } = document;
  if (contents && !isMap(contents)) throw unreadable('it is not made of “key: value” lines');
  try {
    return (document.toJS() ?? {}) as Record<string, unknown>;
  } catch (cause) {
    throw unreadable(messageOf(cause), cause);
  }
}

function setKey(text: string, matter: FrontMatter, key: string, value: FrontMatterValue): Plan {
  const targets = [matter.whole];
  const old = valuesOf(matter.document);
  const wanted = { ...old, [key]: value };
  if (isDeepStrictEqual(old, wanted)) return { splices: [], targets };

  const pair = pairsOf(matter).find((other) => nameOf(other) === key);
  const yaml = applySplices(
    matter.yaml,
    pair ? changeValue(matter, pair, value) : [addPair(matter, key, value)],
  );
  const result = parseDocument(yaml);
  if (result.errors.length > 0 || !isDeepStrictEqual(valuesOf(result), wanted)) {
    throw new LoreloomError(
      'breaks_structure',
      `Setting ${quoted(key)} would change other parts of the front matter too. Use replaceText on its line.`,
    );
  }
  return { splices: rewrite(text, matter.body, yaml), targets };
}

function spanOf(node: unknown): Range {
  const range = isNode(node) ? node.range : undefined;
  return { from: range?.[0] ?? 0, to: range?.[1] ?? 0 };
}

function isFlow({ document }: FrontMatter): boolean {
  return isMap(document.contents) && document.contents.flow === true;
}

function addPair(matter: FrontMatter, key: string, value: FrontMatterValue): Splice {
  const { yaml } = matter;
  const last = pairsOf(matter).at(-1);
  const pair = `${inline(key, undefined, isFlow(matter))}: ${inline(value, undefined, isFlow(matter))}`;
  if (isFlow(matter)) {
    const at = last ? spanOf(last.value ?? last.key).to : spanOf(matter.document.contents).from + 1;
    return { from: at, to: at, insert: last ? `, ${pair}` : pair };
  }
  const indent = last ? /^ */.exec(yaml.slice(lineStart(yaml, spanOf(last.key).from)))?.[0] : '';
  return { from: yaml.length, to: yaml.length, insert: `${indent ?? ''}${pair}\n` };
}

function changeValue(matter: FrontMatter, pair: Pair, value: FrontMatterValue): Splice[] {
  const { yaml } = matter;
  const old = pair.value;
  if (isSeq(old) && !old.flow && Array.isArray(value) && value.length > 0)
    return changeItems(yaml, old, value);
  const sample = isSeq(old) ? old.items[0] : old;
  const written = inline(value, isScalar(sample) ? sample.type : undefined, isFlow(matter));
  const afterColon = yaml.indexOf(':', spanOf(pair.key).to) + 1;
  const { from, to: end } = spanOf(old);
  const to = from + yaml.slice(from, end).trimEnd().length;
  if (from === to) {
    const hasSpace = yaml.startsWith(' \n', afterColon);
    return [{ from: afterColon, to: afterColon + Number(hasSpace), insert: ` ${written}` }];
  }
  const blockScalar = isScalar(old) && old.type?.startsWith('BLOCK') === true;
  if (!blockScalar && !yaml.slice(afterColon, from).includes('\n')) return [{ from, to, insert: written }];
  const comment = /[ \t]+#.*/.exec(yaml.slice(afterColon, lineEnd(yaml, afterColon)))?.[0] ?? '';
  return [{ from: afterColon, to, insert: ` ${written}${comment}` }];
}

/** Changes a list written one item a line. Items that stay keep their lines, and comments between them stay. */
function changeItems(yaml: string, list: YAMLSeq, values: FrontMatterValue[]): Splice[] {
  const { from: dash } = spanOf(list);
  const opening = `${yaml.slice(lineStart(yaml, dash), dash)}- `;
  const [sample] = list.items;
  const lines = list.items.map((item) => {
    const { from, to } = spanOf(item);
    return { from: lineStart(yaml, from), to: lineEnd(yaml, Math.max(from, to - 1)) + 1 };
  });
  const before = list.items.map((item) => JSON.stringify(item));
  const after = values.map((value) => JSON.stringify(value));
  return alignTokens(before, after).flatMap(({ from, to, newFrom, newTo }) => {
    const at = lines[from - 1]?.to ?? lines[0]?.from ?? 0;
    const added = values
      .slice(newFrom, newTo)
      .map((value) => `${opening}${inline(value, isScalar(sample) ? sample.type : undefined)}\n`);
    const removed = lines.slice(from, to).map((line) => ({ ...line, insert: '' }));
    return [{ from: at, to: at, insert: added.join('') }, ...removed];
  });
}

/** A value on one line, quoted like `style` or only where YAML needs it. */
export function inline(value: FrontMatterValue, style?: Scalar.Type, inFlow = false): string {
  if (Array.isArray(value)) return `[${value.map((item) => inline(item, style, true)).join(', ')}]`;
  if (value === null || typeof value !== 'object') {
    if (typeof value !== 'string') return String(value);
    if (style === 'QUOTE_DOUBLE' || /\p{Cc}/u.test(value)) return JSON.stringify(value);
    if (style === 'QUOTE_SINGLE') return `'${value.replaceAll("'", "''")}'`;
    const plain = stringify(value, { lineWidth: 0 }) === `${value}\n` && !(inFlow && /[,[\]{}]/.test(value));
    // Readers of the older YAML 1.1 take these words for true and false.
    return plain && !/^(?:yes|no|on|off)$/i.test(value) ? value : JSON.stringify(value);
  }
  const pairs = Object.entries(value).map(
    ([key, item]) => `${inline(key, undefined, true)}: ${inline(item, style, true)}`,
  );
  return `{${pairs.join(', ')}}`;
}
