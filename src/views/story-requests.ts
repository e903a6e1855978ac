// The requests of a page that are nothing but a story's commands, in the editor and in a browser alike.
import type { Run } from '../agents/run';
import type { Story } from '../story/api';
import type { Addressee, SharedRequest } from './agent-messages';

type Caller = Pick<Story, 'call'>;

export type StoryRequest =
  Extract<SharedRequest, { type: 'control' | 'setTool' }> | { type: 'pauseAll' | 'resumeAll' };

/** Words for a run or a conversation that exists. */
export function passOn(story: Caller, text: string, to: Exclude<Addressee, { as: 'request' }>): Promise<Run> {
  if (to.as === 'message') return story.call('message', { session: to.session, text });
  return story.call('intervene', { run: to.run, action: to.as, text });
}

/** `chooseModel` gives nothing if the writer thinks better of it. */
export async function askStory(
  story: Caller,
  request: StoryRequest,
  chooseModel: () => PromiseLike<string | undefined>,
): Promise<unknown> {
  if (request.type === 'setTool')
    return story.call('setTool', { name: request.name, enabled: request.enabled });
  if (request.type !== 'control') return story.call(request.type);
  const { run, action } = request;
  if (action !== 'swapModel') return story.call('intervene', { run, action });
  const model = await chooseModel();
  return model === undefined ? undefined : story.call('intervene', { run, action, model });
}
