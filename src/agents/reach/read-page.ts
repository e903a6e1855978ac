import type { Site } from '../../config/parts/reach';
import { LoreloomError, messageOf, systemCode } from '../../errors';
import { decodeAny } from '../../knowledge/sources/any-encoding';
import { charsetOf, readHtml } from '../../knowledge/sources/html';
import { readPdf } from '../../knowledge/sources/pdf';
import type { Reading } from '../../knowledge/sources/reading';
import { toLf } from '../../markdown/line-ends';
import { quoted } from '../../markdown/wording';
import { clipLine } from '../context/excerpt';
import { download, type Download } from './download';

export interface Page {
  url: URL;
  text: string;
}

async function readingOf({ url, contentType, bytes }: Download, signal: AbortSignal): Promise<Reading> {
  const kind = contentType.replace(/;.*/, '').trim().toLowerCase();
  if (kind === 'application/pdf') return readPdf(url.href, bytes, signal);
  const isHtml = ['', 'text/html', 'application/xhtml+xml'].includes(kind);
  if (!isHtml && !/^text\/|^application\/(?:.*\+)?(?:json|xml)$/.test(kind))
    throw new LoreloomError('invalid', `${url.href} is ${quoted(kind)}, not a page, a text or a PDF.`);
  const declared = /charset="?([\w-]+)/i.exec(contentType)?.[1] ?? charsetOf(bytes);
  const text = toLf(decodeAny(url.href, bytes, undefined, declared).text);
  return isHtml ? readHtml(text, signal) : { text };
}

/** Rejects with a `LoreloomError`, or with the reason of `stop`. */
export async function readPage(
  address: string,
  sites: readonly Site[],
  stop: AbortSignal,
  seconds = 30,
): Promise<Page> {
  const overtime = new AbortController();
  const timer = setTimeout(() => overtime.abort(), seconds * 1000);
  const signal = AbortSignal.any([stop, overtime.signal]);
  try {
    const got = await download(address, sites, signal);
    const { title = '', text } = await readingOf(got, signal);
    const heading = title.trim() === '' ? '' : `Title: ${clipLine(title, 200)}\n\n`;
    return { url: got.url, text: heading + text };
  } catch (error) {
    stop.throwIfAborted();
    if (error instanceof LoreloomError) throw error;
    const cause = signal.aborted
      ? `it took over ${seconds} seconds`
      : (systemCode(error) ?? messageOf(error));
    throw new LoreloomError('unavailable', `${address} could not be read (${cause}).`, { cause: error });
  } finally {
    clearTimeout(timer);
  }
}
