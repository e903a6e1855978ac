import { findSlips } from '../../../src/lore/continuity/find-slips';
import { Reader } from '../../../src/lore/continuity/reading/paragraphs';
import { pace } from '../../../src/lore/pace';
import { bookOf } from '../story';

export const chapters = (...texts: string[]) =>
  texts.map((text, at) => `## Chapter ${at + 1}\n\n${text}\n`).join('\n');

export const characters = (entries: Record<string, string>) =>
  `# Lore\n\n## Characters\n${Object.entries(entries)
    .map(([name, body]) => `\n### ${name}\n\n${body}\n`)
    .join('')}`;

export const slipsIn = (draft: string, lore: string, files = []) =>
  pace(findSlips(bookOf(draft, lore), { notes: [], files: ['DRAFT.md', 'LORE.md', ...files] }, new Reader()));

/** What is found, in the writer's words. */
export async function said(draft: string, lore: string, files = []): Promise<string[]> {
  return (await slipsIn(draft, lore, files)).map(({ says }) => says);
}

/** One case a line. `¶` stands for a paragraph break. */
export const cases = (text: string) =>
  text
    .trim()
    .split(/\s*\n\s*/)
    .map((line) => line.replaceAll(' ¶ ', '\n\n'));
