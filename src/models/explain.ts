import { PROVIDER_NAMES, type Endpoint } from './endpoint';
import type { Fault, FaultCause } from './fault';
import { ModelError, type ModelErrorKind } from './model-error';
import { spokenDuration } from './retry-after';
import { scrubMessage, scrubText } from './scrub';

export interface Circumstances {
  /** What was being used: a model, or a provider's list of them. */
  subject: string;
  endpoint: Endpoint;
  setupHint: string;
  attempts: number;
}

type Explanation = [kind: ModelErrorKind, cause: string, nextStep: string];

const LONGEST_DETAIL = 400;

/** The error for the writer. It has no `cause`, because the SDK's errors carry requests and answers whole. */
export function explain(fault: Fault, circumstances: Circumstances): ModelError {
  const { subject, endpoint, attempts } = circumstances;
  const [kind, cause, nextStep] = explanations(fault, circumstances)[fault.why];
  const detail = scrubMessage(fault.facts.detail ?? '', endpoint.key)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  const quoted =
    detail.length > LONGEST_DETAIL ? `${detail.slice(0, LONGEST_DETAIL).toWellFormed()}…` : detail;
  const sentences = [
    `${subject}: ${cause}${attempts > 1 ? ` (tried ${attempts} times)` : ''}.`,
    nextStep,
    quoted && `Details: ${quoted}`,
  ];
  return new ModelError(kind, scrubText(sentences.filter(Boolean).join(' '), endpoint.key));
}

function explanations(fault: Fault, { endpoint, setupHint }: Circumstances): Record<FaultCause, Explanation> {
  const { provider } = endpoint;
  const who = PROVIDER_NAMES[provider];
  const at = endpoint.url && ` at ${endpoint.url}`;
  const wait = fault.facts.retryAfterMs;
  const orSwap = 'or switch to another model.';
  const later = `Try again in ${wait ? spokenDuration(wait) : 'a minute'}, ${orSwap}`;
  const isLocal = provider === 'ollama';
  const reach = isLocal
    ? 'Start Ollama, or correct its address, and try again.'
    : 'Check your internet connection and the address, and that the server is running.';
  const findModel = isLocal ? 'Check its spelling, or fetch it with "ollama pull".' : 'Check its spelling.';
  const refusedKey = endpoint.key ? 'did not accept the API key' : 'wants an API key';

  return {
    auth: ['auth', `${who} ${refusedKey}`, setupHint],
    forbidden: [
      'auth',
      `${who} does not allow this API key to make the request`,
      `Check your account. ${setupHint}`,
    ],
    quota: [
      'quota',
      `${who} says that your credit or quota is used up`,
      `Check the plan and billing of your account there, ${orSwap}`,
    ],
    rateLimit: ['rateLimit', `${who} says that you have reached its rate limit`, later],
    connection: ['connection', `${who} could not be reached${at}`, reach],
    redirect: [
      'connection',
      `${who}${at} sent the request on to another address, where Loreloom does not take your key or your story`,
      'If you trust that address, set it as the server address.',
    ],
    notAnApi: [
      'connection',
      `No model service answers${at}`,
      'Check the server address; it often ends in /v1.',
    ],
    stalled: ['stalled', `${who} stalled and stopped answering`, `Try again, ${orSwap}`],
    cut: ['cut', 'The answer was cut off before its end', `Check your connection and try again, ${orSwap}`],
    stopped: ['cut', `${who} stopped the answer before its end`, `Try again, ${orSwap}`],
    contextOverflow: [
      'contextOverflow',
      'The request is too long for this model',
      'Select a shorter passage, start a new conversation, or switch to a model with a larger context.',
    ],
    unknownModel: ['unknownModel', `${who} has no such model for you`, `${findModel} ${setupHint}`],
    filtered: [
      'filtered',
      `${who} refused the request, or its safety filter stopped the answer`,
      `Reword the request or select another passage, ${orSwap}`,
    ],
    server: ['server', `${who} is overloaded or having trouble`, later],
    garbledCall: ['server', 'The model garbled its use of a tool', `Try again, ${orSwap}`],
    noTools: ['request', 'This model cannot use tools, which agents need', 'Switch to a model that can.'],
    staleSignature: ['request', `${who} turned down the conversation so far`, `Start a new one, ${orSwap}`],
    request: ['request', `${who} turned the request down`, `Start a new conversation, ${orSwap}`],
  };
}
