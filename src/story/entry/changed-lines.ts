import type { FileChange } from '../../lore/changes/revision';
import { alignTokens } from '../../markdown/align';
import type { ChangedLines } from './api';

type Line = ChangedLines['lines'][number];

const linesOf = (text: string): string[] => (text === '' ? [] : text.replace(/\n$/, '').split('\n'));

/** Changes this close together are shown as one. */
const NEAR = 3;

export function changedLines(text: string, { file, index }: FileChange): ChangedLines[] {
  const [before, after] = [linesOf(text), linesOf(index.text)];
  const as = (kind: Line['kind'], lines: string[]) => lines.map((line): Line => ({ kind, text: line }));
  const changes = alignTokens(before, after);
  const blocks: ChangedLines[] = [];
  changes.forEach(({ from, to, newFrom, newTo }, at) => {
    const [previous, next] = [changes[at - 1], changes[at + 1]];
    const start = previous && from - previous.to <= NEAR ? previous.to : Math.max(0, from - 1);
    if (start !== previous?.to) blocks.push({ file, line: start + 1, lines: [] });
    const block = blocks.at(-1);
    if (!block) return;
    block.lines = block.lines.concat(
      as('same', before.slice(start, from)),
      as('removed', before.slice(from, to)),
      as('added', after.slice(newFrom, newTo)),
      as('same', next && next.from - to <= NEAR ? [] : before.slice(to, to + 1)),
    );
  });
  return blocks;
}
