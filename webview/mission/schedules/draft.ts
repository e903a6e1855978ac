// A schedule as it is being typed.
import type { ScheduleInput } from '../../../src/story/schedules/api';
import type { Schedule } from '../../../src/workflows/schedules/schedule';
import { cronOf, localZone, plainTimeOf } from '../../../src/workflows/schedules/wording';

export interface Draft {
  id?: string;
  name: string;
  /** `agent:NAME` or `workflow:FILE`. */
  work: string;
  words: string;
  repeat: 'daily' | 'weekdays' | 'weekly' | 'pattern';
  day: string;
  time: string;
  pattern: string;
  zone: string;
  model: string;
  tokens: string;
  dollars: string;
}

export const newDraft = (): Draft => ({
  ...{ name: '', work: 'workflow:workflows/whole-book-continuity-pass.json', words: '' },
  ...{ repeat: 'daily', day: '0', time: '02:00', pattern: '0 2 * * *', zone: localZone() },
  ...{ model: '', tokens: '', dollars: '' },
});

export function draftOf({ id, name, work, cron, zone, model = '', cap }: Schedule): Draft {
  const { days, time = '02:00' } = plainTimeOf(cron) ?? {};
  const repeat =
    days === undefined ? 'pattern' : days === '*' ? 'daily' : days === '1-5' ? 'weekdays' : 'weekly';
  return {
    ...{
      id,
      name,
      zone,
      model,
      repeat,
      time,
      pattern: cron,
      day: (repeat === 'weekly' ? days : undefined) ?? '0',
    },
    work: 'agent' in work ? `agent:${work.agent}` : `workflow:${work.workflow}`,
    words: 'agent' in work ? work.prompt : (work.input ?? ''),
    tokens: String(cap?.tokens ?? ''),
    dollars: String(cap?.dollars ?? ''),
  };
}

export function patternOf({ repeat, day, time, pattern }: Draft): string {
  if (repeat === 'pattern') return pattern.trim().replace(/\s+/g, ' ');
  return cronOf({ time, days: { daily: '*', weekdays: '1-5', weekly: day }[repeat] });
}

export function inputOf(draft: Draft): ScheduleInput {
  const given = (text: string) => text.trim() || undefined;
  const amount = (text: string) => (text === '' ? undefined : Number(text));
  const { id, work, words, tokens, dollars } = draft;
  const named = work.slice(work.indexOf(':') + 1);
  return {
    ...{ id, name: given(draft.name), model: given(draft.model) },
    work: work.startsWith('agent:')
      ? { agent: named, prompt: words }
      : { workflow: named, input: given(words) },
    cron: patternOf(draft),
    zone: draft.zone.trim(),
    cap: tokens || dollars ? { tokens: amount(tokens), dollars: amount(dollars) } : undefined,
  };
}
