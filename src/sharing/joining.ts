// The writer's own copy may hold the shared text under other names. Sharing those files would double it.
import { areAlike } from './collisions';
import type { Exchange } from './exchange';
import { fingerprintOf } from './own-side';
import { foldPath } from './protocol';

const LINES_SAMPLED = 20;
const TELLING_LENGTH = 40;

/** Gives each file that has been renamed since the copy was made, here or there, its shared name. */
export async function matchOwnCopy(exchange: Exchange): Promise<void> {
  const { own, list } = exchange;
  const { folder, host } = own;
  const listed = new Set(list.live().map(([, { path }]) => foldPath(path)));
  const strays = folder.files.filter(
    (file) => folder.idOf(file) === undefined && !listed.has(foldPath(file)) && !own.governs(file),
  );
  for (const file of strays) {
    await exchange.attempt(`matching ${file}`, async () => {
      const { text } = await host.documents.open(file);
      const twin = list.live().find(([id, { path }]) => {
        const isVacant = !folder.held.has(id) && !own.governs(path) && folder.occupantOf(path) === undefined;
        return isVacant && text !== '' && areAlike(text, list.text(id));
      });
      if (!twin) return;
      const name = folder.nameFor(twin[1].path);
      await host.documents.shared.rename(file, name);
      exchange.tell(`${file} is now ${name}, as it is called in the shared story.`);
    });
  }
}

/** While joining, keeps a file as a copy if the co-writers deleted it, or have most of its text in other files. */
export async function setAsideIfRepeated(exchange: Exchange, file: string): Promise<boolean> {
  const { own, list } = exchange;
  if (!own.membership.member?.isJoining || own.governs(file) || list.entries().length === 0) return false;
  const deleted = list
    .entries()
    .filter(([, entry]) => entry.deleted && foldPath(entry.path) === foldPath(file));
  await Promise.all(deleted.map(([id]) => exchange.fetch(id)));
  const { text, isUnsaved } = await own.host.documents.open(file);
  const wasDeleted = deleted.some(([id]) => list.seen(id) === fingerprintOf(text));
  if (text === '' || isUnsaved || !(wasDeleted || standsElsewhere(exchange, text))) return false;

  const why = wasDeleted
    ? `A co-writer deleted ${file}.`
    : `${file} was set aside, because the shared story has most of its text in other files.`;
  own.kept.keep('deleted', file, text, why);
  await own.host.documents.shared.remove(file, text);
  return true;
}

function standsElsewhere({ list }: Exchange, text: string): boolean {
  const lines = text.split('\n').filter((line) => line.length >= TELLING_LENGTH);
  const step = Math.ceil(lines.length / LINES_SAMPLED);
  const sample = lines.filter((_, at) => at % step === 0);
  const shared = list.live().map(([id]) => list.text(id));
  return sample.filter((line) => shared.some((other) => other.includes(line))).length > sample.length / 2;
}
