import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { clip, clipLine } from '../../agents/context/excerpt';
import { StoryView } from '../../agents/context/story-view';
import { listAgents } from '../../agents/definitions/load';
import { lookupLore } from '../../agents/tools/lookup-lore';
import { outline } from '../../agents/tools/outline';
import { proposeEdit } from '../../agents/tools/propose-edit';
import { readSection } from '../../agents/tools/read-section';
import { search } from '../../agents/tools/search';
import type { Tool } from '../../agents/tools/tool';
import { LoreloomError } from '../../errors';
import { quoted } from '../../markdown/wording';
import type { StoryParts, Table } from '../command-table';
import { outsideAccess } from './access';
import { OUTSIDE_TOOLS, outsideAgent } from './agent';
import type { OutsideCall, OutsideCommands, OutsideTool, Shown } from './api';
import { authorOf } from './author';
import { checkTool } from './check';
import { context } from './context';
import { refusals } from './switches';

const LONGEST_ERROR = 4000;
const REJECTIONS_TOLD = 3;

const toolsOf = (parts: StoryParts): Record<OutsideTool, Tool> => ({
  outline,
  read: readSection,
  search,
  lore: lookupLore,
  context,
  check: checkTool(parts),
  propose_edit: (input, toolContext) =>
    proposeEdit(
      typeof input.reason === 'string' ? { ...input, reason: input.reason.toWellFormed() } : input,
      toolContext,
    ),
});

/** Where a tool's own advice names the tool that outsiders know as `read`. The story's words are left alone. */
const withOutsideNames = (text: string): string =>
  text.replace(/(?<=\[It goes on\. Use |Read (?:it again|the whole section) with )read_section/g, 'read');

/** The reasons that the writer gave for turning down this assistant's latest suggestions. */
function rejectionsOf({ agents }: StoryParts, author: string): string[] {
  return agents
    .rejectionsOf(author)
    .flatMap(({ reason, why }) =>
      why?.trim() ? `The writer rejected your earlier ${quoted(reason)}, saying: ${clipLine(why, 400)}` : [],
    )
    .slice(-REJECTIONS_TOLD);
}

async function outsideTool(
  parts: StoryParts,
  { tool, input = {}, client, holder, shown = {} }: OutsideCall,
): Promise<{ text: string; shown: Shown }> {
  const { story } = parts.agents;
  const refusal = (await refusals(story)).get(tool);
  if (refusal !== undefined)
    throw new LoreloomError('forbidden', `${refusal} Tell the writer if that stops your work.`);

  const proposes = tool === 'propose_edit';
  const agents = proposes ? await listAgents(story) : [];
  const author = authorOf(client, holder, [parts.review.person.name, ...agents.map(({ name }) => name)]);
  const agent = outsideAgent(author);
  const view = await StoryView.of(outsideAccess(parts.documents.root, story), agent, undefined);
  const seen = proposes ? shown : {};
  // Each call stands as a run of its own in the timeline.
  const receipt = `outside-${randomBytes(8).toString('hex')}/1`;
  const outcome = await toolsOf(parts)[tool](input, { agent, story: view, receipt, seen });
  const text = withOutsideNames('output' in outcome ? outcome.output : '');
  return proposes
    ? { text: [text, ...rejectionsOf(parts, author)].join('\n'), shown: {} }
    : { text, shown: seen };
}

export const OUTSIDE_COMMANDS: Table<OutsideCommands> = {
  outsideTool: {
    input: z.strictObject({
      tool: z.enum(OUTSIDE_TOOLS),
      input: z.record(z.string(), z.unknown()).optional(),
      client: z.string(),
      holder: z.string().optional(),
      shown: z.record(z.string(), z.record(z.string(), z.string())).optional(),
    }),
    run: (parts, call) =>
      outsideTool(parts, call).catch((error: unknown) => {
        if (!(error instanceof LoreloomError)) throw error;
        const message = withOutsideNames(clip(error.message, LONGEST_ERROR));
        throw new LoreloomError(error.code, message, { cause: error });
      }),
  },
};
