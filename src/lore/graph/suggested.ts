// What the graph would gain if every open suggestion were accepted.
import { inFile, LoreloomError } from '../../errors';
import { BlockIndex } from '../../markdown/block-index';
import type { Splice } from '../../markdown/splices';
import type { Suggestion } from '../../review/suggestion';
import { Book } from '../book';
import { ENTRY_TYPES, type Entry, type Place, type SourceFile } from '../entry';
import type { MentionMemory } from '../mention-memory';
import { readLore } from '../read-lore';
import { GROUP_TITLES } from '../type-words';
import { entryId, graphOf, type World } from './build';
import type { Graph, GraphEdge, GraphNode } from './graph';

interface Addition {
  suggestion: Suggestion;
  source: SourceFile;
  entries: Entry[];
}

const splicesOf = ({ hunks }: Suggestion): Splice[] =>
  hunks.map(({ from, to, after }) => ({ from, to, insert: after }));

/** New entries are each read alone, since several may wait to go in at one spot under different headings. */
function additionOf(
  bible: SourceFile,
  known: ReadonlySet<string>,
  suggestion: Suggestion,
): Addition | undefined {
  const { id, subject, hunks } = suggestion;
  const [hunk] = hunks;
  if (suggestion.file !== bible.file || hunks.length > 1 || !hunk?.editable.startsWith('#')) return undefined;
  const type = subject?.change === 'new' ? ENTRY_TYPES.find((each) => each === subject.type) : undefined;
  const index = type
    ? BlockIndex.of(`## ${GROUP_TITLES[type]}\n\n${hunk.editable.replace(/^#+/, '###')}\n`)
    : bible.index.apply(splicesOf(suggestion));
  const source = { file: `suggestion:${id}`, index };
  const entries = readLore({ bible: source, notes: [] }).filter((entry) => !known.has(entryId(entry)));
  return entries.length > 0 ? { suggestion, source, entries } : undefined;
}

/** Of two changes to the same words, the one that starts first is taken. */
function rewritten(source: SourceFile, suggestions: readonly Suggestion[]): SourceFile {
  const wanted = suggestions.flatMap((each) => (each.file === source.file ? splicesOf(each) : []));
  const splices: Splice[] = [];
  for (const splice of wanted.sort((a, b) => a.from - b.from || a.to - b.to)) {
    if (splice.from >= (splices.at(-1)?.to ?? 0) && splice.to <= source.index.text.length)
      splices.push(splice);
  }
  if (splices.length === 0) return source;
  return { file: source.file, index: inFile(source.file, () => source.index.apply(splices)) };
}

export interface Prospects {
  /** Pending suggestions in the lore and the notes. */
  suggestions: readonly Suggestion[];
  /** The name of LORE.md. */
  bible: string;
  /** Kept from one reading to the next. */
  memory: MentionMemory;
}

/** The world with the suggestions in it, and those that add an entry. */
export function worldToCome({ book, notes, files }: World, { suggestions, bible, memory }: Prospects) {
  const known = new Set(book.entries.map(entryId));
  const bibleNow = book.source(bible);
  const additions = new Map<Suggestion, Addition>();
  for (const suggestion of suggestions) {
    const addition = bibleNow && additionOf(bibleNow, known, suggestion);
    if (addition) additions.set(suggestion, addition);
  }
  const rewrites = suggestions.filter((suggestion) => !additions.has(suggestion));
  const lore = book.lore.map((source) => rewritten(source, rewrites));
  const sheets = lore.find(({ file }) => /\.json$/i.test(file));
  const entries = readLore({
    bible: lore.find(({ file }) => file === bible),
    notes: lore.filter((source) => source.file !== bible && source !== sheets),
    sheets: sheets && { file: sheets.file, text: sheets.index.text },
  });
  const taken = new Set(entries.map(entryId));
  const addedBy = new Map<string, Suggestion>();
  for (const { suggestion, source, entries: added } of additions.values()) {
    lore.push(source);
    for (const entry of added.filter((each) => !taken.has(entryId(each)))) {
      taken.add(entryId(entry));
      addedBy.set(entryId(entry), suggestion);
      entries.push({ ...entry, file: suggestion.file });
    }
  }
  const world = {
    book: new Book({ manuscript: book.manuscript, lore, entries }, memory),
    notes: notes.map((note) => rewritten(note, rewrites)),
    files,
  };
  return { world, addedBy, rewrites };
}

const edgeKey = ({ source, target, label, since }: GraphEdge) =>
  JSON.stringify([source, target, label, since]);

function merged(graph: Graph, present: World, prospects: Prospects): Graph {
  const { world, addedBy, rewrites } = worldToCome(present, prospects);
  const future = graphOf(world);
  const futureNodes = new Map(future.nodes.map((node) => [node.id, node]));
  const places = new Map<string, readonly Place[]>(
    present.book.entries.map((entry) => [entryId(entry), entry.places]),
  );
  /** The suggestion that changes what is written of a node. */
  const changing = (id: string): Suggestion | undefined =>
    addedBy.get(id) ??
    rewrites.find(
      ({ file, hunks }) =>
        places
          .get(id)
          ?.some(
            (own) => own.file === file && hunks.some(({ from, to }) => from <= own.to && to > own.from),
          ) ?? futureNodes.get(id)?.file === file,
    );
  const [knownNodes, knownEdges] = [
    new Set(graph.nodes.map(({ id }) => id)),
    new Set(graph.edges.map(edgeKey)),
  ];
  const edges = future.edges.flatMap((edge): GraphEdge | [] => {
    if (knownEdges.has(edgeKey(edge))) return [];
    const cause = changing(edge.source) ?? changing(edge.target);
    return cause ? { ...edge, suggestion: cause.id } : [];
  });
  const linkedBy = new Map(
    edges.flatMap(({ source, target, suggestion }) =>
      [source, target].map((id) => [id, suggestion] as const),
    ),
  );
  const nodes = future.nodes.flatMap((node): GraphNode | [] => {
    const suggestion = knownNodes.has(node.id)
      ? undefined
      : (addedBy.get(node.id)?.id ?? linkedBy.get(node.id) ?? changing(node.id)?.id);
    return suggestion === undefined ? [] : { ...node, suggestion };
  });
  return { ...graph, nodes: [...graph.nodes, ...nodes], edges: [...graph.edges, ...edges] };
}

/** The graph, and marked with their suggestions the nodes and edges that it would gain. */
export function graphWithSuggestions(world: World, prospects: Prospects): Graph {
  const graph = graphOf(world);
  if (prospects.suggestions.length === 0) return graph;
  try {
    return merged(graph, world, prospects);
  } catch (error) {
    if (!(error instanceof LoreloomError)) throw error;
    return { ...graph, problems: [`The open suggestions are left out. ${error.message}`] };
  }
}
