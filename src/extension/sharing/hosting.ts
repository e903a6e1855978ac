// The server that Share Story runs inside the extension host.
import { X509Certificate } from 'node:crypto';
import { networkInterfaces } from 'node:os';
import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import type { StoryServer } from '../../server/server';
import { inertMessage } from '../notices';
import type { Membership } from './membership';
import { serverCertificate } from './settings';

type Hosting = NonNullable<Membership['hosting']>;

export async function host(folder: string, ownerToken: string, hosting: Hosting): Promise<StoryServer> {
  const { startServer } = await import('../../server/server');
  return startServer({
    folder,
    ownerToken,
    port: hosting.port === 0 ? undefined : hosting.port,
    host: hosting.onNetwork ? '0.0.0.0' : '127.0.0.1',
    tls: certificateFor(hosting),
    warn: (message) => void vscode.window.showWarningMessage(inertMessage(message)),
  });
}

/** A story that was shared with encryption is never served without. */
function certificateFor({ isEncrypted }: Hosting): { cert: string; key: string } | undefined {
  const certificate = isEncrypted ? serverCertificate() : undefined;
  if (certificate || !isEncrypted) return certificate;
  throw new LoreloomError(
    'invalid',
    'This story was shared with encryption, but your settings no longer name a certificate. Fill in loreloom.sharing.serverCertificate and loreloom.sharing.serverKey, or stop sharing and share it again.',
  );
}

function urlAt(hostname: string, { port, isEncrypted }: Hosting): string {
  return `${isEncrypted ? 'wss' : 'ws'}://${hostname}:${port}`;
}

/** The addresses at which co-writers may reach this computer now. With a certificate, those that it is good for. */
export function addressesOf(hosting: Hosting): string[] {
  if (!hosting.onNetwork) return [urlAt('127.0.0.1', hosting)];
  const certificate = certificateFor(hosting);
  const names = certificate
    ? [
        ...(new X509Certificate(certificate.cert).subjectAltName ?? '').matchAll(
          /(?:DNS|IP Address):([\w.-]+)(?:,|$)/g,
        ),
      ].flatMap(([, name]) => name ?? [])
    : [];
  const own = Object.values(networkInterfaces())
    .flatMap((each) => each ?? [])
    .filter(({ internal, family }) => !internal && family === 'IPv4')
    .map(({ address }) => address);
  return (names.length > 0 ? names : own).map((name) => urlAt(name, hosting));
}
