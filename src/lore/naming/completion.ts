// What could finish the name or link that is being typed. Offsets count from the start of the line.
import type { Range } from '../../markdown/splices';
import { isBible } from '../lore-files';
import { fileStem, nameKey } from '../names';
import type { Directory, Known } from './directory';

export interface Completion<Subject> extends Range {
  label: string;
  insert: string;
  /** What it names. */
  entry?: Subject;
  file?: string;
}

const fold = (words: string): string =>
  words
    .normalize('NFD')
    .replace(/(?<=\p{sc=Latin})\p{M}+/gu, '')
    .replace(/’/g, "'")
    .toLowerCase();

const formsIn = <Subject extends Known>({ entries }: Directory<Subject>) =>
  entries.flatMap((entry) => [entry.name, ...entry.aliases].map((label) => ({ entry, label })));

export const isInLink = (before: string): boolean => /(?<!\\)\[\[[^[\]|#]{0,60}$/.test(before);

/** Every entry and file, for a cursor that `isInLink`. The link is closed once, whether or not it was already. */
export function linkCompletions<Subject extends Known>(
  directory: Directory<Subject>,
  line: string,
  cursor: number,
): Completion<Subject>[] {
  const from = line.lastIndexOf('[[', cursor - 2) + 2;
  const [, rest = '', more] =
    /^([^[\]|#\\]{0,60}(?:\]\]|(?=(\\?\||#)[^[\]]*\]\]))|\](?!\]))/.exec(line.slice(cursor)) ?? [];
  const range = { from, to: cursor + rest.length };
  const bar = line.trimStart().startsWith('|') ? '\\|' : '|';
  const link = (target: string, label: string): string =>
    more === undefined ? `${target}${label === target ? '' : bar + label}]]` : target;
  const names = formsIn(directory).map(({ entry, label }) => ({
    ...range,
    label,
    entry,
    insert: link(entry.name, label),
  }));
  const described = new Set(directory.entries.flatMap(({ places }) => places.map(({ file }) => file)));
  const files = directory.files
    .filter((file) => !described.has(file) || isBible(file))
    .map((file) => {
      const stem = fileStem(file);
      const isPlain =
        directory.fileNamed(stem, '') === file &&
        !directory.named(stem).some(({ name }) => nameKey(name) === nameKey(stem));
      const label = isPlain ? stem : file.replace(/\.[^.]+$/, '');
      return { ...range, label, file, insert: link(label, label) };
    });
  return [...names, ...files];
}

/** The names that start with the word before the cursor, or with the last few words. With no word, all of them. */
export function nameCompletions<Subject extends Known>(
  directory: Directory<Subject>,
  line: string,
  cursor: number,
): Completion<Subject>[] {
  const base = Math.max(0, cursor - 80);
  const before = line.slice(base, cursor);
  const starts = Array.from(
    before.matchAll(
      /(?<![\p{L}\p{M}\p{N}])[\p{L}\p{N}]|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/gu,
    ),
    ({ index }) => ({ from: base + index, typed: fold(before.slice(index)) }),
  );
  const word = /[\p{L}\p{M}\p{N}]$/u.test(before) ? starts.at(-1) : { from: cursor, typed: '' };
  const seen = new Set<string>();
  return formsIn(directory).flatMap(({ entry, label }) => {
    const folded = fold(label);
    const typed = starts.find((start) => folded.startsWith(start.typed));
    const start = typed ?? (word && ` ${folded}`.includes(` ${word.typed}`) ? word : undefined);
    if (!start || seen.has(label)) return [];
    seen.add(label);
    // "The Warden" is "the Warden" in the middle of a sentence, if that is how the writer began it.
    const article =
      typed && /^the /i.test(label) ? /^the(?= |$)/i.exec(line.slice(start.from, cursor))?.[0] : undefined;
    return { from: start.from, to: cursor, label, entry, insert: article ? article + label.slice(3) : label };
  });
}
