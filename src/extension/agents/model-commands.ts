import * as vscode from 'vscode';
import { z } from 'zod';
import type { AgentHost } from '../../agents/host';
import { PROVIDERS, type Provider } from '../../models/host';
import { plural, registerCommands, showNotice } from '../notices';
import { isSetUp, type Connections } from './connections';
import { modelItem, modelsOf, pickModel, type ModelItem } from './model-list';
import { ModelSetUp } from './set-up-model';

const RECENT = 'recentModels';
const MOST_RECENT = 6;
const FULL_NAME = new RegExp(`^(?:${PROVIDERS.join('|')}):\\S`);

/** Set Up Model, Forget Keys, and the list from which a run's model is swapped. */
export function registerModelCommands(
  memory: vscode.Memento,
  connections: Connections,
  host: AgentHost,
  log: (error: unknown) => void,
): vscode.Disposable {
  const recent = () => z.array(z.string()).catch([]).parse(memory.get(RECENT));
  const remember = (model: string) =>
    memory.update(RECENT, [...new Set([model, ...recent()])].slice(0, MOST_RECENT));

  const chooseModel = async (): Promise<string | undefined> => {
    const used = [host.defaultModel() ?? [], recent()].flat();
    const leaving = new AbortController();
    // A provider that cannot be reached must not keep the writer from the others.
    const listed = (provider: Provider) =>
      available(provider, connections, used, leaving.signal).catch((error: unknown) => {
        if (!leaving.signal.aborted) log(error);
        return [];
      });
    const model = await pickModel({
      lists: [
        Promise.resolve(used.map((each) => modelItem(each, 'recently used'))),
        ...PROVIDERS.map(listed),
      ],
      typed: (text) => (FULL_NAME.test(text) ? text : undefined),
    });
    leaving.abort();
    if (model !== undefined) await remember(model);
    return model;
  };

  const setUp = new ModelSetUp(connections, host, async (model) => {
    await remember(model);
    void showNotice(`Agents will use ${model}.`);
  });
  return vscode.Disposable.from(
    vscode.commands.registerCommand('loreloom.chooseModel', chooseModel),
    registerCommands({ setUpModel: () => setUp.run(), forgetKeys: () => forgetKeys(connections) }),
  );
}

/** Only a provider that the writer has set up or used is asked. */
async function available(
  provider: Provider,
  connections: Connections,
  used: string[],
  signal: AbortSignal,
): Promise<ModelItem[]> {
  const { credentials } = await connections.find(provider);
  const isUsed = used.some((model) => model.startsWith(`${provider}:`));
  return provider === 'vscode' || isUsed || isSetUp(provider, credentials)
    ? modelsOf(provider, credentials, signal)
    : [];
}

async function forgetKeys(connections: Connections): Promise<void> {
  const providers = await connections.withSavedKeys();
  if (providers.length === 0) return void showNotice('Loreloom has no saved keys.');
  const answer = await vscode.window.showWarningMessage(
    `Forget the saved ${providers.length === 1 ? 'key' : 'keys'} for ${providers.join(', ')}?`,
    { modal: true, detail: 'Keys in environment variables are not affected.' },
    'Forget',
  );
  if (answer === undefined) return;
  for (const provider of providers) await connections.forgetKey(provider);
  void showNotice(`Forgot ${plural(providers.length, 'key')}.`);
}
