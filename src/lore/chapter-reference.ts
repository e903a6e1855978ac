// Which chapter a writer means by "Chapter 9", "ch. IX", "nine" or "The Drowned Bell".

const UNITS =
  'one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen'.split(
    ' ',
  );
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const ROMAN: Record<string, number> = { i: 1, v: 5, x: 10, l: 50, c: 100 };
const ROMAN_NUMERAL = /^(?=.)c{0,3}(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})$/;
const HAN_DIGITS = '零一二三四五六七八九';
const CHAPTER_WORD = /^(?:chapter|chap|ch|chapitre|kapitel|cap[ií]tulo|capitolo|глава)$/;

function hanNumber(numeral: string): number {
  let [total, digit] = [0, 0];
  for (const character of numeral.replaceAll('〇', '零')) {
    const scale = { 十: 10, 百: 100 }[character];
    if (scale === undefined) digit = digit * 10 + HAN_DIGITS.indexOf(character);
    else [total, digit] = [total + (digit || 1) * scale, 0];
  }
  return total + digit;
}

function numberOf(word: string): number | undefined {
  if (/^\d+$/.test(word)) return Number(word);
  if (UNITS.includes(word)) return UNITS.indexOf(word) + 1;
  if (TENS.includes(word)) return (TENS.indexOf(word) + 2) * 10;
  if (/^[零〇一二三四五六七八九十百]+$/.test(word)) return hanNumber(word);
  if (!ROMAN_NUMERAL.test(word)) return undefined;
  const values = Array.from(word, (letter) => ROMAN[letter] ?? 0);
  return values.reduce((sum, value, at) => sum + (value < (values[at + 1] ?? 0) ? -value : value), 0);
}

/** What all spellings of one reference share: "Book One, Ch. IX" gives "book 1 9". */
export function referenceKey(reference: string): string {
  const words =
    reference
      .normalize('NFKC')
      .toLowerCase()
      .replace(/第(.{1,8}?)[回章話话]/, ' $1 ')
      .match(/\p{L}[\p{L}\p{M}]*|\d+/gu) ?? [];
  const parts: (string | number)[] = [];
  words.forEach((word, at) => {
    const number = numberOf(word);
    const isUnitOfTens = TENS.includes(words[at - 1] ?? '') && UNITS.slice(0, 9).includes(word);
    if (isUnitOfTens) parts.push(Number(parts.pop()) + (number ?? 0));
    else if (!CHAPTER_WORD.test(word)) parts.push(number ?? word);
  });
  return parts.join(' ');
}

/** The keys by which a chapter may be named, the surest first. */
export function keysOfChapter({ label, title }: { label: string; title: string }): string[] {
  const whole = referenceKey(title);
  const [, number = '', name = ''] = /^(\d+) (.+)/.exec(whole) ?? [];
  return [referenceKey(label), whole, number, name];
}
