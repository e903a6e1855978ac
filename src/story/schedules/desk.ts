import { randomUUID } from 'node:crypto';
import { messageOf } from '../../errors';
import type { Story, StoryEvent } from '../api';
import type { ScheduleRequest, SchedulesContent } from './messages';

type Caller = Pick<Story, 'call'>;
type Choices = Pick<SchedulesContent, 'agents' | 'workflows'>;

/** The host's side of one page's Schedules section. */
export class ScheduleDesk {
  shown: SchedulesContent['shown'] = null;
  private list: Promise<Pick<SchedulesContent, 'schedules' | 'isFiring'> & Choices> | undefined;
  private answer: SchedulesContent['answer'] = null;

  async read(story: Caller): Promise<SchedulesContent> {
    const list = await (this.list ??= readList(story)).catch((error: unknown) => {
      this.forget();
      throw error;
    });
    return { ...list, answer: this.answer, shown: this.shown };
  }

  /** The outcome, good or bad, is in what is read next. */
  async hear(story: Caller, request: ScheduleRequest): Promise<void> {
    const problem = await carryOut(story, request).then(() => undefined, messageOf);
    this.answer = { ticket: request.ticket, problem };
    this.forget();
  }

  show(): void {
    this.shown = randomUUID();
  }

  forget(event?: StoryEvent): void {
    if (!event || ['schedules', 'agents', 'owner'].includes(event.type)) this.list = undefined;
  }
}

async function readList(story: Caller) {
  const [list, { agents }, { workflows }] = await Promise.all([
    story.call('schedules'),
    story.call('agents'),
    story.call('workflows'),
  ]);
  return {
    ...list,
    agents: agents.map(({ name }) => name),
    workflows: workflows.map(({ file, name, inputs }) => ({ file, name, asks: inputs[0]?.question })),
  };
}

function carryOut(story: Caller, request: ScheduleRequest): Promise<unknown> {
  if (request.action === 'save') return story.call('saveSchedule', request.schedule);
  const { id, action } = request;
  return action === 'remove'
    ? story.call('removeSchedule', { id })
    : story.call('steerSchedule', { id, action });
}
