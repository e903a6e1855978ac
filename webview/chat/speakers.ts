// Who the writer is talking to, and which run is listening.
import type { AgentSummary, Run } from '../../src/agents/run';
import type { Chat } from '../../src/views/agent-messages';
import { isUnderWay } from '../agents/wording';

/** Stands for the session of a conversation that has none yet. */
export const NEW = '';

const FIRST_AGENT = 'cowriter';

/** The name under which the writer's choice of agent for a conversation is kept. */
export function agentChoice(session: string): string {
  return `agent/${session}`;
}

export function agentOf(chat: Chat, chosen: string | undefined): AgentSummary | undefined {
  const { agents, runs, conversations, session } = chat;
  const latest = runs[0]?.agent ?? conversations.find((each) => each.session === session)?.agent;
  const named = (name: string | undefined) => agents.find((agent) => agent.name === name);
  return named(chosen) ?? named(latest) ?? named(FIRST_AGENT) ?? agents[0];
}

/** A conversation's runs go one at a time: this is the one whose turn it is, else the last. */
export function currentRun(runs: Run[]): Run | undefined {
  return runs.findLast(isUnderWay) ?? runs[0];
}

export function lacksModel({ model }: Chat, agent: AgentSummary | undefined): boolean {
  return model === null && agent?.model === undefined;
}
