import { LoreloomError } from '../../errors';
import type { Book, BookChapter } from '../../lore/book';
import type { ForEachChapterNode } from '../definition';
import type { Kind } from '../engine/kind';
import { fill, underTitle } from '../engine/prompts';
import { chapterNamed, marked, writtenChapters } from './chapters';
import { failIfAnyDid } from './group';

const AT_ONCE = 3;

/** A blank end is the manuscript's own. */
export function chaptersBetween(book: Book, from = '', to = ''): BookChapter[] {
  const first = from.trim() === '' ? 0 : chapterNamed(book, from.trim()).position;
  const last = to.trim() === '' ? Infinity : chapterNamed(book, to.trim()).position;
  const chapters = writtenChapters(book).filter(({ position }) => position >= first && position <= last);
  if (chapters.length > 0) return chapters;
  const where = from + to === '' ? 'yet' : `from ${from || 'its start'} to ${to || 'its end'}`;
  throw new LoreloomError('not_found', `The manuscript has no written chapter ${where}.`);
}

/** The chapters are those of the moment that it began. One that fails does not stop the others. */
export const forEachChapter: Kind<ForEachChapterNode> = {
  async perform(node, signal) {
    const { nodes, from = '', to = '', atOnce = AT_ONCE } = node.spec;
    if (node.children.size === 0) {
      const book = await node.workflow.parts.agents.story.book();
      signal.throwIfAborted();
      for (const [at, chapter] of chaptersBetween(book, fill(node, from), fill(node, to)).entries()) {
        const spec = { id: String(at + 1), title: chapter.label, kind: 'group', nodes } as const;
        node.child(spec, { chapter: marked(book, chapter) });
      }
    }
    const chapters = [...node.children.values()];
    const queue = chapters.values();
    const work = async () => {
      for (const chapter of queue) await chapter.finish(signal);
    };
    await Promise.all(Array.from({ length: atOnce }, work));
    failIfAnyDid(chapters);
    return chapters.map(underTitle).join('\n\n');
  },

  builtOn: () => [],
};
