// Word's automatic bullets and numbers, which are not in the text.
import { child, childrenNamed, valueOf, type Element } from './xml';

export interface Numbered {
  level: number;
  /** Undefined for a bullet. */
  number?: number;
  /** As Word shows it: "•", "2." or "Chapter II". */
  label: string;
}

const ONES =
  `Zero One Two Three Four Five Six Seven Eight Nine Ten Eleven Twelve Thirteen Fourteen Fifteen Sixteen
  Seventeen Eighteen Nineteen`.split(/\s+/);
const TENS = ['Twenty', 'Thirty', 'Forty', 'Fifty', 'Sixty', 'Seventy', 'Eighty', 'Ninety'];
const ROMAN = Object.entries({ C: 100, XC: 90, L: 50, XL: 40, X: 10, IX: 9, V: 5, IV: 4, I: 1 });

function roman(number: number): string {
  const [letters, value] = ROMAN.find(([, each]) => each <= number) ?? ['', 0];
  return value === 0 ? '' : letters + roman(number - value);
}

function formatted(number: number, format = 'decimal'): string {
  const inCase = (text: string) => (format.startsWith('lower') ? text.toLowerCase() : text);
  if (format === 'none') return '';
  if (format.endsWith('Roman') && number < 400) return inCase(roman(number));
  if (format.endsWith('Letter') && number <= 26) return inCase(String.fromCharCode(64 + number));
  if (format !== 'cardinalText' || number > 99) return String(number);
  const unit = number % 10 === 0 ? '' : `-${ONES[number % 10] ?? ''}`;
  return ONES[number] ?? (TENS[Math.floor(number / 10) - 2] ?? '') + unit;
}

const whole = (value: string | undefined): number | undefined =>
  value !== undefined && /^\d{1,6}$/.test(value) ? Number(value) : undefined;

export class Numbering {
  private readonly lists: Map<string | undefined, Element>;
  private readonly schemes: Map<string | undefined, Element>;
  /** Lists of one scheme count on from each other, unless one restarts. */
  private readonly counters = new Map<Element, number[]>();
  private readonly begun = new Set<string>();

  constructor(part: Element | undefined) {
    this.lists = new Map(childrenNamed(part, 'num').map((each) => [each.attributes.numId, each]));
    this.schemes = new Map(
      childrenNamed(part, 'abstractNum').map((each) => [each.attributes.abstractNumId, each]),
    );
  }

  /** Counts the next paragraph of a list. Undefined if there is no such list. */
  next(id: string, levelValue: string | undefined): Numbered | undefined {
    const list = this.lists.get(id);
    const scheme = this.schemes.get(valueOf(list, 'abstractNumId'));
    if (!list || !scheme) return undefined;
    const level = Math.min(whole(levelValue) ?? 0, 8);
    const atLevel = (parent: Element, name: string, at: number) =>
      childrenNamed(parent, name).find(({ attributes }) => attributes.ilvl === String(at));
    const shape = (at: number) =>
      child(atLevel(list, 'lvlOverride', at), 'lvl') ?? atLevel(scheme, 'lvl', at);
    const pattern = valueOf(shape(level), 'lvlText') ?? '';
    const format = valueOf(shape(level), 'numFmt');

    const counts = this.counters.get(scheme) ?? [];
    const isFirst = !this.begun.has(`${id} ${level}`);
    const restart = isFirst
      ? whole(valueOf(atLevel(list, 'lvlOverride', level), 'startOverride'))
      : undefined;
    const number = restart ?? (counts[level] ?? (whole(valueOf(shape(level), 'start')) ?? 1) - 1) + 1;
    counts.length = level;
    counts[level] = number;
    this.counters.set(scheme, counts);
    this.begun.add(`${id} ${level}`);
    if (format === 'bullet') return { level, label: pattern };
    const label = pattern.replace(/%([1-9])/g, (_, digit: string) =>
      formatted(counts[Number(digit) - 1] ?? 1, valueOf(shape(Number(digit) - 1), 'numFmt')),
    );
    return label.trim() === '' ? undefined : { level, number, label };
  }
}
