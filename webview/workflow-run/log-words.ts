// The audit log as the writer reads it. The stored entries keep the exact names and inputs.
import type { LogEntry, Steering } from '../../src/workflows/run';
import { toolTitle } from '../agents/tool-words';

const DEEDS: Record<Steering['action'], string> = {
  pause: 'you paused it',
  resume: 'you resumed it',
  stop: 'you stopped it',
  retry: 'you ran it again',
  skip: 'you skipped it',
  redirect: 'you redirected it',
  inject: 'you added context',
  answer: 'you answered',
  swapModel: 'you swapped the model',
  approve: 'you approved',
  reject: 'you rejected it',
};

const EVENTS = new Map([
  ...Object.entries(DEEDS),
  ['cancelled', 'stopped'],
  ['model', 'model call'],
  ['called', 'called on'],
  ['handoff', 'handed on'],
]);

export interface LogLine {
  what: string;
  words: string;
  /** What a tool was given or gave back, which is shown only on request. */
  exact?: string;
}

export function logLine({ event, text }: Pick<LogEntry, 'event' | 'text'>): LogLine {
  const [, name = '', failed, rest = ''] = /^([^\s:]*)( failed(?=:))?:? ?(.*)$/s.exec(text) ?? [];
  if (event === 'writer') return { what: EVENTS.get(name) ?? name, words: rest };
  if (event === 'tool') return { what: 'used a tool', words: toolTitle(name), exact: rest };
  if (event !== 'result') return { what: EVENTS.get(event) ?? event, words: text };
  if (failed) return { what: 'did not work', words: `${toolTitle(name)}: ${rest}` };
  return { what: 'heard back', words: toolTitle(name), exact: rest };
}
