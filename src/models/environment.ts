import type { Configuration } from '../config/configuration';
import { DEFAULT_MODEL, REQUESTS } from '../config/parts/agents';
import { configurationOf } from '../config/user-file';
import type { Environment } from '../config/variables';
import type { ModelHost, Provider } from './host';

/** Of several variables, the first that is set counts. */
const CREDENTIALS: Record<Provider, { key: string[]; url: string[] }> = {
  openai: { key: ['OPENAI_API_KEY'], url: ['OPENAI_BASE_URL'] },
  anthropic: { key: ['ANTHROPIC_API_KEY'], url: ['ANTHROPIC_BASE_URL'] },
  google: {
    key: ['GOOGLE_GENERATIVE_AI_API_KEY', 'GEMINI_API_KEY', 'GOOGLE_API_KEY'],
    url: ['GOOGLE_GEMINI_BASE_URL'],
  },
  'openai-compatible': { key: ['OPENAI_API_KEY'], url: ['OPENAI_BASE_URL'] },
  ollama: { key: [], url: ['OLLAMA_HOST'] },
  vscode: { key: [], url: [] },
};

const VARIABLES = Object.values(CREDENTIALS).flatMap(({ key, url }) => [...key, ...url]);

const SETUP_HINT =
  'Name a model with --model PROVIDER:NAME or LORELOOM_MODEL, and put its key in OPENAI_API_KEY, ' +
  'ANTHROPIC_API_KEY or GEMINI_API_KEY. Ollama needs no key.';

/** The variables of `env` that give a provider's key or address, and are not blank. */
export function modelEnvironment(env: Environment): Record<string, string> {
  const chosen: Record<string, string> = {};
  for (const variable of VARIABLES) {
    const value = env[variable]?.trim();
    if (value) chosen[variable] = value;
  }
  return chosen;
}

/** A bad limit fails `limits()` alone, so it does not stop work that needs no model. */
export function environmentModels(env: Environment, config: Configuration = configurationOf(env)): ModelHost {
  const values = modelEnvironment(env);
  const first = (variables: string[]) => variables.map((variable) => values[variable]).find(Boolean);
  return {
    defaultModel: () => config.of(DEFAULT_MODEL).model,
    credentials: (provider) =>
      Promise.resolve({
        apiKey: first(CREDENTIALS[provider].key),
        baseUrl: first(CREDENTIALS[provider].url),
      }),
    limits() {
      const { perMinute, ...limits } = config.of(REQUESTS);
      return { ...limits, requestsPerMinute: perMinute };
    },
    setupHint: SETUP_HINT,
  };
}
