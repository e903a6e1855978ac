import { z } from 'zod';
import { textOf } from '../../markdown/lines';
import { sectionsOf } from '../../markdown/sections';
import type { Range } from '../../markdown/splices';
import { clipLine, linesOf } from '../context/excerpt';
import {
  manuscriptOf,
  readableFile,
  readEach,
  readVisible,
  unreadable,
  type VisibleFile,
} from '../context/reading';
import { countInput, readInput } from './arguments';
import { pageOf } from './page';
import { answer, type Tool } from './tool';

const MOST_ROWS = 200;
const WORDS =
  /[\u3040-\u30ff\u3400-\u9fff]|[^\s#>*|\u3001-\u30ff\u3400-\u9fff-][^\s\u3001-\u30ff\u3400-\u9fff]*/g;

/** A row is written only if it is on the page that was asked for, since it counts words. */
type Row = () => string;

export const outline: Tool = async (input, { story }) => {
  const { file, skip = 0 } = readInput(input, { file: z.string().optional(), skip: countInput.optional() });
  const page = (rows: Row[]): string[] => pageOf(rows, skip, MOST_ROWS, (row) => row());
  if (file !== undefined) return answer(...page(rowsOf(await readVisible(story, readableFile(story, file)))));

  const { files, problems } = await readEach(story, manuscriptOf(story));
  const others = story.files().filter(({ role }) => role === 'lore' || role === 'other');
  const rows = [...files.flatMap(rowsOf), ...others.map((other) => () => `${other.file} (${other.role})`)];
  return answer(...page(rows), ...unreadable(problems));
};

function rowsOf({ file, visible }: VisibleFile): Row[] {
  const size = (range: Range): string => {
    const count = textOf(visible.text, range).match(WORDS)?.length ?? 0;
    return `${linesOf(visible, range)}, ${count} ${count === 1 ? 'word' : 'words'}`;
  };
  const sections = sectionsOf(visible.index);
  return [
    () =>
      `${file} (${size({ from: 0, to: visible.text.length })}${sections.length > 0 ? '' : ', no headings'})`,
    ...sections.map(
      (section) => () => `  ${'#'.repeat(section.depth)} ${clipLine(section.title, 200)} (${size(section)})`,
    ),
  ];
}
