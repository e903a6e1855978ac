import { z } from 'zod';
import { inFile, LoreloomError } from '../../errors';
import { withRealLines, type VisibleText } from '../../markdown/around-notes';
import { findSection, type Section } from '../../markdown/sections';
import type { Range } from '../../markdown/splices';
import { firstPart, linesOf, numberedLines, wholeCharacter } from '../context/excerpt';
import { readableFile, readVisible } from '../context/reading';
import { markSeen } from '../context/seen';
import { countInput, pathInput, readInput } from './arguments';
import { answer, type Tool } from './tool';

const PAGE = { characters: 16_000, lines: 500 };

export const readSection: Tool = async (input, { story, seen }) => {
  const {
    section = [],
    skip = 0,
    ...asked
  } = readInput(input, {
    file: z.string().optional(),
    section: pathInput.optional(),
    fromLine: countInput.optional(),
    toLine: countInput.optional(),
    skip: countInput.optional(),
  });
  const { file, visible } = await readVisible(story, readableFile(story, asked.file));
  const { text } = visible;
  if (text.trim() === '') return answer(`${file} is empty.`);

  const whole = inFile(file, () => sectionNamed(visible, section));
  const place = whole.depth > 0 ? `${file}, section ${JSON.stringify(whole.path)}` : file;
  const start = Math.max(whole.from, asked.fromLine ? visible.startOfLine(asked.fromLine) : 0);
  const from = wholeCharacter(text, start + skip);
  const to = Math.min(whole.to, asked.toLine ? visible.startOfLine(asked.toLine + 1) : Infinity);
  if (from >= to) {
    throw new LoreloomError(
      'not_found',
      `There is no text there. ${place} is on ${linesOf(visible, whole)}.`,
    );
  }
  const lastLine = Math.max(from + 1, visible.startOfLine(visible.lineAt(from) + PAGE.lines));
  const shown = firstPart(text, { from, to: Math.min(to, lastLine) }, PAGE.characters);
  markSeen(seen, { file, visible }, shown);
  return answer(
    `${place}, ${linesOf(visible, shown)}:`,
    '',
    numberedLines(visible, shown),
    ...(text.slice(shown.to, to).trim() === '' ? [] : ['', howToGoOn(visible, shown)]),
  );
};

function sectionNamed(visible: VisibleText, path: readonly string[]): Section {
  try {
    return findSection(visible.index, path);
  } catch (error) {
    if (!(error instanceof LoreloomError)) throw error;
    const advice = error.code === 'ambiguous' ? ' To read it, give "fromLine" and no "section".' : '';
    throw new LoreloomError(error.code, withRealLines(error.message, visible) + advice, { cause: error });
  }
}

function howToGoOn(visible: VisibleText, shown: Range): string {
  const line = visible.lineAt(shown.to);
  const skip = shown.to - visible.startOfLine(line);
  return `[It goes on. Call again with "fromLine": ${line}${skip > 0 ? `, "skip": ${skip}` : ''}.]`;
}
