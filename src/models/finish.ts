import type { LanguageModelV3FinishReason } from '@ai-sdk/provider';
import { Fault } from './fault';

/** Reasons that compatible servers and gateways give, which the SDK files under "other". */
const COMPLETE =
  /^(?:stop|stop_sequence|end_turn|eos|eos_token|complete|function_call|tool_calls?|tool_use)$/i;
const OUT_OF_TOKENS = /^(?:length|max_tokens|max_output_tokens|model_length)$/i;
const FILTERED = /^(?:content_filter|refusal|safety|sensitive|language|image_\w+)$/i;

const SERVER_FAILED = /^(?:error|abort|network_error|insufficient_system_resource|MALFORMED_RESPONSE)$/;
const GARBLED_CALL = /^(?:MALFORMED_FUNCTION_CALL|UNEXPECTED_TOOL_CALL)$/;

/** Whether the output limit cut the reply short. Throws a `Fault` if the reason means that it is no reply at all. */
export function isCutShort({ unified, raw }: LanguageModelV3FinishReason): boolean {
  const detail = raw && `The reason given was "${raw}".`;
  const reason = raw ?? '';
  if (reason === 'model_context_window_exceeded') throw new Fault('contextOverflow', { detail });
  if (unified === 'content-filter' || FILTERED.test(reason)) {
    throw new Fault('filtered', { detail: COMPLETE.test(reason) ? undefined : detail });
  }
  if (unified === 'length' || OUT_OF_TOKENS.test(reason)) return true;
  if (unified === 'stop' || unified === 'tool-calls' || COMPLETE.test(reason)) return false;
  if (GARBLED_CALL.test(reason)) throw new Fault('garbledCall', { detail, transient: true });
  if (reason === 'MISSING_THOUGHT_SIGNATURE') throw new Fault('staleSignature', { detail });
  if (!raw) throw new Fault('cut', { transient: true });
  throw new Fault(SERVER_FAILED.test(raw) ? 'server' : 'stopped', {
    detail,
    transient: SERVER_FAILED.test(raw),
  });
}
