import { messageOf } from '../../errors';
import type { StoryParts } from '../command-table';
import type { Checkup, CheckupItem } from './api';

/** One section of the doctor's report. Throwing makes the section one problem. */
export interface Check<Parts = StoryParts> {
  title: string;
  run(parts: Parts): CheckupItem[] | Promise<CheckupItem[]>;
}

export const ok = (name: string, detail = ''): CheckupItem => ({ name, status: 'ok', detail });
export const note = (name: string, detail: string): CheckupItem => ({ name, status: 'note', detail });
export const problem = (name: string, cause: unknown): CheckupItem => ({
  name,
  status: 'problem',
  detail: messageOf(cause),
});

export async function checkup<Parts>(checks: readonly Check<Parts>[], parts: Parts): Promise<Checkup> {
  const outcomes = await Promise.all(
    checks.map(async (check) => {
      const { title } = check;
      try {
        return { title, items: await check.run(parts) };
      } catch (error) {
        return { title, failure: problem(title, error) };
      }
    }),
  );
  const listed = new Set(outcomes.flatMap(({ items = [] }) => items.filter(isProblem).map(detailOf)));
  const sections = outcomes.map(({ title, items, failure }) => ({
    title,
    items: items ?? [toldOnce(failure, listed)],
  }));
  return { ok: !sections.some(({ items }) => items.some(isProblem)), sections };
}

const isProblem = ({ status }: CheckupItem) => status === 'problem';
const detailOf = ({ detail }: CheckupItem) => detail;

/** One mistake in the settings stops every check that reads them, and is still one problem. */
function toldOnce(failure: CheckupItem, listed: ReadonlySet<string>): CheckupItem {
  const isListed = failure.detail.split('\n').every((line) => listed.has(line));
  return isListed ? note(failure.name, 'Not checked until the mistakes above are corrected.') : failure;
}
