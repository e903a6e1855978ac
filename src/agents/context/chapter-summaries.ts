// Has a model summarise the chapters that have no summary, each from its own words alone.
import instructions from '../../../media/prompts/chapter-summary.md';
import { LoreloomError } from '../../errors';
import { proseOf } from '../../knowledge/context/kept-summaries';
import { lengthWithin } from '../../knowledge/context/tokens';
import type { Book, BookChapter } from '../../lore/book';
import type { Summariser } from '../runner/summary-model';
import type { StoryAccess } from '../story-access';
import { firstPart } from './excerpt';

const OUTPUT_TOKENS = 2000;
/** A longer chapter is read in parts, each with the summary so far. */
const PART_TOKENS = 12_000;
/** A chapter of fewer characters is as short as its summary would be. */
const SHORTEST = 400;

export function unsummarised(book: Book, summaries: StoryAccess['summaries']): BookChapter[] {
  return book.chapters.filter(
    (chapter) => proseOf(chapter).length >= SHORTEST && summaries.of(book, chapter) === undefined,
  );
}

export async function summariseChapter(chapter: BookChapter, ask: Summariser): Promise<string> {
  const prose = proseOf(chapter);
  let summary = '';
  for (let from = 0; from < prose.length;) {
    const { to } = firstPart(prose, { from, to: prose.length }, lengthWithin(prose.slice(from), PART_TOKENS));
    const earlier = summary === '' ? '' : `<so-far>\n${summary}\n</so-far>\n\n`;
    const { finish, message } = await ask({
      system: instructions,
      messages: [{ role: 'user', text: `${earlier}<chapter>\n${prose.slice(from, to)}\n</chapter>` }],
      tools: [],
      maxOutputTokens: OUTPUT_TOKENS,
    });
    summary = message.text.trim();
    if (finish !== 'stop' || summary === '') {
      throw new LoreloomError(
        'unavailable',
        `The model did not finish its summary of ${chapter.label} in ${chapter.file}. Those already written are kept. Try again, or choose another model.`,
      );
    }
    from = to;
  }
  return summary;
}
