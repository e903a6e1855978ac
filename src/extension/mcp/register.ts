import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { version } from '../../../package.json';
import { LoreloomError } from '../../errors';
import type { Feature } from '../feature';
import { registerCommands, showNotice } from '../notices';
import { setUpsFor, type Launch } from './set-up';

/** The extension's folder is renamed by each update, so the server runs from a copy whose path lasts. */
const programOf = ({ globalStorageUri }: vscode.ExtensionContext): string =>
  join(globalStorageUri.fsPath, 'mcp.cjs');

/** VS Code's own runtime stands in for Node. */
function launchOf(context: vscode.ExtensionContext, root: string): Launch {
  return { command: process.execPath, args: [programOf(context), root], env: { ELECTRON_RUN_AS_NODE: '1' } };
}

/** Another window's assistant may be starting the copy, so it is replaced in one step. */
async function installProgram(context: vscode.ExtensionContext): Promise<void> {
  const program = programOf(context);
  const shipped = await readFile(context.asAbsolutePath('dist/mcp.js'));
  const installed = await readFile(program).catch(() => undefined);
  if (installed?.equals(shipped)) return;
  const staged = `${program}.${randomUUID()}`;
  await mkdir(dirname(program), { recursive: true });
  await writeFile(staged, shipped);
  await rename(staged, program);
}

async function copySetUp(context: vscode.ExtensionContext, root: string): Promise<void> {
  if (!vscode.workspace.isTrusted) {
    throw new LoreloomError(
      'forbidden',
      'This folder is not trusted, so it is not offered to assistants. If you trust its files, choose Manage Workspace Trust.',
    );
  }
  const setUps = setUpsFor(launchOf(context, root), process.platform === 'win32');
  const chosen = await vscode.window.showQuickPick(
    setUps.map((setUp) => ({ ...setUp, label: setUp.assistant })),
    { title: 'Let another assistant read this story and propose edits', placeHolder: 'Which assistant?' },
  );
  if (!chosen) return;
  await installProgram(context);
  await vscode.env.clipboard.writeText(chosen.text);
  void showNotice(
    `The set-up is copied. Paste it ${chosen.where}. The assistant can reach the story while it is open here.`,
    'OK',
  );
}

export const registerMcp: Feature = (current, context) => {
  const changed = new vscode.EventEmitter<void>();
  const provider: vscode.McpServerDefinitionProvider = {
    onDidChangeMcpServerDefinitions: changed.event,
    async provideMcpServerDefinitions() {
      await current.look();
      if (!current.folder || !vscode.workspace.isTrusted) return [];
      const { command, args, env } = launchOf(context, current.folder.story.root);
      return [new vscode.McpStdioServerDefinition('Loreloom', command, args, env, version)];
    },
    async resolveMcpServerDefinition(server) {
      await installProgram(context);
      return server;
    },
  };
  // Editors built on VS Code do not all have this.
  const lm: Partial<typeof vscode.lm> = vscode.lm;
  const registration = lm.registerMcpServerDefinitionProvider?.('loreloom.story', provider);
  return vscode.Disposable.from(
    changed,
    ...(registration ? [registration] : []),
    current.onEvent(({ type }) => type === 'folder' && changed.fire()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => changed.fire()),
    registerCommands({
      copyAssistantSetUp: async () => copySetUp(context, (await current.required()).story.root),
    }),
  );
};
