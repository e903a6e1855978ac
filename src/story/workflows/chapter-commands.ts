import { z } from 'zod';
import type { Book } from '../../lore/book';
import { writtenChapters } from '../../workflows/kinds/chapters';
import type { Table } from '../command-table';
import type { ChapterCommands } from './chapter-api';

const at = z.strictObject({ file: z.string(), from: z.int().nonnegative(), to: z.int().nonnegative() });

/** By position. Chapters headed with their narrator's name share a label, so a title or a number must tell them apart. */
function namesOf(book: Book): Map<number, string> {
  const firstWith = new Map(book.chapters.toReversed().map(({ label, position }) => [label, position]));
  const candidates = [
    ...book.chapters.map(({ label }) => label),
    ...book.chapters.map(({ title }) => title),
    ...book.chapters.map((_, index) => `Chapter ${index + 1}`),
    ...book.chapters.map(({ file }) => file.replace(/^.*\/|\.\w+$/g, '')),
  ];
  return new Map(candidates.toReversed().map((name) => [firstWith.get(name) ?? book.positionOf(name), name]));
}

export const CHAPTER_COMMANDS: Table<ChapterCommands> = {
  chapters: {
    input: z.strictObject({ at: at.optional() }),
    async run({ agents }, input) {
      const book = await agents.story.book();
      const here = input.at && book.chapterAt(input.at.file, input.at.from);
      const names = namesOf(book);
      const chapters = writtenChapters(book).flatMap(({ position, label, title }) => {
        const name = names.get(position);
        return name === undefined ? [] : { name, label, title, isAt: position === here?.position };
      });
      return { chapters };
    },
  },
};
