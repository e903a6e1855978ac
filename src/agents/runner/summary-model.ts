import type { ModelProgress, ModelReply, ModelRequest, Usage } from '../../models/exchange';
import type { AgentHost } from '../host';
import type { RunnerParts } from './parts';

export type Summariser = (request: Omit<ModelRequest, 'model'>) => Promise<ModelReply>;

/** Asks a model for summaries, which have their own line in the totals. Throws `BudgetSpent` when over budget. */
export function summaryModel(
  parts: RunnerParts,
  host: AgentHost,
  model: string,
  signal: AbortSignal,
): Summariser {
  return (request) => {
    const spender = { agent: 'summaries', own: {}, shared: host.dailyBudget() };
    const charge = (usage: Usage) => parts.budgets.charge(spender, model, usage).forEach(parts.failed);
    const onProgress = (progress: ModelProgress) =>
      progress.type === 'spent' ? charge(progress.usage) : undefined;
    return parts.budgets.within(spender, { ...request, model }, signal, async (capped, outputLeft) => {
      const reply = await parts.models.stream(capped, { host, signal, onProgress, outputLeft });
      charge(reply.usage);
      return reply;
    });
  };
}
