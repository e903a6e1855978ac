import { privateRanges } from '../../markdown/private-notes';
import { applySplices } from '../../markdown/splices';

/**
 * For a text that is to stand inside a longer one. A note that it left open would hide what follows it there, or pair
 * with a later mark and turn that note inside out.
 */
export function withNotesClosed(text: string): string {
  const closers = privateRanges(text).flatMap(({ from, to }) => {
    const closer = text.startsWith('%%', from) ? '%%' : '-->';
    return text.slice(from + 2, to).endsWith(closer) ? [] : [{ from: to, to, insert: ` ${closer}` }];
  });
  return applySplices(text, closers);
}
