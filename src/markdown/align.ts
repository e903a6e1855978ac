import { diffArrays } from 'diff';

/** Tokens `from` to `to` of the old list became tokens `newFrom` to `newTo` of the new one. */
export interface Change {
  from: number;
  to: number;
  newFrom: number;
  newTo: number;
}

/** Steps of search left. Counting steps, not time, gives the same result on every machine. */
export interface Budget {
  steps: number;
}

const LONGEST_SEARCH = 300;
const DEEPEST_SPLIT = 4;

export function newBudget(): Budget {
  return { steps: 1_500_000 };
}

/** The changes between two token lists: the fewest when that is cheap to find, coarser ones otherwise. */
export function alignTokens(
  before: readonly string[],
  after: readonly string[],
  budget: Budget = newBudget(),
): Change[] {
  const changes: Change[] = [];
  const align = ({ from, to, newFrom, newTo }: Change, depth: number): void => {
    for (; from < to && newFrom < newTo && before[from] === after[newFrom]; from++) newFrom++;
    for (; from < to && newFrom < newTo && before[to - 1] === after[newTo - 1]; to--) newTo--;
    if (from === to && newFrom === newTo) return;
    const whole = { from, to, newFrom, newTo };
    if (from === to || newFrom === newTo || (to - from === 1 && newTo - newFrom === 1)) {
      changes.push(whole);
      return;
    }
    const old = before.slice(from, to);
    const fresh = after.slice(newFrom, newTo);
    const fewest = fewestChanges(old, fresh, budget);
    const parts = fewest ?? (depth < DEEPEST_SPLIT ? betweenAnchors(old, fresh) : undefined);
    if (!parts) changes.push(whole);
    for (const part of parts ?? []) {
      const placed = {
        from: from + part.from,
        to: from + part.to,
        newFrom: newFrom + part.newFrom,
        newTo: newFrom + part.newTo,
      };
      if (fewest) changes.push(placed);
      else align(placed, depth + 1);
    }
  };
  align({ from: 0, to: before.length, newFrom: 0, newTo: after.length }, 0);
  return changes;
}

function fewestChanges(before: string[], after: string[], budget: Budget): Change[] | undefined {
  const maxEditLength = budget.steps > 0 ? LONGEST_SEARCH : 8;
  if (Math.abs(before.length - after.length) > maxEditLength) return undefined;
  const parts = diffArrays(before, after, { maxEditLength });
  const length = parts?.reduce((sum, part) => sum + (part.added || part.removed ? part.count : 0), 0);
  budget.steps -= (length ?? maxEditLength) ** 2 / 2;
  if (!parts) return undefined;

  const changes: Change[] = [];
  let from = 0;
  let newFrom = 0;
  for (const { added, removed, count } of parts) {
    const to = added ? from : from + count;
    const newTo = removed ? newFrom : newFrom + count;
    const last = changes.at(-1);
    if (added || removed) {
      if (last?.to === from && last.newTo === newFrom) Object.assign(last, { to, newTo });
      else changes.push({ from, to, newFrom, newTo });
    }
    from = to;
    newFrom = newTo;
  }
  return changes;
}

interface Anchor {
  old: number;
  fresh: number;
  previous: Anchor | undefined;
}

/** Patience diff: the gaps in the longest in-order chain of tokens that occur once in each list. */
function betweenAnchors(before: string[], after: string[]): Change[] | undefined {
  const inAfter = solePositions(after);
  const chainEnds: Anchor[] = [];
  for (const [token, old] of solePositions(before)) {
    const fresh = inAfter.get(token) ?? -1;
    if (old < 0 || fresh < 0) continue;
    let low = 0;
    for (let high = chainEnds.length; low < high;) {
      const middle = (low + high) >>> 1;
      if ((chainEnds[middle]?.fresh ?? Infinity) < fresh) low = middle + 1;
      else high = middle;
    }
    chainEnds[low] = { old, fresh, previous: chainEnds[low - 1] };
  }
  if (chainEnds.length === 0) return undefined;

  const gaps: Change[] = [];
  let to = before.length;
  let newTo = after.length;
  for (let anchor = chainEnds.at(-1); anchor; anchor = anchor.previous) {
    gaps.push({ from: anchor.old + 1, to, newFrom: anchor.fresh + 1, newTo });
    ({ old: to, fresh: newTo } = anchor);
  }
  gaps.push({ from: 0, to, newFrom: 0, newTo });
  return gaps.reverse();
}

/** Each token's position, or -1 for one that repeats. */
function solePositions(tokens: string[]): Map<string, number> {
  const positions = new Map<string, number>();
  tokens.forEach((token, position) => positions.set(token, positions.has(token) ? -1 : position));
  return positions;
}
