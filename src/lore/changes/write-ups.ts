// Finds where each value of an entry is written, whatever form the entry takes.
import { blockAt, type BlockIndex } from '../../markdown/block-index';
import { lineEnd, lineOpening, continuationOf } from '../../markdown/lines';
import { sectionsOf } from '../../markdown/sections';
import { addField, spell } from '../../markdown/set-field';
import { lastStartingBy, type Range } from '../../markdown/splices';
import { fieldsIn, plainName } from '../description';
import type { Entry, Place, SourceFile } from '../entry';
import { nameKey } from '../names';
import { topicsOf } from '../outline';
import { isBible, isSheets } from '../lore-files';
import { propertiesOf } from './in-front-matter';
import { escapesOf, markdownStatements } from './in-markdown';
import { rowWriteUp } from './in-row';
import { sheetWriteUp } from './in-sheet';
import { put } from './rewording';
import { joined, type Statement, type WriteUp } from './statement';

/** A `Book`, or a `Revision` of one. */
export interface Sources {
  source(file: string): SourceFile | undefined;
}

const found = new WeakMap<BlockIndex, Map<string, WriteUp | undefined>>();

/** In the order of `entry.places`, which is the order of rank. */
export function writeUpsOf(sources: Sources, entry: Entry): WriteUp[] {
  return entry.places.flatMap((place) => {
    const source = sources.source(place.file);
    if (!source) return [];
    const known = found.get(source.index) ?? new Map<string, WriteUp | undefined>();
    const key = `${place.file} ${place.from}`;
    if (!known.has(key)) found.set(source.index, known.set(key, writeUpAt(source, place, entry.name)));
    return known.get(key) ?? [];
  });
}

export function statementsOf(sources: Sources, entry: Entry): Statement[] {
  return writeUpsOf(sources, entry).flatMap(({ statements }) => statements);
}

function writeUpAt(source: SourceFile, place: Place, name: string): WriteUp | undefined {
  if (isSheets(place.file)) return sheetWriteUp(source, place);
  if (!isBible(place.file)) return noteWriteUp(source, place, name);
  const block = blockAt(source.index, place.from);
  if (block?.heading) return headedWriteUp(source, place, block);
  return rowWriteUp(source, place) ?? bulletWriteUp(source, place, name);
}

/** What follows a write-up's title, up to its first sub-heading. */
export function ownTextOf({ index }: SourceFile, { title, to }: Pick<WriteUp, 'title' | 'to'>): Range {
  const sections = sectionsOf(index);
  const next = sections[lastStartingBy(sections, title.to - 1) + 1];
  return { from: title.to, to: Math.min(next?.from ?? to, to) };
}

function headedWriteUp(source: SourceFile, place: Place, { from, to }: Range): WriteUp {
  const title = { from, to };
  const fields = fieldsIn(source.index, { from: isBible(place.file) ? title.to : 0, to: place.to });
  const own = ownTextOf(source, { title, to: place.to });
  const peers = fields.filter(({ line }) => line.from >= own.from && line.from < own.to);
  return {
    ...place,
    kind: 'section',
    title,
    statements: markdownStatements(source, fields),
    additions: (key, value) =>
      [peers, []].flatMap((models) =>
        escapesOf(joined(value)).map((escaped) => [addField(source.index, title.to, models, key, escaped)]),
      ),
  };
}

function noteWriteUp(source: SourceFile, place: Place, name: string): WriteUp {
  const [first] = source.index.blocks;
  const [topic] = topicsOf(source.index);
  const top = first?.type === 'yaml' ? first.to : 0;
  const isTitle = topic?.depth === 1 && nameKey(topic.name).includes(nameKey(name));
  const body = headedWriteUp(
    source,
    place,
    isTitle ? { from: topic.from, to: topic.own.from } : { from: top, to: top },
  );
  const properties = propertiesOf(source);
  const isFact = ({ key, value }: Statement): boolean =>
    !/^tags?$/i.test(key) && !(/^(?:name|title)$/i.test(key) && nameKey(plainName(value)) === nameKey(name));
  const facts = properties?.statements().filter(isFact) ?? [];
  // The body of an Excalidraw note is the plug-in's data.
  if (properties && facts.some(({ key }) => key === 'excalidraw-plugin'))
    return {
      ...body,
      kind: 'drawing',
      statements: facts,
      additions: (key, value) => properties.additions(key, value),
    };
  return {
    ...body,
    kind: 'note',
    statements: [...facts, ...body.statements],
    additions(key, value) {
      const [above, below] = [properties?.additions(key, value) ?? [], body.additions(key, value)];
      // Obsidian knows aliases, the only list that is ever added, from front matter alone.
      return body.statements.length === 0 || Array.isArray(value)
        ? [...above, ...below]
        : [...below, ...above];
    },
  };
}

const MARKED_NAME = /^(?:(\*{1,3}|_{1,3})(?=\S).+?\1|\[\[[^\]]+\]\]|\[[^\]]+\]\([^)]*\))/;
const AFTER_NAME = /::?(?:\s|$)|：|\s[-–—]+\s|—|,\s|\s\(|\s*(?:%%|<!--)|$/;

function bulletWriteUp(source: SourceFile, place: Place, name: string): WriteUp {
  const { index } = source;
  const opening = lineOpening(index.text, place.from);
  const from = place.from + opening.length;
  const line = index.text.slice(from, lineEnd(index.text, from));
  const title = { from, to: from + (MARKED_NAME.exec(line)?.[0].length ?? line.search(AFTER_NAME)) };
  const fields = fieldsIn(index, place);
  const isName = ({ key }: Statement) =>
    nameKey(plainName(key).replace(/\s\([^)]*\)$/, '')) === nameKey(name);
  const nested = fields.filter((field) => field.line.from > from);
  const marker = `${continuationOf(opening)}${/[-*+]/.exec(opening)?.[0] ?? '-'} `;
  return {
    ...place,
    kind: 'bullet',
    title,
    statements: markdownStatements(source, fields).filter((statement) => !isName(statement)),
    additions: (key, value) =>
      escapesOf(joined(value)).map((escaped) => [
        nested.length > 0
          ? addField(index, place.to, nested, key, escaped)
          : put(
              place.to,
              `\n${/^\s*/.exec(marker)?.[0] ?? ''}${spell(marker.trimStart(), ['', ': '], key, escaped)}`,
            ),
      ]),
  };
}
