import { parseModel } from './model-name';

export interface Tokens {
  /** All input, cached or not. */
  input: number;
  /** All output, reasoning included. */
  output: number;
  cacheRead?: number;
  cacheWrite?: number;
}

/** The dollars that one request costs. */
export type Tariff = (tokens: Tokens) => number;

/** Few enough to fall in every model's first price tier. */
const SAMPLE_TOKENS = 1000;

/** Dollars per token, before any cache discount or long-context surcharge. */
export async function priceOf(model: string): Promise<{ input: number; output: number } | undefined> {
  const tariff = await tariffOf(model);
  if (!tariff) return undefined;
  return {
    input: tariff({ input: SAMPLE_TOKENS, output: 0 }) / SAMPLE_TOKENS,
    output: tariff({ input: 0, output: SAMPLE_TOKENS }) / SAMPLE_TOKENS,
  };
}

/** An `openai-compatible` model takes the price of the service at `url` if that is known, else its maker's. */
export async function tariffOf(model: string, url?: string): Promise<Tariff | undefined> {
  const { provider, name } = parseModel(model);
  if (provider === 'ollama') return () => 0;
  if (provider === 'vscode') return undefined;

  const { calcPrice } = await import('@pydantic/genai-prices');
  const id = provider === 'google' ? name.replace(/^models\//, '') : name;
  const sellers =
    provider === 'openai-compatible' ? [{ providerApiUrl: url }, {}] : [{ providerId: provider }];
  const seller = sellers.find((candidate) => calcPrice({ input_tokens: 0 }, id, candidate));
  if (!seller) return undefined;

  return ({ input, output, cacheRead = 0, cacheWrite = 0 }) => {
    const read = Math.min(cacheRead, input);
    const usage = {
      input_tokens: input,
      output_tokens: output,
      cache_read_tokens: read,
      cache_write_tokens: Math.min(cacheWrite, input - read),
    };
    return calcPrice(usage, id, seller)?.total_price ?? 0;
  };
}
