import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import type { WorkflowInput } from '../../story/workflows/api';
import type { WorkflowFile } from '../../workflows/files/listing';
import { currentSelection } from '../agents/selection';
import { inertLabel, inertPrompt } from '../notices';
import type { OpenFolder } from '../open-folder';

type Input = WorkflowFile['inputs'][number];

/** Asks for all that the workflow needs before it starts. Undefined if the writer thought better of it. */
export async function askInputs(
  folder: OpenFolder,
  workflow: WorkflowFile,
): Promise<WorkflowInput | undefined> {
  const { file, name, inputs } = workflow;
  const answers: [id: string, value: string][] = [];
  for (const input of inputs) {
    // A question that quotes an earlier step's work is asked in the run, once there is some.
    if (input.question.includes('{{')) continue;
    const answer = await (input.type === 'chapter' ? askChapter(folder, name, input) : askText(name, input));
    if (answer === undefined) return undefined;
    answers.push([input.id, answer]);
  }
  const isFirst = ([id]: [string, string]) => id === inputs[0]?.id;
  const values = Object.fromEntries(answers.filter((answer) => !isFirst(answer)));
  return { file, input: answers.find(isFirst)?.[1], values };
}

/** The chapter at the cursor comes first, or else the input's own default. */
async function askChapter(folder: OpenFolder, title: string, input: Input): Promise<string | undefined> {
  const selection = currentSelection(folder);
  const { chapters } = await folder.story.call('chapters', { at: selection });
  if (chapters.length === 0)
    throw new LoreloomError('not_found', `${title} works on a chapter, and the manuscript has none yet.`);
  const items = chapters.map(({ label, title: heading, isAt }) => ({
    name: label,
    label: inertLabel(label),
    description: inertLabel(
      [!label.includes(heading) && heading, isAt && 'at the cursor'].filter(Boolean).join(' · '),
    ),
    rank: isAt ? 0 : label === input.default ? 1 : 2,
  }));
  const options = { title: inertLabel(title), placeHolder: input.question, ignoreFocusOut: true };
  const sorted = items.sort((a, b) => a.rank - b.rank);
  return (await vscode.window.showQuickPick(sorted, { ...options, matchOnDescription: true }))?.name;
}

function askText(title: string, input: Input): Thenable<string | undefined> {
  const isNeeded = input.default === undefined;
  return vscode.window.showInputBox({
    title: inertLabel(title),
    prompt: inertPrompt(input.question),
    value: input.default,
    ignoreFocusOut: true,
    validateInput: (text) =>
      isNeeded && text.trim() === '' ? 'Type a few words, or press Escape.' : undefined,
  });
}
