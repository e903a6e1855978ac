import type { Book } from '../book';
import type { Entry, SourceFile } from '../entry';
import { datedValues } from '../facts';
import { fileStem, nameKey } from '../names';
import { appearancesIn } from './appearances';
import type { Dated, Graph, GraphEdge, GraphFact, GraphNode } from './graph';
import { linkedFrom, type FileFinder } from './note-links';
import { LINK_LABEL, relationsOf } from './relations';

/** What a graph is drawn from. */
export interface World {
  book: Book;
  /** The Markdown under notes/ and research/. */
  notes: readonly SourceFile[];
  files: FileFinder;
}

export const entryId = ({ name }: Pick<Entry, 'name'>): string => `entry:${nameKey(name)}`;
export const fileId = (file: string): string => `file:${file}`;

/** Headings before the first prose, such as the author's name, are no chapters of the graph. */
function openingOf(book: Book): number {
  return Math.max(
    0,
    book.chapters.findIndex(({ passages }) => passages.length > 0),
  );
}

/** The position in `Graph.chapters` of the chapter that words such as "Chapter 9" name, or the one past its end. */
export function chapterNamed(book: Book, reference: string): number {
  return Math.max(0, Math.min(book.positionOf(reference), book.chapters.length) - openingOf(book));
}

/** The book's scenes in the order of `Graph.scenes`. */
export function scenesOf(book: Book): Book['scenes'] {
  const opening = openingOf(book);
  return book.scenes.filter(({ chapter }) => chapter >= opening);
}

function datesOf(book: Book, { since, until }: { since?: string; until?: string }): Dated {
  return {
    ...(since !== undefined && { since: chapterNamed(book, since) }),
    ...(until !== undefined && { until: chapterNamed(book, until) }),
  };
}

/** Each value of a field lasts until the next. */
function factsOf(book: Book, { fields }: Entry): GraphFact[] {
  return Object.entries(fields).flatMap(([key, field]) => {
    const facts = datedValues(field).map((dated) => ({ key, value: dated.value, ...datesOf(book, dated) }));
    return facts.map((fact) => {
      const later = facts.flatMap(({ since = 0 }) => (since > (fact.since ?? 0) ? since : []));
      return later.length > 0 ? { ...fact, until: Math.min(...later) } : fact;
    });
  });
}

function entryNodes(book: Book): GraphNode[] {
  return [...appearancesIn(book, scenesOf(book))].map(([entry, appearances]) => ({
    id: entryId(entry),
    name: entry.name,
    type: entry.type,
    file: entry.file,
    aliases: entry.aliases,
    facts: factsOf(book, entry),
    mentions: appearances.reduce((sum, [, count]) => sum + count, 0),
    appearances,
  }));
}

function fileNode(file: string): GraphNode {
  const isNote = /\.(?:md|markdown)$/i.test(file);
  return {
    id: fileId(file),
    name: isNote ? fileStem(file) : file.slice(file.lastIndexOf('/') + 1),
    type: isNote ? 'note' : 'file',
    file,
    aliases: [],
    facts: [],
    mentions: 0,
    appearances: [],
  };
}

/** Links from notes to anything, and from entries to files. */
function noteLinks({ book, notes, files }: World): { nodes: GraphNode[]; edges: GraphEdge[] } {
  const linked = new Set<string>();
  const edges = new Map<string, GraphEdge>();
  const idOf = (end: Entry | string) => (typeof end === 'string' ? fileId(end) : entryId(end));
  const link = (from: Entry | string, to: Entry | string) => {
    if (from === to) return;
    for (const end of [from, to]) if (typeof end === 'string') linked.add(end);
    const [source, target] = [idOf(from), idOf(to)];
    edges.set(`${source}\n${target}`, { source, target, kind: 'link', label: LINK_LABEL, weight: 1 });
  };
  for (const { file, index } of notes)
    for (const to of linkedFrom(book, files, index, { file, from: 0, to: index.text.length })) link(file, to);
  for (const entry of book.entries) {
    for (const place of entry.places) {
      const index = book.source(place.file)?.index;
      for (const to of index ? linkedFrom(book, files, index, place) : [])
        if (typeof to === 'string') link(entry, to);
    }
  }
  return { nodes: [...linked].map(fileNode), edges: [...edges.values()] };
}

/** The whole story's graph, less its `scene` edges. */
export function graphOf(world: World): Graph {
  const { book } = world;
  const opening = openingOf(book);
  const notes = noteLinks(world);
  const relations = relationsOf(book).map((relation): GraphEdge => ({
    source: entryId(relation.from),
    target: entryId(relation.to),
    kind: relation.kind === 'field' ? 'relation' : 'link',
    label: relation.label,
    weight: 1,
    ...datesOf(book, relation),
  }));
  return {
    chapters: book.chapters.slice(opening).map(({ label, title, file }) => ({ label, title, file })),
    scenes: scenesOf(book).map(({ chapter }) => ({ chapter: chapter - opening })),
    nodes: [...entryNodes(book), ...notes.nodes],
    edges: [...relations, ...notes.edges],
    problems: [],
  };
}
