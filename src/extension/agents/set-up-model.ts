import * as vscode from 'vscode';
import { messageOf } from '../../errors';
import { untilAborted } from '../../models/abort';
import type { Credentials, ModelHost, Provider } from '../../models/host';
import { ModelError } from '../../models/model-error';
import { parseModel } from '../../models/model-name';
import { inertLabel, inertMessage, plural } from '../notices';
import { askCredentials, SET_UP } from './ask-credentials';
import { isSetUp, needsKey, type Connection, type Connections } from './connections';
import { modelsOf, pickModel, type ModelItem } from './model-list';
import { offer } from './offers';
import { setUserSetting } from '../settings';

/** How long the first list waits for Ollama and for the editor's own models. */
const LOOK_MS = 3000;

const SOURCES: { provider: Provider; label: string; needs: string }[] = [
  {
    provider: 'vscode',
    label: 'Copilot or another VS Code model',
    needs: 'None found. Sign in to Copilot first',
  },
  { provider: 'openai', label: 'OpenAI', needs: 'Needs an API key' },
  { provider: 'anthropic', label: 'Anthropic', needs: 'Needs an API key' },
  { provider: 'google', label: 'Google', needs: 'Needs an API key' },
  { provider: 'ollama', label: 'Ollama', needs: 'Not found running' },
  { provider: 'openai-compatible', label: 'OpenAI-compatible service', needs: 'Needs an address' },
];

interface Source extends vscode.QuickPickItem {
  provider: Provider;
  connection: Connection;
  isReady: boolean;
}

/** Leads the writer to a model that answers. Nothing is stored until it has. */
export class ModelSetUp {
  constructor(
    private readonly connections: Connections,
    private readonly host: ModelHost,
    private readonly onDone: (model: string) => Promise<void>,
  ) {}

  async run(): Promise<void> {
    const sources = Promise.all(SOURCES.map((source) => this.lookAt(source))).then((all) =>
      all.sort((a, b) => Number(b.isReady) - Number(a.isReady)),
    );
    const source = await vscode.window.showQuickPick(sources, {
      ...SET_UP,
      placeHolder: 'Where should the model come from?',
    });
    if (source) await this.setUp(source);
  }

  private async lookAt({ provider, label, needs }: (typeof SOURCES)[number]): Promise<Source> {
    const connection = await this.connections.find(provider);
    const found = (what: string | undefined): Source => ({
      provider,
      connection,
      label,
      isReady: what !== undefined,
      description: what === undefined ? needs : `$(check) ${what}`,
    });
    if (provider !== 'vscode' && provider !== 'ollama') {
      const what = `${connection.credentials.apiKey === undefined ? 'Address' : 'Key'} in ${connection.source}`;
      return found(isSetUp(provider, connection.credentials) ? what : undefined);
    }
    const signal = AbortSignal.timeout(LOOK_MS);
    try {
      const { length } = await untilAborted(modelsOf(provider, connection.credentials, signal), signal);
      if (provider === 'ollama') return found(`Running, with ${plural(length, 'model')}`);
      return found(length > 0 ? `${plural(length, 'model')}, no key needed` : undefined);
    } catch (error) {
      if (signal.aborted || error instanceof ModelError) return found(undefined);
      throw error;
    }
  }

  /** `typedAddress` is from an attempt that failed, so that it need not be typed again. */
  private async setUp(source: Source, typedAddress?: string): Promise<void> {
    const credentials = await chooseCredentials(source, typedAddress);
    if (!credentials) return;
    let models: ModelItem[] | undefined;
    try {
      models = await cancellable('Looking for models…', (signal) =>
        modelsOf(source.provider, credentials, signal),
      );
    } catch (error) {
      offer('error', messageOf(error), {
        'Try Again': () => this.setUp(source, credentials.baseUrl),
        // Some services answer requests but keep no list, or do not show it to every key.
        'Type a Model’s Name': () => this.finish(source, credentials, []),
      });
      return;
    }
    if (source.provider === 'vscode' && models?.length === 0) {
      offer('error', 'VS Code offers no models. Sign in to Copilot, or choose another provider.', {
        'Try Again': () => this.run(),
      });
      return;
    }
    if (models) await this.finish(source, credentials, models);
  }

  private async finish(source: Source, credentials: Credentials, models: ModelItem[]): Promise<void> {
    const { provider, connection } = source;
    try {
      const model = await chooseModel(provider, models);
      if (model === undefined || !(await this.test(model, credentials))) return;
      if (credentials !== connection.credentials) await this.connections.save(provider, credentials);
      await setUserSetting('model', model);
      await this.onDone(model);
    } catch (error) {
      offer('error', messageOf(error), {
        'Try Again': () => this.setUp(source, credentials.baseUrl),
        'Choose Another Model': () => this.finish(source, credentials, models),
      });
    }
  }

  /** False if the writer cancelled. */
  private async test(model: string, credentials: Credentials): Promise<boolean> {
    const { testConnection } = await import('../../models/discovery');
    const trial = {
      ...this.host,
      credentials: () => Promise.resolve(credentials),
      setupHint: 'Nothing was saved.',
    };
    const passed = await cancellable(`Testing ${model}…`, async (signal) => {
      await testConnection(model, trial, signal);
      return true;
    });
    return passed ?? false;
  }
}

async function chooseCredentials(
  source: Source,
  typedAddress: string | undefined,
): Promise<Credentials | undefined> {
  const { provider, connection, isReady } = source;
  const { credentials } = connection;
  if (provider === 'vscode') return credentials;
  if (isReady) {
    const keep = {
      label: provider === 'ollama' ? 'Use the Ollama that is running' : `Use what is in ${connection.source}`,
      description: inertLabel(credentials.baseUrl?.replace(/\/\/[^/]*@|[?#].*/g, '') ?? ''),
    };
    const other = { label: `Enter another ${needsKey(provider) ? 'key' : 'address'}…` };
    const picked = await vscode.window.showQuickPick([keep, other], { ...SET_UP, placeHolder: source.label });
    if (picked !== other) return picked && credentials;
  }
  return askCredentials(provider, typedAddress ?? credentials.baseUrl);
}

async function chooseModel(provider: Provider, models: ModelItem[]): Promise<string | undefined> {
  const model = await pickModel({
    title: `${SET_UP.title}: ${models.length > 0 ? 'choose one, or type its name' : 'none is listed, so type its name'}`,
    lists: [Promise.resolve(models)],
    typed: (text) => {
      if (text.startsWith(`${provider}:`)) return text;
      // Part of a listed name only narrows the list.
      const isSearch = text === '' || models.some(({ model }) => model.includes(text.toLowerCase()));
      return isSearch ? undefined : `${provider}:${text}`;
    },
  });
  return model && `${provider}:${parseModel(model).name}`;
}

/** Shows progress, and resolves to undefined if the writer cancels. */
async function cancellable<T>(
  title: string,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T | undefined> {
  const location = vscode.ProgressLocation.Notification;
  return vscode.window.withProgress(
    { title: inertMessage(title), location, cancellable: true },
    async (_, token) => {
      const cancelling = new AbortController();
      token.onCancellationRequested(() => cancelling.abort());
      try {
        return await untilAborted(work(cancelling.signal), cancelling.signal);
      } catch (error) {
        if (cancelling.signal.aborted) return undefined;
        throw error;
      }
    },
  );
}
