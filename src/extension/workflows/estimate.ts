// A dry run's figures in words. The run pane uses this too, so it imports only types.
import type { Estimate, Range, WorkflowPlan } from '../../workflows/plan';

function between(range: Range, write: (value: number) => string): string {
  return [...new Set(range.map(write))].join(' to ');
}

export function amountOf(range: Range, noun: string): string {
  const count = between(range, (value) => Math.round(value).toLocaleString('en'));
  return `${count} ${noun}${count === '1' ? '' : 's'}`;
}

/** A sum that is not nothing never reads as nothing. */
export function priceOf({ cost, unpriced }: Estimate): string {
  if (unpriced.length > 0 && cost[1] === 0) return 'price unknown';
  const sum = between(cost, (value) => (value > 0 && value < 0.01 ? 'under $0.01' : `$${value.toFixed(2)}`));
  return unpriced.length > 0 ? `${sum} + price unknown` : sum;
}

export function lacksModel({ nodes }: WorkflowPlan): boolean {
  return Object.values(nodes)
    .flatMap((step) => [step, ...(step.helpers ?? [])])
    .some(({ agent, model }) => agent !== undefined && model === undefined);
}
