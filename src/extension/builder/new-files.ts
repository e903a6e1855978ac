// The files that the Builder adds to a story. None ever replaces one that is there.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { diskError } from '../../documents/disk-error';
import { spellingOnDisk } from '../../documents/paths';
import { checkWriterAccess } from '../../story/access';
import type { OpenFolder } from '../open-folder';
import { slugOf, unusedName } from './editing/references';
import { workflowText } from './editing/steps';
import { templateFile } from './story-facts';

/** Windows keeps these names for its devices. */
const DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)$/;

export function createFile(root: string, name: string, text: string): string {
  const file = spellingOnDisk(root, name);
  checkWriterAccess(root, file);
  try {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), text, { flag: 'wx' });
  } catch (error) {
    throw diskError('save', file, error);
  }
  return file;
}

async function askName(title: string, placeHolder: string): Promise<string | undefined> {
  const name = await vscode.window.showInputBox({
    title,
    placeHolder,
    prompt: 'What shall it be called?',
    ignoreFocusOut: true,
    validateInput: (text) => (text.trim() === '' ? 'Give it a name.' : undefined),
  });
  return name?.trim();
}

function unusedStem(name: string, otherwise: string, isTaken: (stem: string) => boolean): string {
  return unusedName(slugOf(name) || otherwise, { has: (stem) => DEVICE.test(stem) || isTaken(stem) });
}

/** Its file is not named like a shipped one, which it would hide. */
export async function newWorkflow({ story }: OpenFolder): Promise<string | undefined> {
  const name = await askName('New Workflow', 'Polish a Scene');
  if (name === undefined) return undefined;
  const { workflows } = await story.call('workflows');
  const taken = new Set(workflows.map(({ file }) => file.toLowerCase()));
  const stem = unusedStem(name, 'workflow', (each) => taken.has(`workflows/${each}.json`));
  return createFile(story.root, `workflows/${stem}.json`, workflowText(name));
}

/** Gives the name by which steps know it. */
export async function newTemplate(folder: OpenFolder): Promise<string | undefined> {
  const name = await askName('New Saved Prompt', 'Line edit');
  if (name === undefined) return undefined;
  const { root } = folder.story;
  const stem = unusedStem(name, 'prompt', (each) => existsSync(join(root, templateFile(root, each))));
  createFile(root, `prompts/${stem}.md`, '');
  return stem;
}

export async function openTemplate(folder: OpenFolder, name: string): Promise<void> {
  const file = templateFile(folder.story.root, name);
  checkWriterAccess(folder.story.root, file);
  await vscode.window.showTextDocument(folder.uriOf(file), { viewColumn: vscode.ViewColumn.Beside });
}
