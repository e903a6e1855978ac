import { readLooseJson } from '../agents/tools/loose-json';
import { quoted } from '../markdown/wording';
import { refuse } from './limits';

/** What may stand between two messages. Models also wrap their lines in a list or a code fence. */
const BETWEEN = /(?:[\s,[\]]|```[a-z]*)*/y;

/** Cuts text into its top-level objects, each of which may span lines. `rest` is what follows the last whole one. */
export function splitLines(text: string): { lines: string[]; rest: string } {
  const lines: string[] = [];
  for (let from = 0; ;) {
    BETWEEN.lastIndex = from;
    from += BETWEEN.exec(text)?.[0].length ?? 0;
    const end = text[from] === '{' ? endOfObject(text, from) : undefined;
    if (end === undefined) return { lines, rest: text.slice(from) };
    lines.push(text.slice(from, end));
    from = end;
  }
}

function endOfObject(text: string, from: number): number | undefined {
  let depth = 0;
  let isInString = false;
  for (let at = from; at < text.length; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += character === '\\' ? 1 : 0;
    else if (character === '{') depth++;
    else if (character === '}' && --depth === 0) return at + 1;
  }
  return undefined;
}

/** Throws unless the text is whole objects and nothing else. */
export function readLines(text: string): unknown[] {
  const { lines, rest } = splitLines(text);
  return (rest === '' ? lines : [...lines, rest]).map((line, position) => {
    const { value, fault } = readLooseJson(line);
    if (!fault) return value;
    if (fault.kind === 'cut')
      refuse(`Line ${position + 1} stops before its end. Close every brace and bracket.`);
    const near = line.slice(Math.max(0, fault.at - 30), fault.at + 25).toWellFormed();
    return refuse(`Line ${position + 1} is not valid JSON at ${quoted(near)}.`);
  });
}

/** The whole lines of a text that is still being written, then the whole components or entries of its last. */
export function readLinesSoFar(text: string): unknown[] {
  const { lines, rest } = splitLines(text);
  const whole = lines.map((line) => readLooseJson(line).value);
  const { value, open } = readLooseJson(rest);
  const [body] = Object.values(value ?? {}) as ({ components?: unknown; contents?: unknown } | null)[];
  const items = body?.components ?? body?.contents;
  if (!Array.isArray(items)) return whole;
  if (open.has(items.at(-1))) items.pop();
  return items.length > 0 ? [...whole, value] : whole;
}
