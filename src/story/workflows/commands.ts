import { z } from 'zod';
import { parseModel } from '../../models/model-name';
import type { LiveWorkflow } from '../../workflows/engine/live-workflow';
import { steer } from '../../workflows/engine/steering';
import { summaryOf } from '../../workflows/engine/view';
import { loadWorkflow } from '../../workflows/files/load';
import { nothing, prose, words, type StoryParts, type Table } from '../command-table';
import type { WorkflowCommands, WorkflowInput } from './api';
import { folderOf } from './file-commands';

export const workflowInput = z.strictObject({
  file: words,
  text: prose.optional(),
  input: prose.optional(),
  values: z.record(z.string(), prose).optional(),
  model: words.optional(),
});

const ofRun = z.strictObject({ run: z.string() });
const ofNode = ofRun.extend({ node: z.string().optional(), wait: z.boolean().optional() });

const steering = z.discriminatedUnion('action', [
  ofNode.extend({ action: z.enum(['pause', 'resume', 'stop', 'retry', 'skip']) }),
  ofNode.extend({ action: z.enum(['redirect', 'inject', 'answer']), text: words }),
  ofNode.extend({ action: z.literal('swapModel'), model: words }),
  ofNode.extend({ action: z.enum(['approve', 'reject']), text: prose.optional() }),
]);

async function start(parts: StoryParts, input: WorkflowInput) {
  if (input.model !== undefined) parseModel(input.model);
  const { file, workflow } = await loadWorkflow(folderOf(parts), input);
  return parts.workflows.start(workflow, { ...input, file }, parts.host);
}

/** What the caller is told has been stored. */
function durable(workflow: LiveWorkflow) {
  workflow.checkpoint();
  return workflow.view;
}

export const WORKFLOW_COMMANDS: Table<WorkflowCommands> = {
  startWorkflow: { input: workflowInput, run: async (parts, input) => durable(await start(parts, input)) },
  workflow: { input: workflowInput, run: async (parts, input) => (await start(parts, input)).rest() },
  steerWorkflow: {
    input: steering,
    async run({ workflows, host }, input) {
      const workflow = workflows.find(input.run);
      await steer(workflow, input, host);
      return input.wait ? workflow.rest() : durable(workflow);
    },
  },
  workflowRuns: {
    input: nothing,
    run: ({ workflows }) => ({ runs: workflows.runs.map(summaryOf).reverse() }),
  },
  workflowRun: {
    input: ofRun.extend({ wait: z.boolean().optional() }),
    run: ({ workflows }, { run, wait }) => (wait ? workflows.find(run).rest() : workflows.find(run).view),
  },
  workflowLog: {
    input: ofRun,
    run: ({ workflows }, { run }) => ({ entries: workflows.find(run).readLog() }),
  },
};
