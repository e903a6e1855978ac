import type { Values } from '../config/part';
import { GATEWAY } from '../config/parts/gateway';
import { messageOf } from '../errors';
import type { GatewayParts } from './parts';

export type Limits = Values<typeof GATEWAY>;

export const bytesIn = (megabytes: number): number => Math.floor(megabytes * 1024 * 1024);

/** Throws if the settings are wrong from the start. A later mistake in them leaves the last good ones in force. */
export function currentLimits({ config, warn }: Pick<GatewayParts, 'config' | 'warn'>): () => Limits {
  let limits = config.of(GATEWAY);
  let told: string | undefined;
  return () => {
    try {
      limits = config.of(GATEWAY);
      told = undefined;
    } catch (error) {
      if (told !== messageOf(error)) warn(`The gateway keeps its earlier limits. ${messageOf(error)}`);
      told = messageOf(error);
    }
    return limits;
  };
}
