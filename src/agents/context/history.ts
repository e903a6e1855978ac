// What was said and proposed before, less whatever drew on what is now kept from the agent.
import requestText from '../../../media/prompts/request.md';
import { datesIn } from '../../knowledge/context/dates';
import { withoutNotes } from '../../markdown/private-notes';
import type { Message } from '../../models/exchange';
import type { Rejection } from '../../review/decisions';
import type { ConversationEvent, Summary } from '../conversations/conversation-store';
import type { Limits } from './focus';
import type { StoryView } from './story-view';
import { templatesIn } from './template';

const WITHHELD = templatesIn(requestText)('withheld');

function hearing(view: StoryView): (limits: Limits | undefined) => Promise<boolean> {
  const verdicts = new Map<string, Promise<boolean>>();
  return (limits = {}) => {
    const key = JSON.stringify(limits);
    const verdict = verdicts.get(key) ?? view.mayHear(limits);
    verdicts.set(key, verdict);
    return verdict;
  };
}

/** The writer's own words stay, without the passage that went with them. No tool call loses its result. */
export async function historyIn(
  view: StoryView,
  { summary, events }: { summary: Summary | undefined; events: readonly ConversationEvent[] },
): Promise<{ summary: string | undefined; messages: Message[]; isCut: boolean }> {
  const mayHear = hearing(view);
  const keepsSummary = !summary || (await Promise.all((summary.limits ?? [{}]).map(mayHear))).every(Boolean);
  const messages: Message[] = [];
  let isCut = !keepsSummary;
  let isCallerKept = true;
  for (const { message, limits, shown } of events) {
    const isHeard = await mayHear(limits);
    isCut ||= !isHeard;
    if (message.role === 'tool') {
      if (isCallerKept) messages.push(isHeard ? message : { ...message, output: WITHHELD });
      continue;
    }
    if (message.role === 'assistant') isCallerKept = isHeard;
    const typed = message.role === 'user' ? withoutNotes(shown ?? '').trim() : '';
    const last = messages.at(-1);
    if (isHeard) messages.push(message);
    else if (typed !== '') messages.push({ role: 'user', text: typed });
    else if (last?.role !== 'user' || last.text !== WITHHELD) messages.push({ role: 'user', text: WITHHELD });
  }
  return { summary: keepsSummary ? summary?.text : undefined, messages, isCut };
}

/** A rejection is as far-sighted as the run that made the suggestion, and as any chapter that the writer's reason names. */
export async function rejectionsIn(
  view: StoryView,
  rejections: Rejection[],
  runs: () => { run: { suggestions: string[] }; limits?: Limits }[],
): Promise<Rejection[]> {
  if (!view.withholding || rejections.length === 0) return rejections;
  const { book, bounds } = view.withholding;
  const mayHear = hearing(view);
  const records = runs();
  const kept: Rejection[] = [];
  for (const rejection of rejections) {
    if (!(await mayHear(records.find(({ run }) => run.suggestions.includes(rejection.id))?.limits))) continue;
    const looksAhead = datesIn(book, rejection.why ?? '').some(
      ({ position }) => position > (bounds.horizon ?? Infinity),
    );
    kept.push(looksAhead ? { ...rejection, why: undefined } : rejection);
  }
  return kept;
}
