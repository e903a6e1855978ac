import { TELEGRAM } from '../../config/parts/channels';
import { messageOf } from '../../errors';
import type { GatewayParts, Routes } from '../parts';
import { OpenChannel } from './open-channel';

async function openTelegram(parts: GatewayParts): Promise<OpenChannel | undefined> {
  if (!parts.config.given(TELEGRAM, 'token')) return undefined;
  const { token = '', apiRoot } = parts.config.of(TELEGRAM);
  const { Telegram } = await import('./telegram/telegram');
  const open = new OpenChannel(new Telegram({ token, apiRoot }, parts.warn), parts);
  void open.ended.then((reason) => reason && parts.warn(`${reason} Then start the server again.`));
  return open;
}

/** The channels that the configuration gives a token for. One that fails leaves the rest of the server running. */
export const runChannels: Routes = (_, parts) => {
  const opening = openTelegram(parts).catch((error: unknown) =>
    parts.warn(`Telegram is off. ${messageOf(error)}`),
  );
  return async () => (await opening)?.close();
};
