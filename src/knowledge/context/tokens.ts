// A count of tokens that errs high for every model, since a budget must hold without knowing the tokenizer.

/** In sixths of a token. */
function weightOf(unit: number): number {
  if (unit === 0x20 || (unit >= 0x61 && unit <= 0x7a)) return 2;
  if (unit < 0x80) return 4;
  if (unit < 0x530 || (unit >= 0x2000 && unit < 0x2070)) return 6;
  return 10;
}

/** A token for three small Latin letters, for one Greek or Cyrillic, and five for three Chinese or Japanese ones. */
export function countTokens(text: string): number {
  let sixths = 0;
  for (let at = 0; at < text.length; at++) sixths += weightOf(text.charCodeAt(at));
  return Math.ceil(sixths / 6);
}

/** How many characters from one end of `text` stay within `tokens`. */
export function lengthWithin(text: string, tokens: number, end: 'start' | 'end' = 'start'): number {
  let [length, sixths] = [0, 0];
  for (; length < text.length; length++) {
    sixths += weightOf(text.charCodeAt(end === 'start' ? length : text.length - 1 - length));
    if (sixths > tokens * 6) break;
  }
  return length;
}

/** The start of `text` within `tokens`, ending with a line, a sentence or a word where one is near, and an ellipsis. */
export function clipTokens(text: string, tokens: number): string {
  if (lengthWithin(text, tokens) === text.length) return text;
  const part = text.slice(0, lengthWithin(text, tokens - 2)).replace(/[\ud800-\udbff]$/, '');
  const sentence = /^[^]*(?:[.!?]["”’]?(?=\s)|[。！？])/.exec(part)?.[0].length ?? 0;
  const end = [part.lastIndexOf('\n'), sentence, part.lastIndexOf(' ')].find((at) => at > part.length * 0.6);
  return `${part.slice(0, end).trimEnd()} …`;
}
