// Goals that were met, kept for steps of later runs with similar goals.
import MiniSearch from 'minisearch';
import { clipLine } from '../../agents/context/excerpt';
import type { Limits as Knowledge } from '../../agents/context/focus';
import type { StoryView } from '../../agents/context/story-view';
import type { Run } from '../../agents/run';
import type { Store } from '../../documents/store';
import { isSmallWord, termsOf } from '../../knowledge/search/terms';
import { withoutNotes } from '../../markdown/private-notes';
import { quoted } from '../../markdown/wording';
import type { TreeNode } from '../definition';
import type { LiveNode } from '../engine/live-node';
import { fill } from '../engine/prompts';
import { audibleTo, knowledgeOf } from './knowledge';
import { hasMemory, keep, specsAround, treePrompt } from './working';

const PREFIX = 'episode/';
const KEPT = 200;
const RECALLED = 3;
/** In characters. */
const LONGEST = { goal: 400, how: 400, result: 800 };

interface Episode {
  /** The workflow run, a slash, and the node's serial. */
  id: string;
  time: number;
  goal: string;
  how: string;
  result: string;
  knowledge: Knowledge[];
}

const wordsOf = (text: string): string[] => termsOf(text).filter((term) => !isSmallWord(term));

class Episodes {
  /** Oldest first. */
  private readonly kept = new Map<string, Episode>();
  private readonly goals = new MiniSearch<Episode>({ fields: ['goal'], tokenize: wordsOf });

  constructor(private readonly store: Store) {
    const stored = store.keysAfter(PREFIX).map((id) => store.read(PREFIX + id) as Episode);
    for (const episode of stored.sort((a, b) => a.time - b.time)) this.kept.set(episode.id, episode);
    this.goals.addAll(stored);
  }

  add(episode: Episode): void {
    this.remove(episode.id);
    this.kept.set(episode.id, episode);
    this.goals.add(episode);
    this.store.writeWithNext(PREFIX + episode.id, episode);
    for (const id of [...this.kept.keys()].slice(0, -KEPT)) this.remove(id);
  }

  remove(id: string): void {
    const episode = this.kept.get(id);
    if (!episode) return;
    this.kept.delete(id);
    this.goals.remove(episode);
    this.store.writeWithNext(PREFIX + id, undefined);
  }

  /** Those whose goal has more than half of this one's words: the closest first, and of equals the latest. */
  like(goal: string): Episode[] {
    const words = new Set(wordsOf(goal)).size;
    return this.goals
      .search(goal)
      .flatMap(({ id, score, queryTerms }) => {
        const episode = this.kept.get(id as string);
        return episode && queryTerms.length * 2 > words ? { episode, score } : [];
      })
      .sort((a, b) => b.score - a.score || b.episode.time - a.episode.time)
      .map(({ episode }) => episode);
  }
}

const opened = new WeakMap<Store, Episodes>();

function episodesOf({ workflow }: LiveNode): Episodes {
  const { store } = workflow.parts;
  const episodes = opened.get(store) ?? new Episodes(store);
  opened.set(store, episodes);
  return episodes;
}

const idOf = ({ workflow, record }: LiveNode): string => `${workflow.record.id}/${record.serial}`;
const short = (part: keyof typeof LONGEST, text: string): string =>
  clipLine(withoutNotes(text), LONGEST[part]);

/** Its prompt, without the earlier work that follows it. */
function goalOf({ spec }: LiveNode, { task }: Pick<Run, 'task'>): string {
  return short('goal', 'prompt' in spec && spec.prompt && task.startsWith(spec.prompt) ? spec.prompt : task);
}

function add(node: LiveNode, goal: string, how: string, result: string): void {
  const told = { goal, how: short('how', how), result: short('result', result) };
  episodesOf(node).add({ id: idOf(node), time: Date.now(), ...told, knowledge: knowledgeOf(node) });
}

/** A node's latest run decides whether it is an episode. */
export function keepStepEpisode(node: LiveNode, run: Run): void {
  if (node.record.session !== run.session || !hasMemory(specsAround(node))) return;
  if (run.status !== 'done') return episodesOf(node).remove(idOf(node));
  add(node, goalOf(node, run), `by the agent ${run.agent}`, run.text);
}

/** Returns the output. */
export function keepTreeEpisode(node: LiveNode<TreeNode>, output: string): string {
  const { goal, kind } = node.spec;
  if (!goal || !hasMemory(specsAround(node))) return output;
  const done = [...node.children.values()].filter(({ record }) => record.status === 'done');
  const how = `a ${kind}, through ${done.map(({ title }) => quoted(title)).join(', ')}`;
  add(node, short('goal', fill(node, goal)), how, output);
  return output;
}

/** What the node's agent is told of other runs' episodes. */
export async function recall(node: LiveNode, run: Pick<Run, 'task'>, view: StoryView): Promise<string> {
  const earlier = episodesOf(node)
    .like(goalOf(node, run))
    .filter(({ id }) => !id.startsWith(`${node.workflow.record.id}/`));
  const found = (await audibleTo(view, earlier)).slice(0, RECALLED);
  const known = node.record.working?.recalled ?? [];
  const news = found.filter(({ id }) => !known.includes(id));
  for (const { goal, result } of news) node.log('recall', `${goal} → ${result}`);
  if (news.length > 0) keep(node, { recalled: [...known, ...news.map(({ id }) => id)] });
  const lines = found.map(({ goal, how, result }) => treePrompt('episode', { goal, how, result }));
  return lines.length === 0 ? '' : treePrompt('episodes', { episodes: lines.join('\n') });
}
