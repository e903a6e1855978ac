import { z } from 'zod';
import { writtenChapters } from '../../workflows/kinds/chapters';
import type { Table } from '../command-table';
import type { ChapterCommands } from './chapter-api';

const at = z.strictObject({ file: z.string(), from: z.int().nonnegative(), to: z.int().nonnegative() });

export const CHAPTER_COMMANDS: Table<ChapterCommands> = {
  chapters: {
    input: z.strictObject({ at: at.optional() }),
    async run({ agents }, input) {
      const book = await agents.story.book();
      const here = input.at && book.chapterAt(input.at.file, input.at.from)?.position;
      return {
        chapters: writtenChapters(book).map(({ label, title, position }) => ({
          label,
          title,
          isAt: position === here,
        })),
      };
    },
  },
};
