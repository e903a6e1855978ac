import * as vscode from 'vscode';
import { z } from 'zod';
import type { RunStatus } from '../../agents/run';
import type { WorkflowFile } from '../../workflows/files/listing';
import type { WorkflowRunSummary } from '../../workflows/run';
import { mayRun } from '../agents/agent-commands';
import { command, offer } from '../agents/offers';
import { activeWorkflow, openRun } from '../builder/open';
import type { Feature } from '../feature';
import { inertLabel, plural, registerCommands } from '../notices';
import type { OpenFolder } from '../open-folder';
import { askInputs } from './inputs';
import { findWorkflow, mayStart, startWorkflow } from './start';

const REVISE_CHAPTER = 'workflows/revise-chapter.json';

const STATUSES: Record<RunStatus, [icon: string, word: string]> = {
  pending: ['clock', 'Starting'],
  running: ['edit', 'Running'],
  paused: ['debug-pause', 'Paused'],
  waiting: ['question', 'Waiting for you'],
  done: ['check', 'Done'],
  failed: ['error', 'Failed'],
  skipped: ['debug-step-over', 'Skipped'],
  cancelled: ['debug-stop', 'Stopped'],
};

const placeSchema = z.object({ run: z.string(), node: z.string().optional() });

export const registerWorkflowCommands: Feature = (current) =>
  registerCommands({
    runWorkflow: async () => run(await current.required()),
    reviseChapter: async () => run(await current.required(), REVISE_CHAPTER),
    showWorkflowRuns: async (place) => showRuns(await current.required(), placeSchema.safeParse(place).data),
  });

/** Without a file, the writer picks the workflow. */
async function run(folder: OpenFolder, given?: string): Promise<void> {
  if (!mayRun()) return;
  const file = given ?? (await pickWorkflow(folder));
  if (file === undefined) return;
  const active = activeWorkflow();
  if (active?.file === file && !(await active.save())) return;
  const unsaved = vscode.workspace.textDocuments.find(
    ({ uri, isDirty }) => isDirty && folder.fileOf(uri) === file,
  );
  if (unsaved && !(await saveFirst(unsaved, file))) return;
  const workflow = await findWorkflow(folder, file);
  const input = (await mayStart(folder, workflow)) ? await askInputs(folder, workflow) : undefined;
  const started = input && (await startWorkflow(folder, input));
  if (started) await openRun(started);
}

async function saveFirst(document: vscode.TextDocument, file: string): Promise<boolean> {
  const options = { modal: true, detail: 'A workflow runs as it was last saved.' };
  const answer = await vscode.window.showWarningMessage(
    `Save your changes to ${file}?`,
    options,
    'Save and Run',
  );
  return answer !== undefined && document.save();
}

async function pickWorkflow({ story }: OpenFolder): Promise<string | undefined> {
  const active = activeWorkflow()?.file;
  const itemOf = ({ file, name, description = '', isShipped, problems }: WorkflowFile) => ({
    file,
    label: `${problems.length > 0 ? '$(warning) ' : ''}${inertLabel(name)}`,
    description: isShipped ? '' : inertLabel(file),
    detail: inertLabel(
      problems[0] ? `${plural(problems.length, 'problem')}: ${problems[0].message}` : description,
    ),
  });
  const items = story
    .call('workflows')
    .then(({ workflows }) => workflows.map(itemOf))
    .then((all) => all.sort((a, b) => Number(b.file === active) - Number(a.file === active)));
  return (
    await vscode.window.showQuickPick(items, { placeHolder: 'Choose a workflow', ignoreFocusOut: true })
  )?.file;
}

async function showRuns(
  { story }: OpenFolder,
  place: z.infer<typeof placeSchema> | undefined,
): Promise<void> {
  if (place) return openRun(await story.call('workflowRun', { run: place.run }), place.node);
  const { runs } = await story.call('workflowRuns');
  if (runs.length === 0) {
    offer('information', 'No workflow has run in this story yet.', {
      'Run Workflow…': command('loreloom.runWorkflow'),
    });
    return;
  }
  const options = { placeHolder: 'Choose a run', matchOnDescription: true, matchOnDetail: true };
  const picked = await vscode.window.showQuickPick(runs.map(runItem), options);
  if (picked) await openRun(picked.run);
}

function runItem(summary: WorkflowRunSummary) {
  const [icon, word] = STATUSES[summary.status];
  const time = new Date(summary.started).toLocaleString(undefined, {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
  return {
    run: summary,
    label: `$(${icon}) ${inertLabel(summary.name)}`,
    description: `${word} · ${time}`,
    detail: inertLabel(summary.input.slice(0, 200).toWellFormed()),
  };
}
