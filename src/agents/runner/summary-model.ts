import type { ModelProgress, ModelReply, ModelRequest, Usage } from '../../models/exchange';
import { BudgetSpent } from '../budgets/budgets';
import type { LiveRun } from './live-run';

/** Asks the run's model on behalf of the summariser, which has its own line in the totals. Undefined if over budget. */
export function summaryModel({ parts, host, state: { model } }: LiveRun, signal: AbortSignal) {
  return async (request: Omit<ModelRequest, 'model'>): Promise<ModelReply | undefined> => {
    const spender = { agent: 'summaries', own: {}, shared: host.dailyBudget() };
    const charge = (usage: Usage) => parts.budgets.charge(spender, model, usage).forEach(parts.failed);
    const onProgress = (progress: ModelProgress) =>
      progress.type === 'spent' ? charge(progress.usage) : undefined;
    try {
      return await parts.budgets.within(
        spender,
        { ...request, model },
        signal,
        async (capped, outputLeft) => {
          const reply = await parts.models.stream(capped, { host, signal, onProgress, outputLeft });
          charge(reply.usage);
          return reply;
        },
      );
    } catch (error) {
      if (error instanceof BudgetSpent) return undefined;
      throw error;
    }
  };
}
