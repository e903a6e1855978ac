import { z } from 'zod';
import { BudgetSpent } from '../../agents/budgets/budgets';
import { briefingOf } from '../../agents/context/briefing';
import { summariseChapter, unsummarised } from '../../agents/context/chapter-summaries';
import { openingOf, pin } from '../../agents/context/opening';
import { StoryView } from '../../agents/context/story-view';
import { contextShape } from '../../agents/definitions/context-schema';
import { loadAgent } from '../../agents/definitions/load';
import { checkTrusted } from '../../agents/runner/schedule';
import { summaryModel, type Summariser } from '../../agents/runner/summary-model';
import { LoreloomError } from '../../errors';
import type { AssembledContext } from '../../knowledge/context/api';
import { proseOf } from '../../knowledge/context/kept-summaries';
import { countTokens } from '../../knowledge/context/tokens';
import { modelOrDefault } from '../../models/model-name';
import { addUsage, estimateTokens, NO_USAGE } from '../../models/usage';
import { cursorSchema } from '../agent-commands';
import { prose, type StoryParts, type Table } from '../command-table';
import type { ContextCommands, ContextInput, Summarised } from './api';

/** The same steps as a run takes up to its first request. */
async function context({ agents: { story } }: StoryParts, input: ContextInput): Promise<AssembledContext> {
  const at = input.at && (await pin(story, input.at));
  const agent = await loadAgent(story, input.agent ?? 'cowriter');
  const { focus, passage } = await openingOf(story, agent, { ...input, prompt: input.prompt ?? '', at });
  const briefing = await briefingOf(await StoryView.of(story, agent, focus));
  const text = [briefing.text, passage?.text].filter(Boolean).join('\n\n');
  const included = [...(passage ? [passage.item] : []), ...briefing.included];
  return { ...briefing, text, included, tokens: countTokens(text) };
}

async function summariseChapters(
  { agents, runner, host }: StoryParts,
  { model, limit = Infinity }: ContextCommands['summariseChapters']['input'],
): Promise<Summarised> {
  const { story } = agents;
  const book = await story.book();
  const waiting = unsummarised(book, story.summaries);
  const written: string[] = [];
  let usage = NO_USAGE;
  const ask: Summariser = async (request) => {
    checkTrusted(host);
    const { signal } = runner.schedule.stopSummaries;
    const reply = await summaryModel(agents, host, modelOrDefault(model, host), signal)(request);
    usage = addUsage(usage, reply.usage);
    return reply;
  };
  try {
    for (const chapter of waiting.splice(0, limit)) {
      story.summaries.keep(book, chapter, await summariseChapter(chapter, ask));
      written.push(chapter.label);
    }
  } catch (error) {
    if (!(error instanceof BudgetSpent)) throw error;
    throw new LoreloomError(
      'too_large',
      'Today’s budget has too little left for another summary. Those already written are kept. Raise it in your settings, or LORELOOM_DAILY_TOKENS or LORELOOM_DAILY_DOLLARS, or carry on tomorrow.',
      { cause: error },
    );
  }
  if (written.length > 0 && waiting.length === 0) story.summaries.prune(book);
  const remainingTokens = waiting.reduce((sum, chapter) => sum + estimateTokens(proseOf(chapter)), 0);
  return { written, remaining: waiting.length, remainingTokens, usage };
}

export const CONTEXT_COMMANDS: Table<ContextCommands> = {
  context: {
    input: z.strictObject({ at: cursorSchema, agent: prose, prompt: prose, ...contextShape }).partial(),
    run: context,
  },
  summariseChapters: {
    input: z.strictObject({ model: prose, limit: z.int().nonnegative() }).partial(),
    run: summariseChapters,
  },
};
