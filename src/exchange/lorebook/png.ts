import { LoreloomError } from '../../errors';

const SIGNATURE = '89504e470d0a1a0a';
/** The later version of a character card first, as SillyTavern reads them; then NovelAI's lorebook. */
const KEYWORDS = ['ccv3', 'chara', 'naidata'];

export const isPng = (bytes: Buffer): boolean => bytes.toString('hex', 0, 8) === SIGNATURE;

/** The JSON that a card or a lorebook keeps in a text chunk of its picture. */
export function dataInPng(file: string, bytes: Buffer): Buffer {
  const texts = new Map<string, string>();
  let isWhole = false;
  for (let at = 8; at + 12 <= bytes.length && !isWhole;) {
    const end = at + 8 + bytes.readUInt32BE(at);
    const type = bytes.toString('latin1', at + 4, at + 8);
    if (type === 'tEXt' && end <= bytes.length) {
      const [keyword = '', text = ''] = bytes.toString('latin1', at + 8, end).split('\0', 2);
      texts.set(keyword.toLowerCase(), text);
    }
    isWhole = type === 'IEND';
    at = end + 4;
  }
  const data = KEYWORDS.map((keyword) => texts.get(keyword)).find(Boolean);
  if (data !== undefined) return Buffer.from(data, 'base64');
  const cause = isWhole
    ? 'is a picture with no character card or lorebook in it. Websites and chat apps often remove that data, so ' +
      'download the original card or its JSON. A scanned page needs text recognition (OCR) first'
    : 'is damaged or was cut short. Copy or download it again';
  throw new LoreloomError('invalid', `${file} ${cause}.`);
}
