// A source is only read, never written back, so it may be in encodings that a manuscript may not.
import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { decode } from '../../documents/encoding';
import { LoreloomError } from '../../errors';

const KANA = /[ぁ-んァ-ヶー、。]/g;
const RUSSIAN = /[оеаинтсрвлкм]/g;

/** Each with the commonest characters of its language, which wrongly decoded text has few of. */
const CANDIDATES: [encoding: string, common: RegExp, leastShare: number][] = [
  ['Shift_JIS', KANA, 0.25],
  ['EUC-JP', KANA, 0.25],
  ['GB18030', /[，。的一是不了在人有我他这个们中来上大为和国地到以说时要就出也之道子年得那她]/g, 0.12],
  ['Big5', /[，。的一是不了在人有我他這個們中來上大為和國地到以說時要就出也之道子年得那她]/g, 0.12],
  ['EUC-KR', /[이다는의에을를가고하지한은로서기도사그어]/g, 0.2],
  ['Windows-1251', RUSSIAN, 0.55],
  ['KOI8-R', RUSSIAN, 0.55],
  ['CP866', RUSSIAN, 0.55],
  ['Windows-1253', /[αάοόιίετσςνη]/g, 0.55],
  ['Windows-1255', /[יוהאלמרבתש]/g, 0.55],
  ['Windows-1256', /[اليمونرتبة]/g, 0.55],
];

/** What Polish, Czech and Turkish words look like when they are taken for Windows-1252. */
const LATIN: [encoding: string, signs: RegExp[]][] = [
  ['Windows-1250', [/[a-z][³¹][a-z]/]],
  ['Windows-1250', [/[a-z]ø/, /[a-z]ì/]],
  ['Windows-1254', [/[a-z]ý/, /[a-z]þ/]],
];

const SAMPLE_BYTES = 64 * 1024;
const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;

function guessEncoding(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const latin = sample.toString('latin1');
  // Accented letters stand among plain ones; the letters of another script stand together.
  if (count(latin, /[\x80-\xff](?=.?[\x80-\xff])/g) < Math.max(4, count(latin, /[\x80-\xff]/g) * 0.6)) {
    return LATIN.find(([, signs]) => signs.every((sign) => sign.test(latin)))?.[0];
  }
  const fits = CANDIDATES.flatMap(([encoding, common, leastShare]) => {
    const text = iconv.decode(sample, encoding);
    const foreign = count(text, /[\u0080-\uffff]/g);
    const share = count(text, common) / foreign;
    const isSound = count(text.slice(0, -1), /\ufffd/g) <= foreign / 200;
    const isVaried = new Set(text.match(common)).size > 2;
    return isSound && isVaried && share >= leastShare ? { encoding, fit: share / leastShare } : [];
  });
  return fits.sort((a, b) => b.fit - a.fit)[0]?.encoding;
}

/**
 * `chosen` is the writer's word and `declared` the file's own, which a byte-order mark or sound UTF-8 overrules.
 * `guess` is set when the encoding had to be guessed.
 */
export function decodeAny(
  file: string,
  bytes: Buffer,
  chosen?: string,
  declared?: string,
): { text: string; guess?: string } {
  if (chosen !== undefined) {
    if (iconv.encodingExists(chosen)) return { text: iconv.decode(bytes, chosen) };
    throw new LoreloomError(
      'invalid',
      `There is no encoding ${JSON.stringify(chosen)}. Name one such as windows-1250.`,
    );
  }
  if (isUtf8(bytes) || bytes.includes(0) || /^(?:fffe|feff)/.test(bytes.toString('hex', 0, 2))) {
    return { text: decode(file, bytes).raw };
  }
  if (declared !== undefined && !/^utf/i.test(declared) && iconv.encodingExists(declared)) {
    // As browsers do, since pages that say Latin-1 are full of curly quotes.
    return {
      text: iconv.decode(
        bytes,
        /^(?:iso-8859-1|latin1|(?:us-)?ascii)$/i.test(declared) ? 'windows1252' : declared,
      ),
    };
  }
  const utf8 = iconv.decode(bytes, 'utf8');
  if (count(utf8, /\ufffd/g) * 10 <= count(utf8, /[\u0080-\ufffc]/g)) return { text: utf8 };
  const guess = guessEncoding(bytes);
  return guess === undefined
    ? { text: decode(file, bytes).raw }
    : { text: iconv.decode(bytes, guess), guess };
}
