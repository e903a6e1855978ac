import { expect, it } from 'vitest';
import { simulateAll } from './simulation/simulate';

it('five writers and three agents end with the same story, whatever the delays, partitions and restarts', async () => {
  const results = await simulateAll([1, 2, 3, 4, 5, 6], 6);
  expect(results.flatMap(({ error }) => error ?? [])).toEqual([]);
  const total = (count) => results.reduce((sum, result) => sum + result[count], 0);
  expect(total('tokens')).toBeGreaterThan(50);
  expect(total('acceptedTwice')).toBeGreaterThan(0);
});
