import * as vscode from 'vscode';
import { z } from 'zod';
import type { AgentHost } from '../../agents/host';
import { environmentModels } from '../../models/environment';
import type { Connections } from './connections';
import { editorModel } from './editor-model';
import { AMOUNT, COUNT, TEXT, userSetting } from './settings';

/** What agents get from the editor. Settings are read at each use, so a change needs no restart. */
export function editorHost(connections: Connections): AgentHost {
  const environment = environmentModels(process.env);
  return {
    defaultModel: () => userSetting('model', TEXT) ?? environment.defaultModel(),
    credentials: async (provider) => (await connections.find(provider)).credentials,
    limits() {
      const inherited = environment.limits();
      return {
        retries: userSetting('requests.retries', z.int().nonnegative()) ?? inherited.retries,
        stallSeconds: userSetting('requests.stallSeconds', AMOUNT) ?? inherited.stallSeconds,
        concurrency: userSetting('requests.concurrency', COUNT) ?? inherited.concurrency,
        requestsPerMinute: userSetting('requests.perMinute', AMOUNT) ?? inherited.requestsPerMinute,
      };
    },
    editorModel,
    setupHint: 'Run “Loreloom: Set Up Model” from the Command Palette.',
    isTrusted: () => vscode.workspace.isTrusted,
    dailyBudget: () => ({
      tokens: userSetting('budget.dailyTokens', z.number().nonnegative()),
      dollars: userSetting('budget.dailyDollars', z.number().nonnegative()),
    }),
    conversations: () => ({
      maxEvents: userSetting('conversations.maxEvents', COUNT),
      expireDays: userSetting('conversations.expireDays', AMOUNT),
      summariseAfter: {
        events: userSetting('conversations.summariseAfterEvents', COUNT),
        tokens: userSetting('conversations.summariseAfterTokens', COUNT),
        minutes: userSetting('conversations.summariseAfterMinutes', AMOUNT),
      },
    }),
    installation: vscode.env.machineId,
  };
}
