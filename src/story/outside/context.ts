import { z } from 'zod';
import { briefingOf } from '../../agents/context/briefing';
import { openingOf, pin } from '../../agents/context/opening';
import { readableFile } from '../../agents/context/reading';
import { addSeen } from '../../agents/context/seen';
import { StoryView } from '../../agents/context/story-view';
import { contextShape, SMALLEST_BUDGET } from '../../agents/definitions/context-schema';
import { countInput, readInput } from '../../agents/tools/arguments';
import { answer, type Tool } from '../../agents/tools/tool';
import { LoreloomError } from '../../errors';

/** In tokens. */
const BUDGET = { usual: 8000, most: 20_000 };

const HORIZON_NOTE =
  '[This is the briefing that Loreloom’s own agents get. Your other tools see the whole book, so take care not to give away what comes later.]';

export const context: Tool = async (input, { agent, story: { whole }, seen = {} }) => {
  const { file, line, prompt, horizon, budget } = readInput(input, {
    file: z.string().optional(),
    line: countInput.pipe(z.int().positive()).optional(),
    prompt: z.string().max(4000).optional(),
    horizon: contextShape.horizon.optional(),
    budget: countInput.pipe(z.int().min(SMALLEST_BUDGET).max(BUDGET.most)).optional(),
  });
  if (file !== undefined && line === undefined)
    throw new LoreloomError('invalid', 'Give "line" with "file", or neither for the whole book.');
  const at = line === undefined ? undefined : await pin(whole, { file: readableFile(whole, file), line });
  const opening = await openingOf(whole, agent, {
    at,
    horizon,
    prompt: prompt?.toWellFormed() ?? '',
    contextBudget: budget ?? BUDGET.usual,
  });
  addSeen(seen, opening.seen);
  const briefing = await briefingOf(await StoryView.of(whole, agent, opening.focus));
  const parts = [briefing.horizon !== undefined && HORIZON_NOTE, briefing.text, opening.passage?.text];
  return answer(parts.filter(Boolean).join('\n\n') || 'The story has nothing to tell yet.');
};
