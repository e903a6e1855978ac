import iconv from 'iconv-lite';

const crlf = (text) => text.replaceAll('\n', '\r\n');

function mixed(text) {
  let line = 0;
  return text.replaceAll('\n', () => (line++ % 3 === 0 ? '\r\n' : '\n'));
}

/** Ways in which people's programs save a text that has LF line ends. */
export const SAVED_AS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with BOM': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => iconv.encode(crlf(text), 'utf16le', { addBOM: true }),
  'UTF-16BE': (text) => iconv.encode(text, 'utf16be', { addBOM: true }),
  'UTF-16LE without BOM': (text) => iconv.encode(text, 'utf16le'),
  'UTF-32LE': (text) => iconv.encode(text, 'utf32le', { addBOM: true }),
  'Windows-1252': (text) => iconv.encode(crlf(text), 'windows1252'),
  CRLF: (text) => Buffer.from(crlf(text)),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'mixed line ends': (text) => Buffer.from(mixed(text)),
};
