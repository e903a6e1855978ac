// What an agent hands down to those that work for it: never more than it has itself.
import { limitsOf, reachOf } from '../../agents/context/focus';
import type { Agent } from '../../agents/definitions/agent';
import type { LiveRun } from '../../agents/runner/live-run';
import type { Selection } from '../../agents/run';
import { narrowTools } from '../../agents/tools/names';
import { bookmarkAt, findBookmark } from '../../knowledge/context/bookmark';
import type { Book } from '../../lore/book';
import type { LiveNode } from '../engine/live-node';
import type { Grant } from './records';

export function grantFrom(
  run: LiveRun,
  agent: Agent,
  own: Pick<Grant, 'purpose' | 'callId' | 'tools'>,
): Grant {
  const { focus } = run.record;
  const { horizon, filter } = limitsOf(agent, focus);
  return {
    ...own,
    run: run.state.id,
    files: [agent.files, ...(agent.within ?? [])],
    mayApply: agent.mode === 'auto-apply',
    needsEvidence: agent.needsEvidence,
    focus: {
      horizon: horizon === undefined ? 'none' : typeof horizon === 'string' ? horizon : 'cursor',
      filter,
      at: focus?.at,
      contextBudget: focus?.contextBudget,
      remote: focus?.remote,
      // An entry that the request names is not withheld, and only the writer's request may have that effect.
      vouched: focus?.vouched ?? focus?.asked ?? '',
    },
  };
}

export function grantsAround(node: LiveNode): Grant[] {
  return node.lineage.flatMap(({ record }) => record.grant ?? []);
}

export function withinGrants(node: LiveNode, agent: Agent): Agent {
  return grantsAround(node).reduce(
    (each, { tools, files, mayApply, needsEvidence }): Agent => ({
      ...each,
      tools: narrowTools(each.tools, tools),
      within: [...(each.within ?? []), ...files],
      mode: mayApply ? each.mode : 'suggest',
      needsEvidence: needsEvidence || each.needsEvidence,
    }),
    agent,
  );
}

/** The passage that the caller was working on, if it can still be found within the horizon. */
export function grantedSelection(book: Book, { focus: { at, horizon } }: Grant): Selection | undefined {
  const found = at && findBookmark(book, at);
  if (!found || bookmarkAt(book, found.place)?.position !== found.position) return undefined;
  return horizon === 'cursor' || horizon === 'none' || reachOf(book, { horizon }) >= found.position
    ? found.place
    : undefined;
}
