import { z } from 'zod';
import { definePart } from '../part';

/** It has no colon, so the rest of a conversation's id can hold anything. */
export const CHANNEL_NAME = /^[a-z][a-z0-9-]{0,31}$/;
export const BOT_TOKEN = /^\d{1,20}:[\w-]{20,100}$/;

/** As a variable, the lists are written `telegram:12345,sms:+15550100`. */
function fromPairs(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  const lists = new Map<string, string[]>();
  for (const pair of value.split(',').filter((each) => each.trim() !== '')) {
    const [channel = '', ...sender] = pair.trim().split(':');
    if (sender.length === 0) return value;
    lists.set(channel, [...(lists.get(channel) ?? []), sender.join(':')]);
  }
  return Object.fromEntries(lists);
}

const sender = z.union([z.string().trim().min(1), z.int().transform(String)]);

export const CHANNELS = definePart({
  key: 'channels',
  settings: {
    senders: {
      schema: z.preprocess(fromPairs, z.record(z.string().regex(CHANNEL_NAME), z.array(sender)).default({})),
      expects:
        'a list of ids for each channel, such as telegram: [12345], or in a variable telegram:12345,telegram:67890',
      variable: 'LORELOOM_SENDERS',
    },
  },
});

/** The token is part of every address, so only this computer may be spoken to in the clear. */
function isSafeRoot(text: string): boolean {
  if (!URL.canParse(text)) return false;
  const { protocol, hostname, search, hash, username, password } = new URL(text);
  const isLocal = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(hostname);
  return (
    (protocol === 'https:' || (protocol === 'http:' && isLocal)) && !(search + hash + username + password)
  );
}

export const TELEGRAM = definePart({
  key: 'telegram',
  settings: {
    token: {
      schema: z.string().trim().regex(BOT_TOKEN).optional(),
      expects: 'the token that BotFather gave for your bot: digits, a colon, then letters and digits',
      variable: 'LORELOOM_TELEGRAM_TOKEN',
      isSecret: true,
    },
    apiRoot: {
      schema: z.string().trim().refine(isSafeRoot, 'not such an address').default('https://api.telegram.org'),
      expects: 'an address that begins with https://, or with http:// if it is on this computer',
      variable: 'LORELOOM_TELEGRAM_API_ROOT',
      isSecret: true,
    },
  },
});
