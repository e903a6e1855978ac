export const SINGLE_QUOTES = "'‘’‚‛ʼ";
export const DOUBLE_QUOTES = '"“”„‟';

/** The opening and closing marks a writer uses. */
export interface QuoteStyle {
  double: string;
  single: string;
  apostrophe: string;
}

/** Code, tags, link targets and wiki links, where a quotation mark is syntax or part of a name. */
const LITERAL = /(`+)[^]*?\1|~~~[^]*?~~~|<[a-zA-Z/!][^<>]*>|\]\([^()\n]*\)|\[\[[^\]\n]*\]\]/g;
const ELISION = /^(?:\d\d(?:s|\b)|(?:tis|twas|twere|twill|em|til|cause|bout|n)\b)/i;

export function straighten(text: string): string {
  return text.replace(/[‘’‚‛ʼ]/g, "'").replace(/[“”„‟]/g, '"');
}

/** The style of the nearest sample that shows one. Samples come nearest first. */
export function quoteStyleOf(samples: readonly string[]): QuoteStyle | undefined {
  const prose = samples.map((sample) => sample.replace(LITERAL, ''));
  const nearest = prose.findIndex((sample) => /["“”„'‘’‚]/.test(sample));
  const sample = prose[nearest];
  if (sample === undefined) return undefined;
  const curls = (curly: RegExp, straight: RegExp): boolean | undefined => {
    const balance = (sample.match(curly)?.length ?? 0) - (sample.match(straight)?.length ?? 0);
    return balance === 0 && !curly.test(sample) ? undefined : balance >= 0;
  };
  const doubles = curls(/[“”„]/g, /"/g);
  const singles = curls(/[‘’‚]/g, /'/g);
  const opener = prose.slice(nearest).find((text) => /[“”„]/.test(text)) ?? '';
  const low = opener.includes('„');
  const curlySingles = singles ?? doubles;
  const lowPair = opener.includes('”') && !opener.includes('“') ? '„”' : '„“';
  return {
    double: (doubles ?? singles) ? (low ? lowPair : '“”') : '""',
    single: curlySingles ? (low ? '‚‘' : '‘’') : "''",
    apostrophe: curlySingles ? '’' : "'",
  };
}

/** `text` with its quotation marks in `style`, at the same length. `before` and `after` will surround it. */
export function restyleQuotes(text: string, style: QuoteStyle, before: string, after: string): string {
  const whole = before + text + after;
  const masked = whole.replace(LITERAL, (literal) => 'x'.repeat(literal.length));
  return text.replace(/["“”„'‘’‚]/g, (mark, offset: number) => {
    const at = before.length + offset;
    if (masked[at] !== mark || whole[at - 1] === '\\') return mark;
    const double = DOUBLE_QUOTES.includes(mark);
    const pair = double ? style.double : style.single;
    if (/["']/.test(pair)) return pair.charAt(0);
    if (mark !== '"' && mark !== "'") return mark;
    const left = whole.slice(Math.max(0, at - 8), at).replace(/[*_~]+$/, '');
    const right = whole.slice(at + 1, at + 9);
    const opens =
      /(?:^|[\s([{])["'“‘„]?$/.test(left) || (/[-–—:>]$/.test(left) && /^[*_]*[\p{L}\p{N}]/u.test(right));
    if (!double && (opens ? ELISION.test(right) : /^\p{L}/u.test(right))) return style.apostrophe;
    return pair.charAt(opens ? 0 : 1);
  });
}
