// The work so far, as one agent may hear it.
import { clip } from '../../agents/context/excerpt';
import type { Limits } from '../../agents/context/focus';
import type { StoryView } from '../../agents/context/story-view';
import type { LiveNode } from '../engine/live-node';
import { audibleTo } from '../trees/knowledge';
import { paragraphs, teamPrompt } from './assignment';

/** In characters. */
const LONGEST = { remark: 8000, all: 32_000 };

export interface Remark {
  /** Who said it, and to whom. */
  heading: string;
  text: string;
  /** What each agent that had a hand in it was kept from. */
  knowledge: Limits[];
  /** It is the last to be dropped for lack of room. */
  isLasting?: boolean;
}

/** That of every agent that worked in the node. */
export function knowledgeIn(node: LiveNode): Limits[] {
  return node.subtree.flatMap(({ record }) => record.working?.knowledge ?? []);
}

/** The remarks in order, less those that drew on what is kept from the agent, and the oldest if room is short. */
export async function retell(view: StoryView, title: string, remarks: Remark[]): Promise<string> {
  const said = remarks
    .map((remark) => ({ ...remark, text: clip(paragraphs(remark.text), LONGEST.remark) }))
    .filter(({ text }) => text !== '');
  if (said.length === 0) return '';
  const audible = await audibleTo(view, said);
  const lastingFirst = audible.toReversed().sort((a, b) => Number(!a.isLasting) - Number(!b.isLasting));
  let room = LONGEST.all;
  const kept = new Set(lastingFirst.filter(({ text }) => (room -= text.length) >= 0));
  return paragraphs(
    title,
    ...audible.filter((remark) => kept.has(remark)).map((remark) => `${remark.heading}\n${remark.text}`),
    audible.length < said.length ? teamPrompt('withheld') : '',
    kept.size < audible.length ? teamPrompt('no_room') : '',
  );
}
