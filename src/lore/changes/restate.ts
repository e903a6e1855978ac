// Writes one value, and proves by reading the lore again that nothing else has changed.
import { LoreloomError } from '../../errors';
import { checkNoteBounds } from '../../markdown/note-bounds';
import type { Splice } from '../../markdown/splices';
import { applyChecked } from '../../markdown/structure';
import { quoted } from '../../markdown/wording';
import { withoutPrivateNotes } from '../description';
import { mistakesInFrontMatter } from './in-front-matter';
import { unreadable, type Revision } from './revision';
import { isSameKey, joined, type Spellings, type Statement } from './statement';
import { statementsOf, writeUpsOf } from './write-ups';
import { isSheets } from '../lore-files';

type Said = Pick<Statement, 'key' | 'value'>;

/** A value as a reader would see it, whatever its escapes and the spacing of its commas. */
function gist(value: string): string {
  return withoutPrivateNotes(value)
    .replace(/&#(x?)(\w+);/g, (_, hex: string, code: string) =>
      String.fromCharCode(parseInt(code, hex ? 16 : 10)),
    )
    .replaceAll('\\', '')
    .replace(/\s*,[\s,]*/g, ',')
    .replace(/^,|,$/g, '');
}

const summary = (said: readonly Said[]): string =>
  JSON.stringify(
    said
      .map(({ key, value }) => [key.toLowerCase(), gist(value)])
      .filter(([, value]) => value !== '')
      .sort(),
  );

function tried(
  revision: Revision,
  name: string,
  file: string,
  splices: Splice[],
  meant: Said[],
): Revision | undefined {
  const { index } = revision.source(file);
  try {
    const next = revision.with(file, splices);
    if (!isSheets(file)) {
      const changed = applyChecked(index, splices);
      checkNoteBounds(index, changed, splices, []);
      if (mistakesInFrontMatter(changed) > mistakesInFrontMatter(index)) return undefined;
    }
    const reads = summary(statementsOf(next, next.entry(name))) === summary(meant);
    return reads && next.bystander(revision, name) === undefined ? next : undefined;
  } catch (error) {
    if (error instanceof LoreloomError) return undefined;
    throw error;
  }
}

function firstThatReads(revision: Revision, name: string, file: string, spellings: Spellings, meant: Said[]) {
  for (const splices of spellings) {
    const next = tried(revision, name, file, splices, meant);
    if (next) return next;
  }
  return undefined;
}

function othersOf(revision: Revision, name: string, { file, from, key }: Statement): Statement[] {
  return statementsOf(revision, revision.entry(name)).filter(
    (other) => other.file !== file || other.from !== from || !isSameKey(other.key, key),
  );
}

/** Gives a statement of the entry `name`, as it stands in `revision`, another value. */
export function restate(
  revision: Revision,
  name: string,
  statement: Statement,
  value: string | string[],
): Revision {
  if (statement.value === joined(value)) return revision;
  const meant = [...othersOf(revision, name, statement), { key: statement.key, value: joined(value) }];
  const next = firstThatReads(revision, name, statement.file, statement.spellings(value), meant);
  if (next) return next;
  throw unreadable(
    [statement],
    `${quoted(joined(value))} would not be read back as the value of ${quoted(statement.key)}`,
  );
}

/** Adds a field to the first of the entry's write-ups that can hold it. */
export function state(revision: Revision, name: string, key: string, value: string | string[]): Revision {
  const writeUps = writeUpsOf(revision, revision.entry(name));
  const meant = [...writeUps.flatMap(({ statements }) => statements), { key, value: joined(value) }];
  for (const writeUp of writeUps) {
    const next = firstThatReads(revision, name, writeUp.file, writeUp.additions(key, value), meant);
    if (next) return next;
  }
  throw unreadable(
    writeUps.slice(0, 1),
    `${quoted(key)} would not be read back as a field of ${quoted(name)}`,
  );
}
