// One GET, with each hop checked before anything is sent to it.
import type { LookupAddress } from 'node:dns';
import { lookup as systemLookup } from 'node:dns/promises';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import type { LookupFunction } from 'node:net';
import { Writable, type Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { version } from '../../../package.json';
import { hostOf, isLiteral, type Site } from '../../config/parts/reach';
import { LoreloomError } from '../../errors';
import { untilAborted } from '../../models/abort';
import { allowedUrl, mayResolveTo } from './addresses';

const MOST_MB = 5;
const MOST_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

const HEADERS = {
  'user-agent': `Loreloom/${version} (a novelist's research tool)`,
  accept: 'text/html, text/*;q=0.9, application/pdf;q=0.8, */*;q=0.1',
  'accept-encoding': 'gzip, br',
};

const UNPACKERS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);

export type Lookup = (host: string) => Promise<LookupAddress[]>;

export interface Download {
  /** After any redirects. */
  url: URL;
  contentType: string;
  bytes: Buffer;
}

/** The socket gets the very addresses that were checked, so a second answer from DNS cannot differ. */
async function pinned(url: URL, lookup: Lookup): Promise<LookupFunction | undefined> {
  const host = hostOf(url);
  if (isLiteral(host)) return undefined;
  const found = await lookup(url.hostname);
  const [first] = found;
  if (!first || !found.every(({ address }) => mayResolveTo(host, address))) {
    throw new LoreloomError(
      'forbidden',
      `${host} leads to a private address, on this computer or its network, so it was not read.`,
    );
  }
  return (_, { all }, answer) =>
    setImmediate(() => (all ? answer(null, found) : answer(null, first.address, first.family)));
}

function get(url: URL, lookup: LookupFunction | undefined, signal: AbortSignal): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const options = { headers: HEADERS, lookup, signal, agent: false };
    (url.protocol === 'https:' ? https : http).get(url, options, resolve).on('error', reject);
  });
}

async function bodyOf(url: URL, response: IncomingMessage, signal: AbortSignal): Promise<Buffer> {
  const most = MOST_MB * 1024 * 1024;
  const tooLarge = new LoreloomError('too_large', `${url.href} is over the limit of ${MOST_MB} MB.`);
  const packing = response.headers['content-encoding']?.trim().toLowerCase() || 'identity';
  const unpacker = UNPACKERS.get(packing)?.();
  if (!unpacker && packing !== 'identity')
    throw new LoreloomError('invalid', `${url.href} is compressed in a way that Loreloom cannot read.`);
  if (Number(response.headers['content-length']) > most) throw tooLarge;
  const pieces: Buffer[] = [];
  const size = { packed: 0, unpacked: 0 };
  const sink = new Writable({
    write(piece: Buffer, _, next) {
      pieces.push(piece);
      next((size.unpacked += piece.length) > most ? tooLarge : undefined);
    },
  });
  const whole = pipeline([response, ...(unpacker ? [unpacker] : []), sink], { signal });
  response.on('data', ({ length }: Buffer) => (size.packed += length) > most && sink.destroy(tooLarge));
  await whole;
  return Buffer.concat(pieces);
}

export async function download(
  address: string,
  sites: readonly Site[],
  signal: AbortSignal,
  lookup: Lookup = (host) => systemLookup(host, { all: true }),
): Promise<Download> {
  let url = allowedUrl(address, sites);
  for (let hop = 0; hop <= MOST_REDIRECTS; hop++) {
    const response = await get(url, await untilAborted(pinned(url, lookup), signal), signal);
    const { statusCode = 0, headers } = response;
    try {
      if (REDIRECTS.includes(statusCode) && headers.location !== undefined) {
        // Node reads a header as Latin-1, and sites send UTF-8.
        url = allowedUrl(Buffer.from(headers.location, 'latin1').toString(), sites, url);
        continue;
      }
      if (statusCode < 200 || statusCode > 299) {
        const code = statusCode === 404 ? 'not_found' : 'unavailable';
        throw new LoreloomError(code, `${url.href} answered with the status ${statusCode}.`);
      }
      return { url, contentType: headers['content-type'] ?? '', bytes: await bodyOf(url, response, signal) };
    } finally {
      response.destroy();
    }
  }
  throw new LoreloomError('unavailable', `${address} redirects more than ${MOST_REDIRECTS} times.`);
}
