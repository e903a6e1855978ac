// Opens a Word file, or says what is wrong with it.
import type JSZip from 'jszip';
import { LoreloomError } from '../errors';

/** What all the parts that are read may hold once unpacked. */
const MAX_UNPACKED_BYTES = 250 * 1024 * 1024;

const LOCKED = 'is password-protected. Open it in Word, remove the password and save a copy';
const RESAVE = 'save a copy as a Word Document (.docx) and use that';

export interface WordFile {
  /** The name of the part that holds the text, usually `word/document.xml`. */
  main: string;
  /** Undefined if the file has no such part. */
  part(name: string): Promise<string | undefined>;
}

export function damagedWordFile(file: string, cause?: unknown): LoreloomError {
  return new LoreloomError(
    'invalid',
    `${file} is damaged or was cut short. Copy or download it again, or let Word repair it and save a new copy.`,
    { cause },
  );
}

/** Throws for a file that is empty, damaged, password-protected, an old .doc or of another kind. */
export async function openWordFile(file: string, bytes: Buffer): Promise<WordFile> {
  const refuse = (cause: string) => new LoreloomError('invalid', `${file} ${cause}.`);
  if (bytes.toString('latin1', 0, 2) !== 'PK') throw refuse(whyNotWord(bytes));
  const { default: Zip } = await import('jszip');
  const zip = await Zip.loadAsync(bytes).catch((error: unknown) => {
    const isLocked = error instanceof Error && /encrypted/i.test(error.message);
    throw isLocked ? refuse(LOCKED) : damagedWordFile(file, error);
  });
  const room = { bytes: MAX_UNPACKED_BYTES };
  const entryNamed = (name: string) =>
    Object.values(zip.files).find(
      (each) => each.name.replaceAll('\\', '/').toLowerCase() === name.toLowerCase(),
    );
  const part = async (name: string) => {
    const entry = entryNamed(name);
    return entry && textOfXml(await unpack(file, entry, room));
  };

  const link = /<(?:\w+:)?Relationship\s[^>]*\/officeDocument["'][^>]*>/.exec(
    (await part('_rels/.rels')) ?? '',
  );
  const main = /Target=["']\/?([^"']+)/.exec(link?.[0] ?? '')?.[1] ?? 'word/document.xml';
  if (/^(?:xl|ppt)\//.test(main)) throw refuse('is a spreadsheet or a presentation, not a Word document');
  if (entryNamed(main)) return { main, part };
  if (link) throw damagedWordFile(file);
  const type = (await part('mimetype')) ?? '';
  if (type.includes('epub'))
    throw refuse('is an EPUB, not a Word document. Use the document it was made from');
  if (type.includes('opendocument')) throw refuse(`is an OpenDocument file. In LibreOffice, ${RESAVE}`);
  if (entryNamed('Index/Document.iwa')) throw refuse('is a Pages document. In Pages, export it to Word');
  throw refuse('is a zip archive with no Word document in it. Unpack it and choose the file that you want');
}

function whyNotWord(bytes: Buffer): string {
  const start = bytes.toString('latin1', 0, 1024);
  if (bytes.length === 0) return 'is empty (0 bytes). If it is kept in the cloud, download it first';
  if (start.startsWith('\xd0\xcf\x11\xe0')) {
    const isLocked = bytes.includes(Buffer.from('EncryptedPackage', 'utf16le'));
    return isLocked ? LOCKED : `is in the old Word format (.doc). Open it in Word, ${RESAVE}`;
  }
  if (start.startsWith('{\\rtf')) return `is Rich Text (RTF). Open it in a word processor, ${RESAVE}`;
  if (start.includes('%PDF-')) return 'is a PDF, not a Word document. Use the document it was made from';
  // eslint-disable-next-line no-control-regex
  if (/^(?:\x89PNG|\xff\xd8\xff|GIF8|II\*\x00|MM\x00\*)/.test(start)) {
    return 'is a picture, not a Word document. If it is a scanned page, run it through text recognition (OCR) first';
  }
  return `is not a Word document, or is damaged. If a word processor can open it, ${RESAVE}`;
}

/** Stops as soon as `room` is used up, so that a small file cannot fill the memory. */
async function unpack(file: string, entry: JSZip.JSZipObject, room: { bytes: number }): Promise<Buffer> {
  const bytes = await new Promise<Buffer>((resolve, reject) => {
    const chunks: Buffer[] = [];
    const stream = entry.nodeStream();
    stream.on('error', (error) => reject(damagedWordFile(file, error)));
    stream.on('end', () => resolve(Buffer.concat(chunks)));
    stream.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      room.bytes -= chunk.length;
      if (room.bytes >= 0) return;
      stream.pause();
      reject(
        new LoreloomError('too_large', `${file} holds over 250 MB of text and markup. Split it in Word.`),
      );
    });
  });
  if (checksumOf(bytes) !== storedChecksum(entry)) throw damagedWordFile(file);
  return bytes;
}

/** JSZip checks either no part or every one, pictures too and with no limit on size. */
function storedChecksum(entry: JSZip.JSZipObject): number {
  return (entry as unknown as { _data: { crc32?: number } })._data.crc32 ?? 0;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** CRC-32, signed as JSZip reads it. Node 20 has one only from 20.15. */
function checksumOf(bytes: Buffer): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++)
    crc = (CRC_TABLE[(crc ^ (bytes[at] ?? 0)) & 0xff] ?? 0) ^ (crc >>> 8);
  return ~crc;
}

function textOfXml(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2);
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(bytes);
}
