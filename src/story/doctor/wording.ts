import type { Checkup, CheckupItem } from './api';

const MARKS = { ok: '✓', note: '·', problem: '✗' };

const isBare = ({ status, detail }: CheckupItem): boolean => status === 'ok' && detail === '';

/** Plain text. What is well and needs no words shares one line. */
export function renderCheckup({ sections }: Checkup): string {
  const problems = sections.flatMap(({ items }) => items).filter(({ status }) => status === 'problem').length;
  const parts = sections.map(({ title, items }) => {
    const bare = items.filter(isBare).map(({ name }) => name);
    const others = items
      .filter((item) => !isBare(item))
      .map(({ status, name, detail }) => `${MARKS[status]} ${name === title ? '' : `${name}: `}${detail}`);
    const lines = [...(bare.length > 0 ? [`${MARKS.ok} ${bare.join(', ')}`] : []), ...others];
    return [title, ...lines.map((line) => `  ${line.replaceAll('\n', '\n    ')}`)].join('\n');
  });
  const verdict =
    problems === 0
      ? 'No problem was found.'
      : problems === 1
        ? '1 problem was found.'
        : `${problems} problems were found.`;
  return [verdict, ...parts].join('\n\n');
}
