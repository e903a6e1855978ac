import * as vscode from 'vscode';
import { z } from 'zod';
import { environmentHost } from '../../agents/environment';
import type { AgentHost } from '../../agents/host';
import type { Connections } from './connections';
import { editorModel } from './editor-model';
import { AMOUNT, COUNT, TEXT, userSetting } from './settings';

/** What agents get from the editor. Settings are read at each use, so a change needs no restart. */
export function editorHost(connections: Connections): AgentHost {
  const environment = environmentHost(process.env);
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
    dailyBudget() {
      const inherited = environment.dailyBudget();
      return {
        tokens: userSetting('budget.dailyTokens', z.number().nonnegative()) ?? inherited.tokens,
        dollars: userSetting('budget.dailyDollars', z.number().nonnegative()) ?? inherited.dollars,
      };
    },
    conversations() {
      const { maxEvents, expireDays, summariseAfter } = environment.conversations();
      return {
        maxEvents: userSetting('conversations.maxEvents', COUNT) ?? maxEvents,
        expireDays: userSetting('conversations.expireDays', AMOUNT) ?? expireDays,
        summariseAfter: {
          events: userSetting('conversations.summariseAfterEvents', COUNT) ?? summariseAfter?.events,
          tokens: userSetting('conversations.summariseAfterTokens', COUNT) ?? summariseAfter?.tokens,
          minutes: userSetting('conversations.summariseAfterMinutes', AMOUNT) ?? summariseAfter?.minutes,
        },
      };
    },
    knowledge() {
      const inherited = environment.knowledge();
      return {
        embeddingModel: userSetting('knowledge.embeddingModel', TEXT) ?? inherited.embeddingModel,
        summariseWithModel:
          userSetting('knowledge.summariseWithModel', z.boolean()) ?? inherited.summariseWithModel,
      };
    },
    installation: vscode.env.machineId,
  };
}
