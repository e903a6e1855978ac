// Slips as callers see them: with lines, and with an id for each fix.
import type { Change, Slip } from '../../lore/continuity/slip';
import type { Place } from '../../lore/entry';
import type { BlockIndex } from '../../markdown/block-index';
import { lineEnd, lineStart, textOf } from '../../markdown/lines';
import { lastStartingBy, type Range } from '../../markdown/splices';
import { fingerprint } from '../../review/fingerprint';
import type { Citation, Finding } from './api';
import type { Checked } from './checker';
import { markFor, type Mark } from './intended';

export interface Fix {
  id: string;
  title: string;
  action: Change | { type: 'mark'; mark: Mark };
}

const linesByIndex = new WeakMap<BlockIndex, Range[]>();

function linesOf(index: BlockIndex): Range[] {
  let lines = linesByIndex.get(index);
  if (lines) return lines;
  linesByIndex.set(index, (lines = []));
  for (let from = 0; from <= index.text.length; from = (lines.at(-1)?.to ?? 0) + 1)
    lines.push({ from, to: lineEnd(index.text, from) });
  return lines;
}

function cite({ sources }: Checked, place: Place): Citation {
  const index = sources.get(place.file)?.index;
  const lines = index ? linesOf(index) : [];
  const at = Math.max(0, lastStartingBy(lines, place.from));
  return {
    file: place.file,
    line: at + 1,
    column: place.from - (lines[at]?.from ?? 0) + 1,
    text: textOf(index?.text ?? '', place),
  };
}

/** A range by its lines' words and its place among them, which edits to other lines leave alone. */
function wordsAt({ sources }: Checked, { file, from, to }: Place): unknown[] {
  const text = sources.get(file)?.index.text ?? '';
  const start = lineStart(text, from);
  return [file, text.slice(start, lineEnd(text, to)), from - start, to - start];
}

/** Each slip with its fixes. Twins are told apart by their number and order, so no fix outlives a change to either. */
export function withFixes(checked: Checked, slips: readonly Slip[]): { slip: Slip; fixes: Fix[] }[] {
  const twins = new Map<string, number>();
  const named = slips.map((slip) => {
    const name = fingerprint(JSON.stringify([slip.kind, wordsAt(checked, slip.place)]));
    twins.set(name, (twins.get(name) ?? 0) + 1);
    return { slip, name, ordinal: twins.get(name) };
  });
  return named.map(({ slip, name, ordinal }) => {
    const { wider } = slip;
    const options: Omit<Fix, 'id'>[] = [
      ...slip.remedies.map(({ title, change }) => ({ title, action: change })),
      { title: 'Mark as intended', action: { type: 'mark', mark: markFor(slip) } },
    ];
    if (wider)
      options.push({
        title: `Mark as intended throughout ${wider.where}`,
        action: { type: 'mark', mark: markFor(slip, wider) },
      });
    const fixes = options.map(({ title, action }) => {
      const effect =
        action.type === 'splices'
          ? action.splices.map((splice) => [
              wordsAt(checked, { ...splice, file: action.file }),
              splice.insert,
            ])
          : action;
      return {
        id: fingerprint(JSON.stringify([name, ordinal, twins.get(name), title, effect])),
        title,
        action,
      };
    });
    return { slip, fixes };
  });
}

export function findingOf(
  checked: Checked,
  { kind, place, says, other }: Slip,
  fixes: readonly Fix[],
): Finding {
  const second = other && { ...cite(checked, other), note: other.note };
  return {
    kind,
    ...cite(checked, place),
    message: second ? `${says} (${second.file}, line ${second.line}).` : `${says}.`,
    ...(second && { other: second }),
    fixes: fixes.map(({ id, title, action }) => ({
      id,
      title,
      ...(action.type === 'merge' && { merges: action.entries }),
    })),
  };
}
