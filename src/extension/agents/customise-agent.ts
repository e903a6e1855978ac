import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { diskError } from '../../documents/disk-error';
import { spellingOnDisk } from '../../documents/paths';
import { checkWriterAccess } from '../../story/access';
import { inertLabel } from '../notices';
import type { OpenFolder } from '../open-folder';

/** Opens an agent's file, after copying it into the story if the agent is still as it shipped. */
export async function customiseAgent(folder: OpenFolder): Promise<void> {
  const { agents } = await folder.story.call('agents');
  const items = agents.map((agent) => ({
    agent,
    label: inertLabel(agent.name),
    description: inertLabel(agent.file ?? ''),
    detail: inertLabel(agent.problem ?? agent.description),
  }));
  const picked = await vscode.window.showQuickPick(items, {
    placeHolder: 'Choose the agent to customise',
    ignoreFocusOut: true,
  });
  if (!picked) return;

  const { root } = folder.story;
  const file = spellingOnDisk(root, picked.agent.file ?? `agents/${picked.agent.name}.md`);
  checkWriterAccess(root, file);
  const { shippedAgentText } = await import('../../agents/definitions/load');
  const text = shippedAgentText(picked.agent.name);
  const path = join(root, file);
  if (text !== undefined && !existsSync(path)) {
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text, { flag: 'wx' });
    } catch (error) {
      throw diskError('save', file, error);
    }
  }
  await vscode.window.showTextDocument(folder.uriOf(file), { preview: false });
}
