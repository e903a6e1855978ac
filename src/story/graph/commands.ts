import { z } from 'zod';
import { LoreloomError } from '../../errors';
import type { Book } from '../../lore/book';
import type { Place } from '../../lore/entry';
import { mentionIn } from '../../lore/graph/appearances';
import { asItStood } from '../../lore/graph/as-it-stood';
import { chapterNamed, entryId, fileId, scenesOf } from '../../lore/graph/build';
import { withSharedScenes } from '../../lore/graph/company';
import { graphWithSuggestions, worldToCome } from '../../lore/graph/suggested';
import type { StoryParts, Table } from '../command-table';
import type { GraphCommands } from './api';
import { readWorld } from './read-world';

export const GRAPH_COMMANDS: Table<GraphCommands> = {
  graph: {
    input: z.strictObject({ chapter: z.string().optional(), sharedScenes: z.boolean().optional() }),
    async run(parts, { chapter, sharedScenes = true }) {
      const { world, prospects, problems } = await readWorld(parts);
      const whole = graphWithSuggestions(world, prospects);
      const graph = chapter === undefined ? whole : asItStood(whole, writtenChapter(world.book, chapter));
      return {
        ...(sharedScenes ? withSharedScenes(graph) : graph),
        problems: [...problems, ...graph.problems],
      };
    },
  },

  graphPlace: {
    input: z.strictObject({
      node: z.string(),
      scene: z.int().min(0).optional(),
      with: z.string().optional(),
    }),
    async run(parts, input) {
      const { node, scene } = input;
      const place = await (scene === undefined ? homeOf(parts, node) : mentionOf(parts, { ...input, scene }));
      if (place) return place;
      throw new LoreloomError('not_found', 'That is no longer in the story. Look at the graph again.');
    },
  },
};

function writtenChapter(book: Book, reference: string): number {
  if (book.positionOf(reference) < Infinity) return chapterNamed(book, reference);
  const last = book.chapters.at(-1)?.label;
  const hint = last === undefined ? '' : ` Name one as its heading does, such as “${last}”.`;
  throw new LoreloomError('not_found', `The manuscript has no chapter “${reference}”.${hint}`);
}

async function homeOf(parts: StoryParts, node: string): Promise<Place | undefined> {
  const { world, files } = await readWorld(parts);
  const home = world.book.entries.find((entry) => entryId(entry) === node)?.places[0];
  if (home) return { file: home.file, from: home.from, to: home.from };
  const file = files.find((each) => fileId(each) === node);
  return file === undefined ? undefined : { file, from: 0, to: 0 };
}

async function mentionOf(
  parts: StoryParts,
  wanted: { node: string; scene: number; with?: string },
): Promise<Place | undefined> {
  const { world, prospects } = await readWorld(parts);
  const entryIn = (book: Book, id?: string) => book.entries.find((entry) => entryId(entry) === id);
  const isAccepted = [wanted.node, wanted.with ?? []].flat().every((id) => entryIn(world.book, id));
  const { book } = isAccepted ? world : worldToCome(world, prospects).world;
  const [scene, entry] = [scenesOf(book)[wanted.scene], entryIn(book, wanted.node)];
  return scene && entry && mentionIn(book, scene, entry, entryIn(book, wanted.with));
}
