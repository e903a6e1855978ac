import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { visibleLore } from '../../agents/context/visible-lore';
import { nameWithin, realPathOf } from '../../documents/paths';
import { LoreloomError } from '../../errors';
import { writeDocx } from '../../exchange/docx/write-docx';
import { writeEpub } from '../../exchange/epub/write-epub';
import { guessLanguage } from '../../exchange/language';
import { writeWorldInfo } from '../../exchange/lorebook/write-world-info';
import { countWords, printable } from '../../exchange/manuscript';
import { readManuscript } from '../../exchange/markdown/read-manuscript';
import { counted } from '../../exchange/tally';
import { pace } from '../../lore/pace';
import { collapseSpaces } from '../../lore/names';
import { withoutNotes } from '../../markdown/around-notes';
import type { StoryParts } from '../command-table';
import { governsAgents, isHidden, isMarkdown, manuscriptOf, roleOf } from '../layout';
import { snapshot } from '../sources';
import type { ExchangeCommands, Exported } from './api';
import { checkFree, saveFile } from './save-file';

type Request = ExchangeCommands['export']['input'];

/** Unsaved typing is included. A fault in the lore does not stand in its way. */
export async function liveManuscript({ documents }: StoryParts) {
  const sources = await documents.openAll(manuscriptOf(documents.root));
  return pace(readManuscript(sources.map(snapshot)));
}

export async function exportStory(parts: StoryParts, request: Request): Promise<Exported> {
  const { format, path, overwrite = false } = request;
  const target = realPathOf(path);
  checkNotOfStory(parts.documents.root, path, target);
  checkFree(target, overwrite);
  if (format === 'sillytavern') {
    const { json, entries, notices } = await lorebookOf(parts);
    await saveFile(target, json, overwrite);
    return { format, path, entries, notices };
  }
  const { bytes, words, notices } = await bookOf(parts, request);
  await saveFile(target, bytes, overwrite);
  return { format, path, words, notices };
}

function checkNotOfStory(root: string, path: string, target: string): void {
  const isOfStory = (each: string) => {
    const file = nameWithin(root, each);
    if (file === undefined) return isMarkdown(each);
    const isSource = /^(?:research|notes)\//i.test(file) && existsSync(each);
    return (
      isMarkdown(file) ||
      isHidden(file) ||
      governsAgents(file) ||
      isSource ||
      roleOf(root, file) !== undefined
    );
  };
  const isLinked = manuscriptOf(root).some((file) => realPathOf(join(root, file)) === target);
  if (!isOfStory(path) && !isOfStory(target) && !isLinked) return;
  throw new LoreloomError(
    'forbidden',
    `${basename(path)} is a name for one of a story’s own files, which an export never replaces. Choose another name or folder.`,
  );
}

/** A folder may come from a stranger, whose link would put any file of the writer's into the book. */
function linkedOut(root: string): string[] {
  return manuscriptOf(root)
    .filter((file) => nameWithin(root, realPathOf(join(root, file))) === undefined)
    .map((file) => `${file} is a link to a file outside the story folder, whose text is in the export.`);
}

async function bookOf(parts: StoryParts, request: Request) {
  const { manuscript, notices } = await liveManuscript(parts);
  const words = await pace(countWords(manuscript));
  if (words === 0 || manuscript.blocks.every(({ kind }) => kind === 'heading'))
    throw new LoreloomError('invalid', ['The manuscript has no text to export yet.', ...notices].join(' '));
  notices.push(...linkedOut(parts.documents.root));
  const given = (line = '') => collapseSpaces(printable(withoutNotes(line))) || undefined;
  const title = given(request.title) ?? manuscript.title;
  const book = {
    ...manuscript,
    title: title ?? given(basename(parts.documents.root)) ?? 'Untitled',
    author: given(request.author) ?? manuscript.author,
    language: manuscript.language ?? guessLanguage(manuscript),
  };
  const lack = (what: string, line: string) =>
    notices.push(`${what} Add “${line}” to the manuscript’s front matter.`);
  if (title === undefined) lack('The folder’s name stands in for a title.', 'title: Your Title');
  if (book.author === undefined) lack('No author is named.', 'author: Your Name');
  if (request.format === 'docx') return { bytes: await writeDocx(book, words), words, notices };
  if (book.language === undefined)
    lack('The book’s language is not known, and bookshops ask for it.', 'lang: es');
  return { bytes: await writeEpub({ ...book, language: book.language ?? 'und' }), words, notices };
}

async function lorebookOf({ agents }: StoryParts) {
  const { entries, bible, notes, problems } = await visibleLore(agents.story);
  if (entries.length === 0) {
    throw new LoreloomError('invalid', problems[0] ?? 'The story bible has no entries to export yet.');
  }
  const files = [bible ?? [], notes].flat().map(({ file, visible }) => [file, visible.index] as const);
  const { json, embeds } = await pace(writeWorldInfo(entries, new Map(files)));
  const notices = problems.map((problem) => `Left out: ${problem}`);
  if (embeds > 0)
    notices.push(
      counted('# (picture or embedded note was|pictures or embedded notes were) left out.', embeds),
    );
  return { json, entries: entries.length, notices };
}
