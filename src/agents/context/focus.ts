// Where in the story a run works, and what that keeps from it.
import { LoreloomError } from '../../errors';
import { findBookmark, type Bookmark } from '../../knowledge/context/bookmark';
import { positionOf } from '../../knowledge/context/dates';
import type { Filter } from '../../knowledge/search-api';
import type { Book } from '../../lore/book';
import { quoted } from '../../markdown/wording';
import type { Agent } from '../definitions/agent';
import type { ContextSettings, Remote } from '../run';
import { wholeCharacter } from './excerpt';

const DEFAULT_BUDGET = 16_000;
const LONGEST_ASKED = 4000;

/** Plain JSON, kept with the run and its conversation. */
export interface Focus extends ContextSettings {
  at?: Bookmark;
  /** The end of what the writer has asked of this agent here, with no private note. */
  asked: string;
  /** The writer's own words, when the request came from another agent. Only these make a later entry known. */
  vouched?: string;
  /** What the selection or the text around the cursor took of the budget. */
  spent: number;
  /** Of the remote senders whose words it may have heard, the one with the lowest role. */
  remote?: Remote;
}

/** What an agent is kept from. Plain JSON. */
export interface Limits {
  /** A place, or a chapter as the writer named it. */
  horizon?: Bookmark | string;
  filter?: Filter;
}

export function allOf(...filters: (Filter | undefined)[]): Filter | undefined {
  const tests = filters.flatMap((filter) => (filter && 'and' in filter ? filter.and : (filter ?? [])));
  return tests.length > 0 ? { and: tests } : undefined;
}

export function limitsOf(agent: Agent, focus: Focus | undefined): Limits {
  const setting = focus?.horizon ?? agent.horizon ?? 'cursor';
  const horizon = /^none$/i.test(setting) ? undefined : /^cursor$/i.test(setting) ? focus?.at : setting;
  return { horizon, filter: allOf(agent.filter, focus?.filter) };
}

export function budgetOf(agent: Agent, focus: ContextSettings | undefined): number {
  return focus?.contextBudget ?? agent.contextBudget ?? DEFAULT_BUDGET;
}

export function alsoAsked(focus: Focus, words: string): Focus {
  const asked = `${focus.asked}\n${words}`.trim();
  return { ...focus, asked: asked.slice(wholeCharacter(asked, Math.max(0, asked.length - LONGEST_ASKED))) };
}

/** The position of the last chapter that may be known. Infinity for no horizon, or a chapter that cannot be found. */
export function reachOf(book: Book, { horizon }: Limits): number {
  if (horizon === undefined) return Infinity;
  return typeof horizon === 'string'
    ? positionOf(book, horizon)
    : (findBookmark(book, horizon)?.position ?? 0);
}

/** A horizon that names no chapter must not pass for none at all. */
export function checkedReach(book: Book, limits: Limits): number | undefined {
  const reach = reachOf(book, limits);
  if (reach < Infinity) return reach;
  if (typeof limits.horizon !== 'string') return undefined;
  throw new LoreloomError(
    'not_found',
    `The horizon ${quoted(limits.horizon)} is not a chapter of the manuscript. Give a chapter's number or title, cursor or none.`,
  );
}
