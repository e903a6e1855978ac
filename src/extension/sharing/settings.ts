// The writer's own settings for co-writing. A story folder's settings have no say in any of them.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute } from 'node:path';
import { CERTIFICATES, WRITER } from '../../config/parts/editor';
import { LoreloomError } from '../../errors';
import type { ServerAccess } from '../../sharing/server-requests';
import { config, setUserSetting } from '../settings';

type PemSetting = keyof typeof CERTIFICATES.settings;

export const writerName = (): string | undefined =>
  process.env.LORELOOM_NAME?.trim() || config.of(WRITER).name;

export async function setWriterName(name: string): Promise<void> {
  await setUserSetting('name', name);
}

/** The address and token, with this writer's certificates if the connection is encrypted. */
export function accessTo({ url, token }: { url: string; token: string }): ServerAccess {
  if (!url.startsWith('wss:')) return { url, token };
  return { url, token, tls: { ca: pemOf('authority'), ...pairOf('clientCertificate', 'clientKey') } };
}

/** Advice about certificates names the command line's variables. The editor has settings in their place. */
export function namingSettings(message: string): string {
  return message
    .replace('LORELOOM_TLS_CA', 'the setting loreloom.sharing.authority')
    .replace('LORELOOM_TLS_CERT', 'the settings loreloom.sharing.clientCertificate')
    .replace('LORELOOM_TLS_KEY', 'loreloom.sharing.clientKey');
}

export function serverCertificate(): { cert: string; key: string } | undefined {
  return pairOf('serverCertificate', 'serverKey');
}

function pairOf(certSetting: PemSetting, keySetting: PemSetting): { cert: string; key: string } | undefined {
  const [cert, key] = [pemOf(certSetting), pemOf(keySetting)];
  if (cert !== undefined && key !== undefined) return { cert, key };
  if (cert === undefined && key === undefined) return undefined;
  throw new LoreloomError(
    'invalid',
    `A certificate needs its key. Fill in both loreloom.sharing.${certSetting} and loreloom.sharing.${keySetting} in your settings, or neither.`,
  );
}

function pemOf(setting: PemSetting): string | undefined {
  const path = config.of(CERTIFICATES)[setting]?.replace(/^~(?=[\\/])/, () => homedir());
  if (path === undefined) return undefined;
  const problem = (what: string) =>
    new LoreloomError('invalid', `${path} ${what}. Correct the setting loreloom.sharing.${setting}.`);
  if (!isAbsolute(path)) throw problem('is not a full path');
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch {
    throw problem('cannot be read');
  }
  if (!text.includes('-----BEGIN ')) throw problem('is not a certificate or key in PEM form');
  return text;
}
