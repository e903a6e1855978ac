import { fileStem } from '../../lore/names';
import { frontMatterEnd } from '../../markdown/parse';
import type { Metadata } from '../search-api';
import { excerptsOf, shown, type Excerpt, type Origin } from '../search/excerpt';
import { inlineTagsOf, statedIn, tagsOf } from '../search/metadata';
import { formatOf, type Extract } from './extract';

export interface SourceFacts {
  file: string;
  kind: 'note' | 'research';
  /** `YYYY-MM-DD`. */
  added: string;
  modified: string;
  /** What the writer said of it, which outranks what the file says. */
  given?: Metadata;
}

export function originOf({ file, kind, added, modified, given }: SourceFacts, extract: Extract): Origin {
  const format = formatOf(file);
  const { text: masked, author } = extract;
  const isMarkdown = format === 'markdown';
  const stated = isMarkdown ? statedIn(masked) : {};
  const opening = isMarkdown ? shown(masked.slice(frontMatterEnd(masked) ?? 0).slice(0, 1000)) : '';
  const heading = /^# +(.{1,200})/.exec(opening)?.[1]?.trim();
  const title = String(given?.title ?? stated.title ?? extract.title ?? heading ?? fileStem(file));
  const date = /\d{4}-\d\d-\d\d/.exec(fileStem(file))?.[0] ?? extract.date;
  const metadata = {
    ...(date !== undefined && { date }),
    ...(author !== undefined && { author }),
    ...stated,
    ...given,
    ...tagsOf(stated.tags, isMarkdown ? inlineTagsOf(masked) : [], given?.tags),
    ...{ kind, file, format, title, added, modified },
  };
  return { file, kind, title, metadata, heading: title, masked, hasLines: isMarkdown || format === 'text' };
}

export function* sourceExcerpts(origin: Origin, pages: readonly number[] | undefined): Generator<Excerpt> {
  if (!pages) yield* excerptsOf(origin);
  for (const [at, from] of pages?.entries() ?? []) {
    const page = at + 1;
    const range = { from, to: pages?.[page] ?? origin.masked.length };
    yield* excerptsOf({ ...origin, page, metadata: { ...origin.metadata, page } }, range);
  }
}
