import instructions from '../../../media/prompts/source-summary.md';
import { BudgetSpent } from '../../agents/budgets/budgets';
import type { AgentHost } from '../../agents/host';
import { LoreloomError } from '../../errors';
import { digestOf, digestOfReply, type Digest } from '../../knowledge/daily/digest';
import { END_OF_NOTE, noteEntry } from '../../knowledge/daily/note-entry';
import type { ModelProgress, Usage } from '../../models/exchange';
import { modelOrDefault } from '../../models/model-name';
import type { Suggestion } from '../../review/suggestion';
import { todaysNote } from './daily-note';
import type { KnowledgeParts } from './parts';

export const LIBRARIAN = 'Librarian';
const SUMMARISED = 'knowledge/summarised/';
/** Small enough for a model on the writer's own computer. */
const MOST_SENT = 16_000;
const MOST_OUTPUT_TOKENS = 2000;

/** A PDF that has just come into the story. Its text has no private notes. */
export interface Arrival {
  file: string;
  hash: string;
  title: string;
  text: string;
}

/** Proposes a summary of each new PDF, and its to-dos, for today's note. */
export class Summaries {
  constructor(
    private readonly parts: KnowledgeParts,
    private readonly signal: AbortSignal,
  ) {}

  /** Nothing for a PDF that has had a summary proposed before, under any name. */
  async propose(arrival: Arrival, host: AgentHost): Promise<Suggestion[]> {
    const { store, review, documents } = this.parts;
    const { file, hash, title } = arrival;
    if (store.read(SUMMARISED + hash) !== undefined) return [];
    const { digest, model, how } = await this.digest(arrival, host);
    const proposal = {
      group: END_OF_NOTE,
      markdown: noteEntry(file, title, digest, model),
      reason: `${digest.todos.length > 0 ? 'Summary and to-dos' : 'Summary'} of ${file}, ${how}`,
    };
    const proposed = await review.propose(
      LIBRARIAN,
      new Map([[todaysNote(documents.root), [proposal]]]),
      hash,
    );
    store.write(SUMMARISED + hash, true);
    return (await review.list()).filter(({ id }) => proposed.some((each) => each.id === id));
  }

  private async digest(
    arrival: Arrival,
    host: AgentHost,
  ): Promise<{ digest: Digest; model?: string; how: string }> {
    const extracted = (why = '') => ({
      digest: digestOf(arrival.text),
      how: `extracted with no model.${why}`,
    });
    try {
      if (!host.knowledge().summariseWithModel) return extracted();
      if (!host.isTrusted()) return extracted(' This folder is not trusted.');
      const model = modelOrDefault(undefined, host);
      const digest = digestOfReply(await this.ask(model, arrival, host));
      if (!digest) return extracted(` ${model} wrote no summary.`);
      return {
        digest,
        model,
        how: `written by ${model}${arrival.text.length > MOST_SENT ? ' from its opening' : ''}.`,
      };
    } catch (error) {
      if (error instanceof BudgetSpent) return extracted(' Today’s budget is used up.');
      if (error instanceof LoreloomError && !this.signal.aborted) return extracted(` ${error.message}`);
      throw error;
    }
  }

  private ask(model: string, { title, text }: Arrival, host: AgentHost): Promise<string> {
    const { budgets, models, emit } = this.parts;
    const { signal } = this;
    const spender = { agent: 'summaries', own: {}, shared: host.dailyBudget() };
    const charge = (usage: Usage) => {
      for (const message of budgets.charge(spender, model, usage)) emit({ type: 'problem', message });
    };
    const onProgress = (progress: ModelProgress) =>
      progress.type === 'spent' ? charge(progress.usage) : undefined;
    const messages = [
      { role: 'user' as const, text: `${title}\n\n${text.slice(0, MOST_SENT)}`.toWellFormed() },
    ];
    const request = { model, system: instructions, messages, tools: [], maxOutputTokens: MOST_OUTPUT_TOKENS };
    return budgets.within(spender, request, signal, async (capped, outputLeft) => {
      const { message, usage, finish } = await models.stream(capped, {
        host,
        signal,
        onProgress,
        outputLeft,
      });
      charge(usage);
      return finish === 'length' ? '' : message.text;
    });
  }
}
