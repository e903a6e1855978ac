import { LoreloomError } from '../errors';
import type { ModelHost, Provider, RequestLimits } from './host';

type Environment = Readonly<Record<string, string | undefined>>;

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

const LIMITS = [
  { limit: 'retries', variable: 'LORELOOM_RETRIES', least: 0, whole: true },
  { limit: 'stallSeconds', variable: 'LORELOOM_STALL_SECONDS', least: 0.001, whole: false },
  { limit: 'concurrency', variable: 'LORELOOM_CONCURRENCY', least: 1, whole: true },
  { limit: 'requestsPerMinute', variable: 'LORELOOM_REQUESTS_PER_MINUTE', least: 1, whole: true },
] as const;

const VARIABLES = [
  'LORELOOM_MODEL',
  ...Object.values(CREDENTIALS).flatMap(({ key, url }) => [...key, ...url]),
  ...LIMITS.map(({ variable }) => variable),
];

const SETUP_HINT =
  'Name a model with --model PROVIDER:NAME or LORELOOM_MODEL, and put its key in OPENAI_API_KEY, ' +
  'ANTHROPIC_API_KEY or GEMINI_API_KEY. Ollama needs no key.';

/** The variables of `env` that concern models and are not blank. The result holds keys. */
export function modelEnvironment(env: Environment): Record<string, string> {
  const chosen: Record<string, string> = {};
  for (const variable of VARIABLES) {
    const value = env[variable]?.trim();
    if (value) chosen[variable] = value;
  }
  return chosen;
}

/** A bad limit fails `limits()` alone, so it does not stop work that needs no model. */
export function environmentModels(env: Environment): ModelHost {
  const values = modelEnvironment(env);
  const first = (variables: string[]) => variables.map((variable) => values[variable]).find(Boolean);
  return {
    defaultModel: () => values.LORELOOM_MODEL,
    credentials: (provider) =>
      Promise.resolve({
        apiKey: first(CREDENTIALS[provider].key),
        baseUrl: first(CREDENTIALS[provider].url),
      }),
    limits: () => limitsIn(values),
    setupHint: SETUP_HINT,
  };
}

function limitsIn(values: Environment): RequestLimits {
  const limits: RequestLimits = {};
  for (const { limit, variable, least, whole } of LIMITS) {
    const text = values[variable];
    if (text === undefined) continue;
    if (!(whole ? /^\d+$/ : /^\d*\.?\d+$/).test(text) || Number(text) < least) {
      const wanted = whole ? `a whole number, ${least} or more` : 'a number of seconds above 0';
      throw new LoreloomError('invalid', `${variable} is "${text}". Set it to ${wanted}, or leave it unset.`);
    }
    limits[limit] = Number(text);
  }
  return limits;
}
