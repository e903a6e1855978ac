import { z } from 'zod';
import { LoreloomError } from '../../errors';
import type { Filter, SearchHit } from '../../knowledge/search-api';
import { filterSchema } from '../../knowledge/search/filter';
import { straighten } from '../../markdown/quotes';
import { clipLine } from '../context/excerpt';
import { allOf } from '../context/focus';
import { readableFile, readEach, unreadable } from '../context/reading';
import { citationOf } from '../context/story-pieces';
import type { StoryView } from '../context/story-view';
import { countInput, parseJson, readInput } from './arguments';
import { withAllWords, withPhrase, type Row } from './exact-search';
import { pageOf } from './page';
import { answer, type Tool } from './tool';

const PAGE = { ranked: 8, exact: 25 };
const MOST_RANKED = 48;
/** In characters. No other tool reads a PDF or a Word file, so more of those is shown. */
const LONGEST = { markdown: 700, other: 1600 };

const isMarkdown = (file: string): boolean => /\.(?:md|markdown)$/i.test(file);

function readFilter(given: unknown): Filter | undefined {
  const value = typeof given === 'string' ? parseJson(given) : given;
  if (value === undefined || JSON.stringify(value) === '{}') return undefined;
  const { data, error } = filterSchema.safeParse(Array.isArray(value) ? { and: value } : value);
  if (error)
    throw new LoreloomError('invalid', `"filter": ${error.issues[0]?.message ?? 'It is not a filter'}.`);
  return data;
}

/** A long passage is shown from its best sentence on, which is the line that it is cited by. */
function rowOf(hit: SearchHit): Row {
  const most = LONGEST[isMarkdown(hit.file) ? 'markdown' : 'other'];
  const text = clipLine(hit.text, Infinity);
  const match = text.indexOf(hit.match.text.replace(/^…|…$/g, ''));
  const isCut = text.length > most && match > most / 2;
  const shown = clipLine(isCut ? `…${text.slice(match)}` : text, most);
  return () => `${citationOf(hit, hit.match.line ?? hit.line)} (${clipLine(hit.title, 200)}) ${shown}`;
}

/** A fault in one of the writer's files stops the knowledge base, but not a search of the text. */
async function ranked(story: StoryView, query: string, filter: Filter | undefined, problems: string[]) {
  try {
    return await story.search({ query, filter, limit: MOST_RANKED });
  } catch (error) {
    if (!(error instanceof LoreloomError)) throw error;
    problems.push(error.message);
    return [];
  }
}

export const search: Tool = async (input, context) => {
  const {
    query,
    file: given,
    skip = 0,
    ...more
  } = readInput(input, {
    query: z.string().max(300),
    file: z.string().optional(),
    filter: z.unknown().optional(),
    skip: countInput.optional(),
  });
  const filter = readFilter(more.filter);
  const isSource = given !== undefined && /\.(?!md$|markdown$)\w+$/i.test(given);
  const file = given === undefined || isSource ? given : readableFile(context.story, given);
  const story = filter ? await context.story.narrowed(filter) : context.story;
  const phrase = /^"([^"]*[^"\s][^"]*)"$/.exec(straighten(query).trim())?.[1];
  const faults: string[] = [];
  const hits = await ranked(
    story,
    query,
    allOf(file === undefined ? undefined : { field: 'file', op: 'eq', value: file }),
    faults,
  );
  const page = (heading: string, rows: Row[], most: number, problems: string[] = []) =>
    answer(heading, ...pageOf(rows, skip, most, (row) => row()), ...unreadable(problems));
  if (phrase === undefined && hits.length > 0)
    return page('The best passages first:', hits.map(rowOf), PAGE.ranked);

  const names = story
    .files()
    .flatMap((each) =>
      (file === undefined ? each.role !== 'guidance' : each.file === file) ? each.file : [],
    );
  const { files, problems } = await readEach(story, names);
  problems.push(...faults);
  const words = (phrase ?? straighten(query)).trim().split(/\s+/);
  const exact = [...withPhrase(files, words), ...hits.filter((hit) => !names.includes(hit.file)).map(rowOf)];
  if (exact.length > 0) return page(`Paragraphs with a match: ${exact.length}`, exact, PAGE.exact, problems);
  const loose = words.length > 1 ? withAllWords(files, words) : [];
  if (loose.length === 0) return answer('No matches. Try fewer or different words.', ...unreadable(problems));
  return page(
    `The phrase does not occur. Paragraphs with all of its words: ${loose.length}`,
    loose,
    PAGE.exact,
    problems,
  );
};
