import { applySplices, type Splice } from './splices';

export function toLf(raw: string): string {
  return raw.includes('\r') ? raw.replace(/\r\n?/g, '\n') : raw;
}

/**
 * Applies splices given in the coordinates of `toLf(raw)`. Untouched lines keep their own endings. New lines
 * end like the line they are added to, or like the one before it at the end of a file.
 */
export function spliceKeepingLineEnds(raw: string, splices: readonly Splice[]): string {
  if (!raw.includes('\r')) return applySplices(raw, splices);
  const rawOffset = rawOffsets(raw);
  const endingAt = endings(raw);
  const parts: string[] = [];
  const append = (part: string): void => {
    if (part === '') return;
    // A lone CR that meets an LF would read as one line end. Completing it to CRLF keeps them two.
    if (part.startsWith('\n') && parts.at(-1)?.endsWith('\r')) parts.push('\n');
    parts.push(part);
  };
  let kept = 0;
  for (const { from, to, insert } of splices) {
    const start = rawOffset(from);
    append(raw.slice(kept, start));
    append(insert.includes('\n') ? insert.replaceAll('\n', endingAt(start)) : insert);
    kept = rawOffset(to);
  }
  append(raw.slice(kept));
  return parts.reduce((result, part) => result + part, '');
}

/** Changes a file's LF text by `plan`, and gives back its byte-order mark and line ends. */
export function spliceRaw(source: string, plan: (text: string) => readonly Splice[]): string {
  const raw = source.replace(/^\ufeff+/, '');
  return source.slice(0, source.length - raw.length) + spliceKeepingLineEnds(raw, plan(toLf(raw)));
}

/** Converts ascending LF offsets to raw ones. */
function rawOffsets(raw: string): (offset: number) => number {
  let pairs = 0;
  let next = raw.indexOf('\r\n');
  return (offset) => {
    for (; next >= 0 && next < offset + pairs; next = raw.indexOf('\r\n', next + 2)) pairs++;
    return offset + pairs;
  };
}

/** The ending of the line at each of some ascending raw offsets. */
function endings(raw: string): (offset: number) => string {
  const pattern = /\r\n?|\n/g;
  let ending = '\n';
  let until = -1;
  return (offset) => {
    if (offset <= until) return ending;
    pattern.lastIndex = offset;
    const match = pattern.exec(raw);
    until = match?.index ?? raw.length;
    if (match) return (ending = match[0]);
    const lf = raw.lastIndexOf('\n');
    if (raw.includes('\r', lf + 1)) return (ending = '\r');
    return (ending = raw[lf - 1] === '\r' ? '\r\n' : '\n');
  };
}
