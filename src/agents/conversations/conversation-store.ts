import type { Focus, Limits } from '../context/focus';
import type { Turn } from '../run';

export interface ConversationKey {
  app: string;
  user: string;
  id: string;
}

/** `app` state is shared by every user of the app, and `user` state by all of that user's conversations. */
export type Scope = 'app' | 'user' | 'conversation';

export type State = Record<Scope, Record<string, unknown>>;

export interface NewEvent extends Omit<Turn, 'id' | 'time'> {
  /** An event whose tag is already in the conversation is not added again, so a step can be repeated after a crash. */
  tag: string;
  /** What its run was kept from. Absent if nothing. */
  limits?: Limits;
}

export type ConversationEvent = NewEvent & Turn;

export interface Summary {
  text: string;
  /** The id of the last event that it covers. */
  through: number;
  /** Those of all the events that it covers, each once. */
  limits?: Limits[];
  time: number;
}

export interface ConversationHead {
  id: string;
  title: string;
  agent?: string;
  created: number;
  updated: number;
  deleted: boolean;
  summary?: Summary;
  /** That of its latest run, for a follow-up to start from. */
  focus?: Focus;
}

export type HeadChange = Partial<Omit<ConversationHead, 'id'>>;

/** All that a database must provide. Hooks, limits, expiry and summaries are built on top of it. */
export interface ConversationStore {
  /** Latest first. */
  list(app: string, user: string): Promise<ConversationHead[]>;
  /** The ids of those last updated before `time`, found without reading the others. */
  untouchedSince(app: string, user: string, time: number): Promise<string[]>;
  head(key: ConversationKey): Promise<ConversationHead | undefined>;
  /** Creates the conversation if need be. */
  update(key: ConversationKey, change: HeadChange): Promise<void>;
  /** Removes it for good, with its events and its own state. */
  remove(key: ConversationKey): Promise<void>;
  events(key: ConversationKey): Promise<ConversationEvent[]>;
  /** Undefined when the tag was there already. Ids rise, and are never used twice. */
  append(key: ConversationKey, event: NewEvent, time: number): Promise<ConversationEvent | undefined>;
  dropEventsBefore(key: ConversationKey, id: number): Promise<void>;
  state(key: ConversationKey): Promise<State>;
  /** Sets the given names, and removes those whose value is null. */
  setState(key: ConversationKey, scope: Scope, values: Record<string, unknown>): Promise<void>;
  /**
   * For a database that can drop things by itself: has it drop each conversation `lifetime` ms after its last update, or
   * never. One that is in use, or is updated later, is kept until this is called again.
   */
  expireUnattended?(app: string, user: string, lifetime: number | undefined, inUse: string[]): Promise<void>;
}
