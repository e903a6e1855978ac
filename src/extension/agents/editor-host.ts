import * as vscode from 'vscode';
import { environmentHost } from '../../agents/environment';
import type { AgentHost } from '../../agents/host';
import { config } from '../settings';
import type { Connections } from './connections';
import { editorModel } from './editor-model';

/** What agents get from the editor. */
export function editorHost(connections: Connections): AgentHost {
  return {
    ...environmentHost(process.env, config),
    credentials: async (provider) => (await connections.find(provider)).credentials,
    editorModel,
    setupHint: 'Run “Loreloom: Set Up Model” from the Command Palette.',
    isTrusted: () => vscode.workspace.isTrusted,
    installation: vscode.env.machineId,
  };
}
