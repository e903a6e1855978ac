// The work so far, as one agent may hear it.
import { clip } from '../../agents/context/excerpt';
import type { Limits } from '../../agents/context/focus';
import { StoryView } from '../../agents/context/story-view';
import { loadAgent } from '../../agents/definitions/load';
import type { LiveRun } from '../../agents/runner/live-run';
import type { LiveNode } from '../engine/live-node';
import { paragraphs, teamPrompt } from './assignment';

/** In characters. */
const LONGEST = { remark: 8000, all: 32_000 };

export interface Remark {
  /** Who said it, and to whom. */
  heading: string;
  text: string;
  /** What each agent that had a hand in it was kept from. */
  limits: Limits[];
  /** It is the last to be dropped for lack of room. */
  isLasting?: boolean;
}

/** A run that the runner has forgotten counts as having known everything. */
export function limitsIn(node: LiveNode): Limits[] {
  return node.subtree
    .filter(({ record }) => record.session !== undefined)
    .map(({ run }) => run?.record.limits ?? {});
}

async function audibleTo({ parts: { story }, state, record }: LiveRun, remarks: Remark[]): Promise<Remark[]> {
  const view = await StoryView.of(story, await loadAgent(story, state.agent), record.focus);
  const verdicts = new Map<string, Promise<boolean>>();
  const mayHear = (limits: Limits) => {
    const key = JSON.stringify(limits);
    const verdict = verdicts.get(key) ?? view.mayHear(limits);
    verdicts.set(key, verdict);
    return verdict;
  };
  const heard = await Promise.all(remarks.map(({ limits }) => Promise.all(limits.map(mayHear))));
  return remarks.filter((_, at) => heard[at]?.every(Boolean));
}

/** The remarks in order, less those that drew on what is kept from the run's agent, and the oldest if room is short. */
export async function retell(run: LiveRun, title: string, remarks: Remark[]): Promise<string> {
  const said = remarks
    .map((remark) => ({ ...remark, text: clip(paragraphs(remark.text), LONGEST.remark) }))
    .filter(({ text }) => text !== '');
  if (said.length === 0) return '';
  const audible = await audibleTo(run, said);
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
