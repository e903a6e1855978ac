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
  const sections = await Promise.all(
    checks.map(async (check) => {
      const { title } = check;
      try {
        return { title, items: await check.run(parts) };
      } catch (error) {
        return { title, items: [problem(title, error)] };
      }
    }),
  );
  return { ok: sections.every(({ items }) => items.every(({ status }) => status !== 'problem')), sections };
}
