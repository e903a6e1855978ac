import { visit as visitJson } from 'jsonc-parser';
import { isPair, isScalar, parseDocument, visit as visitYaml } from 'yaml';
import type { BlockIndex } from '../../markdown/block-index';
import {
  applySplices,
  invertSplices,
  lastStartingBy,
  mapOffset,
  type Range,
  type Splice,
} from '../../markdown/splices';
import { isSheets } from '../lore-files';
import type { SourceFile } from '../entry';
import { linksInText, type WikiLink } from '../links';
import { collapseSpaces } from '../names';
import type { Excerpt } from './api';
import { searchable } from './searchable';

/** A string of CHARACTERS.json or of front matter. */
interface Value extends Range {
  /** The key at the top of the front matter or the sheet that it stands under. */
  key: string;
  quote: string;
}

const REACH = 60;

/** A file as it is searched for names. Offsets count `source`, unless they are said to be the file's. */
export class Page implements SourceFile {
  readonly file: string;
  readonly index: BlockIndex;
  /** The file's text, with the escapes of JSON spelt out. */
  readonly source: string;
  /** `source`, searchable. */
  readonly text: string;
  readonly links: WikiLink[];
  private readonly escapes: Splice[];
  private readonly values: Value[];
  private lines: Range[] | undefined;

  constructor({ file, index }: SourceFile) {
    [this.file, this.index] = [file, index];
    const unescapes = isSheets(file) ? unescapesOf(index.text) : [];
    this.source = applySplices(index.text, unescapes);
    this.escapes = invertSplices(index.text, unescapes);
    this.text = searchable(this.source);
    this.links = this.source.includes('[[') ? linksInText(this.source) : [];
    this.values = isSheets(file) ? valuesOfJson(index.text) : valuesOfFrontMatter(index);
  }

  inFile({ from, to }: Range): Range {
    return { from: mapOffset(from, this.escapes, 'left'), to: mapOffset(to, this.escapes, 'right') };
  }

  /** The value that holds an offset of the file. */
  valueAt(offset: number): Value | undefined {
    const value = this.values[lastStartingBy(this.values, offset)];
    return value && offset < value.to ? value : undefined;
  }

  /** Words as they must be written at an offset of the file. */
  escaped(words: string, offset: number): string {
    const quote = this.valueAt(offset)?.quote;
    if (quote === undefined) return words;
    if (isSheets(this.file)) return JSON.stringify(words).slice(1, -1);
    if (quote === '"') return words.replace(/(?<!\\)"/g, '\\"');
    return quote === "'" ? words.replace(/'+/g, "''") : words;
  }

  /** The line and column, from 1, of an offset of the file. */
  positionOf(offset: number): { line: number; column: number } {
    this.lines ??= Array.from(this.index.text.matchAll(/\n/g), ({ index }) => ({
      from: index,
      to: index + 1,
    }));
    const above = lastStartingBy(this.lines, offset - 1);
    return { line: above + 2, column: offset - (this.lines[above]?.to ?? 0) + 1 };
  }

  /** For a range of the file. */
  excerptOf({ from, to }: Range, chapter?: string): Excerpt {
    const { text } = this.index;
    const apart = /\n(?=[\s>]*(?:\n|[-*+|#"] ?))|\n\n/;
    const [before, after] = [text.slice(Math.max(0, from - REACH), from), text.slice(to, to + REACH)];
    const lead = before.split(apart).at(-1) ?? '';
    const trail = after.split(apart)[0] ?? '';
    const inLine = (words: string): string =>
      collapseSpaces(`.${words.replace(/\n[ \t>]*/g, ' ')}.`).slice(1, -1);
    return {
      file: this.file,
      from,
      to,
      line: this.positionOf(from).line,
      ...(chapter !== undefined && { chapter }),
      lead: inLine(
        lead.length === REACH ? lead.replace(/^(?:\S{0,20}\s+|[^]?)/, '…') : lead.trimStart(),
      ).toWellFormed(),
      text: text.slice(from, to),
      trail: inLine(
        trail.length === REACH ? trail.replace(/(?:\s+\S{0,20}|[^])$/, '…') : trail.trimEnd(),
      ).toWellFormed(),
    };
  }
}

function unescapesOf(json: string): Splice[] {
  return Array.from(json.matchAll(/\\(?:u[\da-fA-F]{4}|["\\/bfnrt])/g), ({ 0: escape, index }) => ({
    from: index,
    to: index + escape.length,
    insert: JSON.parse(`"${escape}"`) as string,
  }));
}

function valuesOfJson(json: string): Value[] {
  const values: Value[] = [];
  const add = (from: number, length: number, key: unknown) =>
    void values.push({ from, to: from + length, key: typeof key === 'string' ? key : '', quote: '"' });
  visitJson(
    json,
    {
      onObjectProperty: (_name, from, length) => add(from, length, ''),
      onLiteralValue: (_value, from, length, _line, _column, path) => add(from, length, path()[1]),
    },
    { allowTrailingComma: true },
  );
  return values;
}

/** The front matter's YAML, and where it starts. */
export function frontMatterOf({ text, blocks: [first] }: BlockIndex): { yaml: string; from: number } {
  const from = text.indexOf('\n') + 1;
  return {
    yaml: first?.type === 'yaml' ? text.slice(from, text.lastIndexOf('\n', first.to - 1) + 1) : '',
    from,
  };
}

function valuesOfFrontMatter(index: BlockIndex): Value[] {
  const { yaml, from } = frontMatterOf(index);
  const values: Value[] = [];
  if (yaml === '') return values;
  visitYaml(parseDocument(yaml, { schema: 'failsafe' }), {
    Scalar(role, { range, type }, path) {
      const top = path.find(isPair)?.key;
      if (!range) return;
      values.push({
        from: from + range[0],
        to: from + range[1],
        key: role !== 'key' && isScalar(top) ? String(top.value) : '',
        quote: type === 'QUOTE_DOUBLE' ? '"' : type === 'QUOTE_SINGLE' ? "'" : '',
      });
    },
  });
  return values;
}
