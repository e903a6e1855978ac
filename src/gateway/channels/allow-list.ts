import type { Configuration } from '../../config/configuration';
import { CHANNELS } from '../../config/parts/channels';
import { LoreloomError } from '../../errors';
import type { Address } from './message';

export function isAllowed(config: Configuration, { channel, from }: Address): boolean {
  const { senders } = config.of(CHANNELS);
  return Object.hasOwn(senders, channel) && senders[channel]?.includes(from) === true;
}

/** All that a stranger is ever told. */
export function refusalOf({ from }: Address): string {
  return `You are not on the list of senders. Your id is ${from}.`;
}

export function requireAllowed(config: Configuration, address: Address): void {
  if (!isAllowed(config, address)) throw new LoreloomError('forbidden', refusalOf(address));
}
