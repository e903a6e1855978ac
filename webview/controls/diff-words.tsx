import type { DiffPart } from '../../src/review/suggestion';

const TAGS = { same: 'span', removed: 'del', added: 'ins' } as const satisfies Record<
  DiffPart['kind'],
  string
>;

export function DiffWords({ parts }: { parts: DiffPart[] }) {
  return parts.map(({ kind, text }, position) => {
    const Tag = TAGS[kind];
    return <Tag key={position}>{text}</Tag>;
  });
}
