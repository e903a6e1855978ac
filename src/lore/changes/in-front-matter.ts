// Fields in a note's front matter.
import { isMap, isNode, isScalar, isSeq, parseDocument, type Pair, type Scalar } from 'yaml';
import type { BlockIndex } from '../../markdown/block-index';
import { inline } from '../../markdown/front-matter';
import { lineEnd, lineStart, textOf } from '../../markdown/lines';
import { privateRanges } from '../../markdown/private-notes';
import type { Range, Splice } from '../../markdown/splices';
import type { SourceFile } from '../entry';
import { collapseSpaces } from '../names';
import { blankOut } from '../prose';
import { changeItems, commaLayout, lineLayout } from './lists';
import { cut, notesIn, put, reword, reworded } from './rewording';
import { isSameKey, joined, type Spellings, type Statement } from './statement';

const TYPED = /^(?:-?\d+(?:\.\d+)?|true|false)$/;
const LINK = /^\[\[[^[\],:#{}]+\]\]$/;

/** The front matter, parsed so that offsets are the file's and private notes are blank. */
function parse({ text, blocks: [first] }: BlockIndex) {
  if (first?.type !== 'yaml') return undefined;
  const body = { from: lineEnd(text, 0) + 1, to: lineStart(text, first.to) };
  const yaml = textOf(text, body);
  const padded = '\n'.repeat(body.from) + blankOut(yaml, privateRanges(yaml), ' ');
  const { contents, errors } = parseDocument(padded, { schema: 'failsafe' });
  return { body, padded, map: isMap(contents) ? contents : undefined, mistakes: errors.length };
}

export const mistakesInFrontMatter = (index: BlockIndex): number => parse(index)?.mistakes ?? 0;

/** An unquoted `[[link]]` is, to YAML, a list in a list. */
const isBareLink = (node: unknown): boolean =>
  isSeq(node) && node.flow === true && node.items.length === 1 && isSeq(node.items[0]);

function textsOf(node: unknown): string[] {
  if (isScalar(node)) return typeof node.value === 'string' ? [collapseSpaces(node.value)] : [];
  if (!isSeq(node)) return [];
  return isBareLink(node) ? [`[[${textsOf(node.items[0]).join(', ')}]]`] : node.items.flatMap(textsOf);
}

const valuesOf = (node: unknown): string[] => textsOf(node).filter((item) => item !== '' && item !== 'null');

class Properties {
  constructor(
    private readonly source: SourceFile,
    private readonly matter: NonNullable<ReturnType<typeof parse>>,
  ) {}

  private get text(): string {
    return this.source.index.text;
  }

  private span(node: unknown): Range {
    const [from = 0, end = 0] = (isNode(node) && node.range) || [];
    return { from, to: from + this.matter.padded.slice(from, end).trimEnd().length };
  }

  statements(): Statement[] {
    const { map } = this.matter;
    const pairs = map?.items ?? [];
    const spans = pairs.map(({ key, value }) => ({
      from: this.span(key).from,
      to: Math.max(this.span(key).to + 1, this.span(value).to),
    }));
    return pairs.flatMap((pair, position) => {
      const [key] = textsOf(pair.key);
      const span = spans[position];
      if (key === undefined || !span || isMap(pair.value)) return [];
      const range = map?.flow
        ? span
        : { from: lineStart(this.text, span.from), to: lineEnd(this.text, span.to) };
      const values = valuesOf(pair.value);
      return {
        file: this.source.file,
        ...range,
        key,
        value: values.join(', '),
        ...(isSeq(pair.value) && !isBareLink(pair.value) && { items: values }),
        notes: notesIn(textOf(this.text, range)),
        spellings: (value: string | string[]) => this.spellings(pair, value),
        removal: () =>
          map?.flow
            ? commaLayout(this.text, this.span(map), spans).remove([position])
            : [this.removal(range)],
      };
    });
  }

  /** A comment on the lines stays, on a line of its own. */
  private removal({ from, to }: Range): Splice {
    const unquoted = this.matter.padded.slice(from, to).replace(/"(?:\\.|[^"\\])*"|(?<!\w)'[^']*'/g, '');
    const comments = unquoted.match(/(?<=\s)#.*/g) ?? [];
    return { ...cut({ from, to: to + 1 }), insert: comments.map((comment) => `${comment}\n`).join('') };
  }

  private spellings({ key, value: node }: Pair, value: string | string[]): Spellings {
    const { text } = this;
    const inFlow = this.matter.map?.flow === true;
    if (isSeq(node) && !isBareLink(node)) {
      const [sample] = node.items;
      const style = isScalar(sample) ? sample.type : undefined;
      const items = node.items.map((item) => ({
        ...this.span(item),
        value: valuesOf(item).join(', '),
        change: (fresh: string) => this.scalar(item, fresh, node.flow === true)[0] ?? [],
      }));
      const layout = node.flow ? commaLayout(text, this.span(node), items) : lineLayout(text, items);
      const isTyped = (item: string) =>
        style === 'PLAIN' && TYPED.test(item) && TYPED.test(items[0]?.value ?? '');
      const write = (item: string) => (isTyped(item) ? item : inline(item, style, node.flow));
      return [changeItems(text, items, value, layout, write)];
    }
    const span = this.span(node);
    if (span.from < span.to) return this.scalar(node, joined(value), inFlow);
    const at = text.indexOf(':', this.span(key).to) + 1;
    const to = at + Number(text.startsWith(' \n', at));
    return [[{ from: at, to, insert: ` ${inline(value, undefined, inFlow)}` }]];
  }

  /** In its own quotes or block if the value fits there, and else in double quotes. */
  private scalar(node: unknown, value: string, inFlow: boolean): Spellings {
    const { text } = this;
    const span = this.span(node);
    const old = textOf(text, span);
    const style: Scalar.Type | undefined = isScalar(node) ? node.type : undefined;
    const inner = { from: span.from + 1, to: span.to - 1 };
    const withNotes = [value, ...notesIn(old)].join(' ');
    const quoted = [{ ...span, insert: JSON.stringify(withNotes) }];
    if (style === 'QUOTE_DOUBLE') return [reword(text, inner, JSON.stringify(value).slice(1, -1)), quoted];
    if (style === 'QUOTE_SINGLE') return [reword(text, inner, value.replaceAll("'", "''")), quoted];
    if (style?.startsWith('BLOCK'))
      return [reword(text, { ...span, from: lineEnd(text, span.from) }, value), quoted];
    if (isBareLink(node)) return [LINK.test(value) ? reword(text, span, value) : quoted];
    const fits = inline(value, undefined, inFlow) === value || (TYPED.test(value) && TYPED.test(old));
    if (fits) return [reword(text, span, value), quoted];
    return [[{ ...span, insert: JSON.stringify(old.includes('\n') ? withNotes : reworded(old, value)) }]];
  }

  additions(key: string, value: string | string[]): Spellings {
    const { map, body } = this.matter;
    if (!map || map.items.some((pair) => isSameKey(textsOf(pair.key)[0] ?? '', key))) return [];
    const inFlow = map.flow === true;
    const written =
      /^\d+$/.test(String(value)) && !Array.isArray(value) ? value : inline(value, undefined, inFlow);
    const pair = `${inline(key, undefined, inFlow)}: ${written}`;
    const last = map.items.at(-1);
    if (inFlow) return [[put(this.span(map).to - 1, last ? `, ${pair}` : pair)]];
    const { from } = this.span(last?.key);
    return [[put(body.to, `${this.matter.padded.slice(lineStart(this.text, from), from)}${pair}\n`)]];
  }
}

/** Undefined for a note without front matter. */
export function propertiesOf(source: SourceFile): Pick<Properties, 'statements' | 'additions'> | undefined {
  const matter = parse(source.index);
  return matter && new Properties(source, matter);
}
