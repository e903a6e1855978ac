import type { LanguageModelV3StreamPart } from '@ai-sdk/provider';
import type { ModelRequest, Usage } from './exchange';
import { dig } from './json';
import type { Tariff, Tokens } from './prices';
import { estimateInput, estimateTokens } from './usage';

/** Counts one attempt's tokens: as the provider reports them, and by estimate where it does not. */
export class Meter {
  private reported: Tokens = { input: 0, output: 0 };

  constructor(
    private readonly request: ModelRequest,
    private readonly tariff: Tariff | undefined,
  ) {}

  get hasReport(): boolean {
    return this.reported.input > 0 || this.reported.output > 0;
  }

  add(part: LanguageModelV3StreamPart): void {
    if (part.type === 'raw') this.reported = earlyInput(part.rawValue) ?? this.reported;
    if (part.type !== 'finish') return;
    const { inputTokens, outputTokens } = part.usage;
    this.reported = {
      input: count(inputTokens.total),
      output: count(outputTokens.total),
      cacheRead: count(inputTokens.cacheRead),
      cacheWrite: count(inputTokens.cacheWrite),
    };
  }

  /** A reported zero counts as no report, since servers that do not count send zeros. */
  usage(written: string): Usage {
    const { reported, tariff } = this;
    const input = reported.input || estimateInput(this.request);
    const output = reported.output || estimateTokens(written);
    return {
      inputTokens: input,
      outputTokens: output,
      cost: tariff?.({ ...reported, input, output }) ?? 0,
      estimated: input !== reported.input || output !== reported.output,
      unpriced: !tariff,
    };
  }
}

/** Anthropic and Google report the input before the answer ends, so an interrupted attempt need not guess it. */
function earlyInput(event: unknown): Tokens | undefined {
  const anthropic = (field: string) => count(dig(event, 'message', 'usage', field));
  const google = (field: string) => count(dig(event, 'usageMetadata', field));
  const cacheRead = anthropic('cache_read_input_tokens');
  const cacheWrite = anthropic('cache_creation_input_tokens');
  const input = anthropic('input_tokens') + cacheRead + cacheWrite + google('promptTokenCount');
  if (input === 0) return undefined;
  return { input, output: 0, cacheRead: cacheRead + google('cachedContentTokenCount'), cacheWrite };
}

function count(value: unknown): number {
  return typeof value === 'number' && Number.isFinite(value) && value > 0 ? Math.round(value) : 0;
}
