// A second extension that stands where Copilot does: it lends a scripted model to `vscode.lm`, and is the default
// chat participant, without which the chat view takes no message.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { createVSIX } from '@vscode/vsce';
import { onTestFinished } from 'vitest';
import type { EditorOptions } from './editor';
import { storyFolder } from './folders';

/** A string is text. A promise holds the reply until it resolves. */
type Part =
  | string
  | Promise<unknown>
  | { call: string; input: object }
  | { fail: 'NoPermissions' | 'Blocked' | 'NotFound' | 'ChatQuotaExceeded' | 'Error'; message?: string };

interface LentRequest {
  messages: { role: 'user' | 'assistant'; parts: Record<string, unknown>[] }[];
  tools: string[];
  modelOptions: Record<string, unknown>;
  isCancelled?: boolean;
}

const MANIFEST = {
  name: 'lender',
  publisher: 'loreloom',
  version: '0.0.1',
  engines: { vscode: '^1.104.0' },
  main: './lender.js',
  activationEvents: ['*'],
  enabledApiProposals: ['defaultChatParticipant', 'chatProvider'],
  files: ['*.js'],
  contributes: {
    languageModelChatProviders: [{ vendor: 'lender', displayName: 'Lender' }],
    chatParticipants: [
      { id: 'lender.default', name: 'lender', isDefault: true, modes: ['ask', 'agent', 'edit'] },
    ],
  },
};

const lenderSource = (url: string) => `
const { request } = require('node:http');
const { createInterface } = require('node:readline');
const vscode = require('vscode');

const MODEL = {
  id: 'quill', name: 'Quill', family: 'quills', version: '1', maxInputTokens: 100000, maxOutputTokens: 8192,
  isDefault: true, isUserSelectable: true, capabilities: { toolCalling: true },
};

function partOf(part) {
  if (part instanceof vscode.LanguageModelTextPart) return { text: part.value };
  if (part instanceof vscode.LanguageModelToolCallPart) return { id: part.callId, call: part.name, input: part.input };
  return { id: part.callId, result: part.content.map(({ value }) => value).join('') };
}

async function respond(model, messages, { tools = [], modelOptions }, progress, token) {
  const sending = request(${JSON.stringify(url)}, { method: 'POST' });
  token.onCancellationRequested(() => sending.destroy());
  sending.end(JSON.stringify({
    messages: messages.map(({ role, content }) => ({ role: role === 1 ? 'user' : 'assistant', parts: content.map(partOf) })),
    tools: tools.map(({ name }) => name),
    modelOptions,
  }));
  const input = await new Promise((resolve, reject) => sending.on('response', resolve).on('error', reject));
  for await (const line of createInterface({ input })) {
    const part = JSON.parse(line);
    if (part.fail) {
      throw vscode.LanguageModelError[part.fail]?.('No.') ?? Object.assign(new Error(part.message), { name: part.fail });
    }
    progress.report(part.call
      ? new vscode.LanguageModelToolCallPart(crypto.randomUUID(), part.call, part.input)
      : new vscode.LanguageModelTextPart(part));
  }
}

exports.activate = () => {
  vscode.lm.registerLanguageModelChatProvider('lender', {
    provideLanguageModelChatInformation: () => [MODEL],
    provideLanguageModelChatResponse: respond,
    provideTokenCount: async () => 1,
  });
  // The chat lists a vendor's models only once someone has asked for them.
  vscode.lm.selectChatModels({ vendor: 'lender' });
  vscode.chat.createChatParticipant('lender.default', (request, context, stream) => stream.markdown('Not Loreloom.'));
};
`;

/** The model `vscode:lender/quill`. Open the editor with `options`. Call it in a test. */
export async function lentModel() {
  const script: Part[][] = [];
  const requests: LentRequest[] = [];
  const server = createServer(async (incoming, response) => {
    const request = (await json(incoming)) as LentRequest;
    requests.push(request);
    response.on('close', () => (request.isCancelled = !response.writableEnded));
    for (const part of script.shift() ?? [{ fail: 'Error', message: 'The script has no reply left.' }]) {
      if (part instanceof Promise) await part;
      else response.write(`${JSON.stringify(part)}\n`);
    }
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());

  const folder = storyFolder({
    'package.json': JSON.stringify(MANIFEST),
    'lender.js': lenderSource(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`),
  });
  const packagePath = join(folder, 'lender.vsix');
  const leniently = { allowMissingRepository: true, skipLicense: true, allowStarActivation: true };
  await createVSIX({ cwd: folder, packagePath, dependencies: false, ...leniently });

  const options = {
    withRunner: packagePath,
    flags: ['--enable-proposed-api', 'loreloom.lender'],
    settings: { 'chat.disableAIFeatures': false, 'remote.autoForwardPorts': false },
  } satisfies EditorOptions;
  return { options, requests, reply: (...parts: Part[]) => void script.push(parts) };
}
