import { z } from 'zod';
import { checkText } from '../../workflows/files/check';
import { exportWorkflow } from '../../workflows/files/export';
import type { WorkflowFolder } from '../../workflows/files/folder';
import { listWorkflows, loadWorkflow, readWorkflow } from '../../workflows/files/load';
import { writtenChapters } from '../../workflows/kinds/chapters';
import { templateFiles } from '../../workflows/kinds/template';
import { checkAgentWrite, markdownFile } from '../access';
import { nothing, words, type StoryParts, type Table } from '../command-table';
import type { WorkflowFileCommands } from './file-api';

export function folderOf({
  documents: { root },
  agents: { story },
}: Pick<StoryParts, 'documents' | 'agents'>): WorkflowFolder {
  return { root, story, checkOutput: (file) => checkAgentWrite(root, markdownFile(root, file, /./)) };
}

export const WORKFLOW_FILE_COMMANDS: Table<WorkflowFileCommands> = {
  workflows: {
    input: nothing,
    async run(parts) {
      const { story } = parts.agents;
      return {
        workflows: await listWorkflows(folderOf(parts)),
        templates: [...templateFiles(story).keys()],
        chapters: writtenChapters(await story.book()).map(({ label }) => label),
      };
    },
  },
  checkWorkflow: {
    input: z.union(
      [
        z.strictObject({ file: words, text: z.string().optional() }),
        z.strictObject({ file: words.optional(), text: z.string() }),
      ],
      'Give the "file" or the "text" of a workflow',
    ),
    async run(parts, input) {
      const folder = folderOf(parts);
      const { file, text } = await readWorkflow(folder, { file: '', ...input });
      const { workflow, problems } = await checkText(folder, text);
      return { file: file || undefined, text, workflow, problems };
    },
  },
  exportWorkflow: {
    input: z.strictObject({ file: words, text: z.string().optional() }),
    async run(parts, input) {
      const folder = folderOf(parts);
      return { file: await exportWorkflow(folder, (await loadWorkflow(folder, input)).workflow) };
    },
  },
};
