// Errors in the shape and wording that each provider uses for them.
import type { Failure } from '../../support/model-server';

type Case = 'wrongKey' | 'overflow' | 'rateLimit' | 'quota' | 'unknownModel' | 'overloaded';

/** `event` is an overload reported inside a stream. */
export type ProviderErrors = Record<Case, Failure> & { event: object };

export function openai(status: number, type: string, code: string | null, message: string): Failure {
  return { status, body: { error: { message, type, param: null, code } } };
}

export function anthropic(status: number, type: string, message: string, details?: object): Failure {
  return { status, body: { type: 'error', error: { type, message, details }, request_id: 'req_011CSHoE' } };
}

export function google(code: number, status: string, message: string, details?: object[]): Failure {
  return { status: code, body: { error: { code, message, status, details } } };
}

export function googleQuota(quotaId: string, retryDelay: string): Failure {
  return google(
    429,
    'RESOURCE_EXHAUSTED',
    'You exceeded your current quota, please check your plan and billing details.',
    [
      { '@type': 'type.googleapis.com/google.rpc.QuotaFailure', violations: [{ quotaId }] },
      { '@type': 'type.googleapis.com/google.rpc.RetryInfo', retryDelay },
    ],
  );
}

const INVALID = 'invalid_request_error';
const SERVER_ERROR = 'The server had an error while processing your request. Sorry about that!';

export const OPENAI_ERRORS: ProviderErrors = {
  wrongKey: openai(401, INVALID, 'invalid_api_key', 'Incorrect API key provided: sk-test-************4068.'),
  overflow: openai(
    400,
    INVALID,
    'context_length_exceeded',
    "This model's maximum context length is 128000 tokens. However, your messages resulted in 201532 tokens.",
  ),
  rateLimit: {
    ...openai(
      429,
      'tokens',
      'rate_limit_exceeded',
      'Rate limit reached for gpt-4o on tokens per min (TPM): Limit 30000, Used 29000, Requested 1500. Please try again in 20ms.',
    ),
    headers: { 'retry-after': '1', 'retry-after-ms': '20' },
  },
  quota: openai(
    429,
    'insufficient_quota',
    'insufficient_quota',
    'You exceeded your current quota, please check your plan and billing details.',
  ),
  unknownModel: openai(
    404,
    INVALID,
    'model_not_found',
    'The model `gpt-4o` does not exist or you do not have access to it.',
  ),
  overloaded: openai(
    503,
    'service_unavailable_error',
    'server_is_overloaded',
    'The engine is currently overloaded, please try again later',
  ),
  event: { error: { message: SERVER_ERROR, type: 'server_error', param: null, code: null } },
};

export const RESPONSES_ERRORS: ProviderErrors = {
  ...OPENAI_ERRORS,
  event: {
    type: 'response.failed',
    sequence_number: 9,
    response: { error: { code: 'server_error', message: SERVER_ERROR } },
  },
};

export const ANTHROPIC_ERRORS: ProviderErrors = {
  wrongKey: anthropic(401, 'authentication_error', 'invalid x-api-key'),
  overflow: anthropic(400, INVALID, 'prompt is too long: 215032 tokens > 200000 maximum'),
  rateLimit: {
    ...anthropic(
      429,
      'rate_limit_error',
      'This request would exceed the rate limit for your organization of 30,000 input tokens per minute. Reduce the prompt length or the maximum tokens requested, or try again later.',
    ),
    headers: { 'retry-after': '0' },
  },
  quota: anthropic(
    400,
    INVALID,
    'Your credit balance is too low to access the Anthropic API. Please go to Plans & Billing to upgrade or purchase credits.',
  ),
  unknownModel: anthropic(404, 'not_found_error', 'model: claude-sonnet-4-5'),
  overloaded: anthropic(529, 'overloaded_error', 'Overloaded'),
  event: { type: 'error', error: { type: 'overloaded_error', message: 'Overloaded' } },
};

export const GOOGLE_ERRORS: ProviderErrors = {
  wrongKey: google(400, 'INVALID_ARGUMENT', 'API key not valid. Please pass a valid API key.', [
    {
      '@type': 'type.googleapis.com/google.rpc.ErrorInfo',
      reason: 'API_KEY_INVALID',
      domain: 'googleapis.com',
    },
  ]),
  overflow: google(
    400,
    'INVALID_ARGUMENT',
    'The input token count (1200293) exceeds the maximum number of tokens allowed (1048576).',
  ),
  rateLimit: googleQuota('GenerateRequestsPerMinutePerProjectPerModel-FreeTier', '0.02s'),
  quota: googleQuota('GenerateRequestsPerDayPerProjectPerModel-FreeTier', '14s'),
  unknownModel: google(
    404,
    'NOT_FOUND',
    'models/gemini-2.5-flash is not found for API version v1beta, or is not supported for generateContent.',
  ),
  overloaded: google(503, 'UNAVAILABLE', 'The model is overloaded. Please try again later.'),
  event: {
    error: { code: 503, message: 'The model is overloaded. Please try again later.', status: 'UNAVAILABLE' },
  },
};
