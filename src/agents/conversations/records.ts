// How a change applies to what is stored, in every store that does so in JavaScript.
import type { ConversationHead, ConversationKey, HeadChange, Scope, State } from './conversation-store';

export function changedHead(
  id: string,
  head: ConversationHead | undefined,
  change: HeadChange,
): ConversationHead {
  const now = Date.now();
  return { id, title: '', created: now, updated: now, deleted: false, ...head, ...change };
}

export function changedState(state: State[Scope], values: State[Scope]): State[Scope] {
  return Object.fromEntries(Object.entries({ ...state, ...values }).filter(([, value]) => value !== null));
}

export const latestFirst = (heads: ConversationHead[]) => heads.sort((a, b) => b.updated - a.updated);

/** The part of the key that the scope's state is shared under. */
export function pathOf({ app, user, id }: ConversationKey, scope: Scope = 'conversation'): string[] {
  return { app: [app], user: [app, user], conversation: [app, user, id] }[scope];
}

/** Some stores answer at once; the interface is asynchronous for those that do not. */
export function later<Input extends unknown[], Result>(work: (...input: Input) => Result) {
  return (...input: Input) => new Promise<Result>((resolve) => resolve(work(...input)));
}
