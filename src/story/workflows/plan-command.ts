import { parseModel } from '../../models/model-name';
import { loadWorkflow } from '../../workflows/files/load';
import { dryRun } from '../../workflows/trees/dry-run';
import type { Table } from '../command-table';
import type { PlanCommands } from './api';
import { workflowInput } from './commands';
import { folderOf } from './file-commands';

export const PLAN_COMMANDS: Table<PlanCommands> = {
  planWorkflow: {
    input: workflowInput,
    async run(parts, input) {
      if (input.model !== undefined) parseModel(input.model);
      const { file, workflow } = await loadWorkflow(folderOf(parts), input);
      return dryRun(workflow, { ...input, file }, { story: parts.agents.story, host: parts.host });
    },
  },
};
