// JSON as models write it. Only slips with one possible reading are forgiven, and nothing missing is ever supplied.
import { matchFrom } from '../../markdown/lines';

export interface LooseJson {
  /** As much as was read. */
  value: unknown;
  /** Absent if the text held one whole value. `at` is the offset at which reading stopped. */
  fault?: { kind: 'cut' | 'malformed'; at: number };
  /** The key whose string, list or object was still open when reading stopped, for each object that was. */
  open: Map<unknown, string | undefined>;
}

const MOST_NESTED = 64;
const SPACE = /\s*/y;
const FENCE = /```[a-z]*/iy;
const BARE_KEY = /[A-Za-z_]\w*/y;
/** After a string, `", word: "` may be prose with unescaped quotation marks, so only a tool's own field will do. */
const BARE_FIELD =
  /(?:op|file|section|find|with|markdown|to|after|key|value|cells|done|quote|edits|reason|fromLine|toLine|skip|query|name|question|choices)\b/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?/iy;
const WORD = /true|false|null|True|False|None/y;
const PLAIN = { '"': /[^"\\]*/y, "'": /[^'\\]*/y };
const UNFINISHED = /(?:[\w.+-]*|`{1,2})$/y;
const ESCAPES: Partial<Record<string, string>> = {
  n: '\n',
  r: '\r',
  t: '\t',
  b: '\b',
  f: '\f',
  '/': '/',
  '\\': '\\',
  '"': '"',
  "'": "'",
};

/** Forgives a code fence, trailing commas, single quotes, bare keys, raw line breaks and Python's constants. */
export function readLooseJson(text: string): LooseJson {
  return new Reader(text).read();
}

class Reader {
  private at = 0;
  private fault: LooseJson['fault'];
  private readonly open: LooseJson['open'] = new Map();

  constructor(private readonly text: string) {}

  read(): LooseJson {
    const fenced = this.take(FENCE) !== undefined;
    const value = this.value(0);
    if (fenced) this.expect('```');
    this.take(SPACE);
    if (this.at < this.text.length) this.fault ??= { kind: 'malformed', at: this.at };
    return { value, fault: this.fault, open: this.open };
  }

  private failed(): boolean {
    return this.fault !== undefined;
  }

  private fail(): void {
    this.fault ??= { kind: matchFrom(UNFINISHED, this.text, this.at) ? 'cut' : 'malformed', at: this.at };
  }

  /** Passes white space, then the token if it is next. */
  private take(token: RegExp | string): string | undefined {
    if (this.failed()) return undefined;
    this.at += matchFrom(SPACE, this.text, this.at)?.[0].length ?? 0;
    const literal = typeof token === 'string' && this.text.startsWith(token, this.at) ? token : undefined;
    const found = typeof token === 'string' ? literal : matchFrom(token, this.text, this.at)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private expect(token: string): void {
    if (!this.take(token)) this.fail();
  }

  private value(depth: number): unknown {
    if (depth > MOST_NESTED) this.fault ??= { kind: 'malformed', at: this.at };
    if (this.take('{')) return this.object(depth);
    if (this.take('[')) return this.list(depth);
    const string = this.string();
    if (string !== undefined) return string;
    const word = this.take(WORD)?.toLowerCase();
    if (word !== undefined) return word.startsWith('n') ? null : word === 'true';
    const number = this.take(NUMBER);
    if (number !== undefined) return Number(number);
    this.fail();
    return undefined;
  }

  /** Reads items with commas between them, up to `closer`. */
  private items(closer: string, item: () => void): void {
    while (!this.failed() && !this.take(closer)) {
      item();
      if (this.take(closer)) return;
      this.expect(',');
    }
  }

  private list(depth: number): unknown[] {
    const list: unknown[] = [];
    this.items(']', () => {
      const item = this.value(depth + 1);
      if (item !== undefined) list.push(item);
    });
    return list;
  }

  private object(depth: number): Record<string, unknown> {
    const pairs = new Map<string, unknown>();
    let openKey: string | undefined;
    let followsString = false;
    this.items('}', () => {
      const key = this.string() ?? this.take(followsString ? BARE_FIELD : BARE_KEY);
      if (key === undefined) this.fail();
      this.expect(':');
      if (key === undefined || this.failed()) return;
      const at = this.at;
      const value = this.value(depth + 1);
      if (this.failed()) openKey = key;
      // Of two values for one key, either may be the one that was meant.
      else if (pairs.has(key) && pairs.get(key) !== value) this.fault = { kind: 'malformed', at };
      if (value !== undefined) pairs.set(key, value);
      followsString = typeof value === 'string';
    });
    const object = Object.fromEntries(pairs);
    if (this.failed()) this.open.set(object, openKey);
    return object;
  }

  private string(): string | undefined {
    const quote = this.take(/["']/y);
    if (quote !== '"' && quote !== "'") return undefined;
    let string = '';
    for (;;) {
      const plain = matchFrom(PLAIN[quote], this.text, this.at)?.[0] ?? '';
      string += plain;
      this.at += plain.length;
      if (this.text[this.at] === quote) break;
      const escape = this.text.slice(this.at, this.at + 6);
      if (/^(?:\\(?:u[\da-f]{0,3})?)?$/i.test(escape)) {
        this.fault = { kind: 'cut', at: this.text.length };
        return string;
      }
      const isCode = /^\\u[\da-f]{4}/i.test(escape);
      // An escape that JSON lacks is Markdown's, such as `\*`, and keeps its backslash.
      string += isCode
        ? String.fromCharCode(parseInt(escape.slice(2), 16))
        : (ESCAPES[escape.charAt(1)] ?? escape.slice(0, 2));
      this.at += isCode ? 6 : 2;
    }
    this.at++;
    return string;
  }
}
