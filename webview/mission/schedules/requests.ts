import type { ScheduleRequest, SchedulesContent } from '../../../src/story/schedules/messages';
import { useChoice, useLink } from '../../agents/link';

type WithoutTicket<Request> = Request extends unknown ? Omit<Request, 'type' | 'ticket'> : never;

export type Ask = (request: WithoutTicket<ScheduleRequest>) => void;

/** One part of the section's line to the host. `reply` is the answer to that part's latest request. */
export function useRequests(part: string, answer: SchedulesContent['answer']) {
  const link = useLink();
  const [latest, setLatest] = useChoice('scheduleTicket');
  const ask: Ask = (request) => {
    const ticket = `${part} ${Math.random()}`;
    setLatest(ticket);
    link.send({ type: 'schedule', ticket, ...request });
  };
  const isOwn = latest?.startsWith(`${part} `) === true;
  return {
    ask,
    isWaiting: isOwn && answer?.ticket !== latest,
    reply: isOwn && answer?.ticket === latest ? answer : null,
    forget: () => setLatest(undefined),
  };
}
