import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { LoreloomError } from '../errors';

export interface Encoding {
  name: 'utf8' | 'utf16le' | 'utf16be' | 'utf32le' | 'utf32be' | 'windows1252';
  bom: boolean;
}

export const UTF8: Encoding = { name: 'utf8', bom: false };

/** UTF-32LE comes before UTF-16LE, whose mark it starts with. */
const MARKS: [Encoding['name'], Buffer][] = [
  ['utf32le', Buffer.from([0xff, 0xfe, 0, 0])],
  ['utf32be', Buffer.from([0, 0, 0xfe, 0xff])],
  ['utf8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['utf16le', Buffer.from([0xff, 0xfe])],
  ['utf16be', Buffer.from([0xfe, 0xff])],
];

/** Control characters that no word processor leaves in prose. */
// eslint-disable-next-line no-control-regex -- finding them is the point
const BINARY = /[\0-\x06\x0e-\x19]/;

/** Windows gives these five unassigned bytes the control character of the same number. */
const UNASSIGNED_1252 = [0x81, 0x8d, 0x8f, 0x90, 0x9d];

/** The file's characters, without the BOM. `encode` turns them back into the very same bytes. */
export function decode(file: string, bytes: Buffer): { raw: string; encoding: Encoding } {
  const mark = MARKS.find(([, prefix]) => bytes.subarray(0, prefix.length).equals(prefix));
  const body = bytes.subarray(mark?.[1].length ?? 0);
  const name = mark?.[0] ?? unmarkedUtf16(body) ?? (isUtf8(body) ? 'utf8' : 'windows1252');
  const raw = iconv.decode(body, name, { stripBOM: false });

  if (BINARY.test(raw)) {
    throw new LoreloomError(
      'invalid',
      `${file} is a binary file, not text. If it came from a word processor, save it as Markdown or plain text.`,
    );
  }
  if (name === 'windows1252') checkWestern(file, body);
  else if (name === 'utf8' ? !isUtf8(body) : !iconv.encode(raw, name).equals(body) || !raw.isWellFormed()) {
    throw damaged(file, raw);
  }
  return { raw, encoding: { name, bom: mark !== undefined } };
}

export function encode(file: string, raw: string, encoding: Encoding): Buffer {
  checkEncodable(file, raw, encoding);
  return iconv.encode(raw, encoding.name, { addBOM: encoding.bom });
}

/** Refuses text that saving would turn into question marks. */
export function checkEncodable(file: string, text: string, encoding: Encoding): void {
  if (encoding.name !== 'windows1252') return;
  const fits = (part: string) =>
    !part.includes('\ufffd') && iconv.decode(iconv.encode(part, encoding.name), encoding.name) === part;
  if (fits(text)) return;
  const character = Array.from(text).find((each) => !fits(each)) ?? '';
  throw new LoreloomError(
    'invalid',
    `${file} is saved as Windows-1252, which cannot hold “${character}”. Save the file as UTF-8 and try again.`,
  );
}

/** Spaces, line ends and Latin letters put a zero in every other byte of UTF-16, always on the same side. */
function unmarkedUtf16(bytes: Buffer): Encoding['name'] | undefined {
  if (bytes.length % 2 === 1 || !bytes.includes(0)) return undefined;
  const sample = bytes.subarray(0, 4096);
  const zerosAt = (side: number) => sample.filter((byte, at) => byte === 0 && at % 2 === side).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) < sample.length / 20 || Math.min(even, odd) > Math.max(even, odd) / 10)
    return undefined;
  return odd > even ? 'utf16le' : 'utf16be';
}

/** Nearly any bytes read as Windows-1252, so refuse those that are more likely something else. */
function checkWestern(file: string, bytes: Buffer): void {
  const asUtf8 = bytes.toString('utf8');
  const broken = asUtf8.match(/\ufffd/g)?.length ?? 0;
  const sound = asUtf8.match(/[\u0080-\ufffc]/g)?.length ?? 0;
  const high = bytes.reduce((count, byte) => count + (byte >= 0x80 ? 1 : 0), 0);
  if (sound >= broken) throw damaged(file, asUtf8);
  // No Western word has six accented letters in a row, though a ruled line may repeat one mark.
  const hasForeignWord = bytes
    .toString('latin1')
    .match(/[\xa1-\xff]{6,}/g)
    ?.some((run) => new Set(run).size > 3);
  const isMostlyHigh = high > 16 && high > bytes.length * 0.3;
  if (hasForeignWord || isMostlyHigh || UNASSIGNED_1252.some((byte) => bytes.includes(byte))) {
    throw new LoreloomError(
      'invalid',
      `${file} is not saved as UTF-8, UTF-16 or Windows-1252. Open it in its own encoding and save it as UTF-8.`,
    );
  }
}

function damaged(file: string, decoded: string): LoreloomError {
  const at = decoded.toWellFormed().indexOf('\ufffd');
  const line = (at < 0 ? decoded : decoded.slice(0, at)).split('\n').length;
  return new LoreloomError(
    'invalid',
    `${file} has a damaged character on line ${line}, perhaps pasted from a file in another encoding. ` +
      'Retype it and save the file.',
  );
}
