import * as vscode from 'vscode';
import type { Stage } from '../../board/board';
import { LoreloomError } from '../../errors';
import type { Story } from '../../story/api';
import { mayRun, offerSetUp } from '../agents/agent-commands';
import { inertLabel } from '../notices';

/** Undefined if the writer thinks better of it, or has yet to trust the folder or set up a model. */
export async function chooseAgent(story: Story): Promise<string | undefined> {
  if (!mayRun()) return undefined;
  const { agents, model } = await story.call('agents');
  const items = agents
    .filter((agent) => (agent.model ?? model) !== undefined)
    .map(({ name, description, problem }) => ({
      name,
      problem,
      label: `${problem === undefined ? '' : '$(warning) '}${inertLabel(name)}`,
      detail: inertLabel(problem ?? description),
    }));
  if (items.length === 0) {
    offerSetUp();
    return undefined;
  }
  const picked = await vscode.window.showQuickPick(items, {
    placeHolder: 'Hand the card to which agent? It may move this card, and no other.',
    ignoreFocusOut: true,
  });
  if (picked?.problem !== undefined) throw new LoreloomError('invalid', picked.problem);
  return picked?.name;
}

const STAGES: (vscode.QuickPickItem & { stage: Stage | 'none' })[] = [
  { stage: 'doing', label: 'Work in progress', detail: 'A card comes here when an agent starts on it.' },
  { stage: 'review', label: 'Review', detail: 'A card waits here while an agent’s suggestions are open.' },
  { stage: 'done', label: 'Done', detail: 'A card that comes here is ticked.' },
  { stage: 'none', label: 'Nothing special', detail: 'Cards come here only when they are moved.' },
];

export async function chooseStage(column: string): Promise<Stage | 'none' | undefined> {
  const placeHolder = `What is “${inertLabel(column)}” for?`;
  return (await vscode.window.showQuickPick(STAGES, { placeHolder, ignoreFocusOut: true }))?.stage;
}
