// A story's commands and events, carried to the server's thread.
import type { MessagePort } from 'node:worker_threads';
import { LoreloomError, messageOf } from '../errors';
import type { CommandName, Story, StoryEvent } from '../story/api';
import type { OwnerMessage } from '../story/ownership/protocol';

interface Request {
  id: number;
  command: CommandName;
  input?: never;
}

/** Answers the port until it closes. */
export function lendStory(story: Story, port: MessagePort): void {
  const send = (message: OwnerMessage) => port.postMessage(message);
  port.once(
    'close',
    story.on((event) => send({ event })),
  );
  port.on('message', ({ id, command, input }: Request) => {
    story.call(command, input).then(
      (result) => send({ id, result }),
      (error: unknown) => {
        const code = error instanceof LoreloomError ? error.code : 'unavailable';
        send({ id, error: { code, message: messageOf(error) } });
      },
    );
  });
}

/** Closing it leaves the story open for its lender. */
export function borrowStory(port: MessagePort): Story {
  const listeners = new Set<(event: StoryEvent) => void>();
  const open = new Map<number, { resolve(result: never): void; reject(error: Error): void }>();
  let serial = 0;
  port.on('message', (message: OwnerMessage) => {
    if ('event' in message) {
      for (const listener of listeners) queueMicrotask(() => listener(message.event));
      return;
    }
    const call = open.get(message.id);
    open.delete(message.id);
    if ('error' in message) call?.reject(new LoreloomError(message.error.code, message.error.message));
    else call?.resolve(message.result as never);
  });
  return {
    call: (command, input) =>
      new Promise((resolve, reject) => {
        open.set(++serial, { resolve, reject });
        port.postMessage({ id: serial, command, input });
      }),
    on(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    close() {
      port.close();
      return Promise.resolve();
    },
  };
}
