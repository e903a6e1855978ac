import { LoreloomError } from '../errors';
import { PROVIDERS, type ModelHost, type Provider } from './host';
import { ModelError } from './model-error';

/** Google's model names become part of an address, and a story folder can choose them. */
const GOOGLE_NAME = /^(?:(?:models|tunedModels)\/)?\w[\w.-]*$/;

/** Splits `PROVIDER:NAME` at the first colon, since a name such as `llama3.2:3b` holds one too. */
export function parseModel(ref: string): { provider: Provider; name: string } {
  const [prefix = '', ...rest] = ref.split(':');
  const provider = PROVIDERS.find((known) => known === prefix.trim().toLowerCase());
  const name = rest.join(':').trim();
  if (!provider || !name || /\p{Cc}/u.test(name) || (provider === 'google' && !GOOGLE_NAME.test(name))) {
    throw new LoreloomError(
      'invalid',
      `${JSON.stringify(ref)} is not a model. Write it as PROVIDER:NAME, such as ollama:llama3.2. ` +
        `The providers are ${PROVIDERS.join(', ')}.`,
    );
  }
  return { provider, name };
}

/** How the error begins, which is all of its kind that reaches another process. */
export const NO_MODEL = 'No model is set up yet.';

/** `ref`, or else the writer's default, as a well-formed `PROVIDER:NAME`. */
export function modelOrDefault(ref: string | undefined, host: ModelHost): string {
  const chosen = ref?.trim() || host.defaultModel()?.trim();
  if (!chosen) throw new ModelError('noModel', `${NO_MODEL} ${host.setupHint}`);
  const { provider, name } = parseModel(chosen);
  return `${provider}:${name}`;
}
