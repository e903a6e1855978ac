// Two people who cannot see each other may give one path to two files. Every writer settles it the same way.
import { likenessOf, resemblance, SAME_FILE } from '../documents/likeness';
import type { Exchange } from './exchange';
import { foldPath } from './protocol';
import { numberedName } from './shared-folder';
import { WITHDRAWN } from './shared-list';

/** Whether they are two versions of one text, which must not both stand in the manuscript. */
export function areAlike(one: string, other: string): boolean {
  return one === other || resemblance(likenessOf(one), likenessOf(other)) >= SAME_FILE;
}

export async function settleCollisions(exchange: Exchange): Promise<void> {
  const { list } = exchange;
  const byPath = new Map<string, string[]>();
  for (const [id, { path }] of list.live())
    byPath.set(foldPath(path), [...(byPath.get(foldPath(path)) ?? []), id]);

  for (const [path, ids] of byPath) {
    if (ids.length < 2 || !exchange.mayList(path)) continue;
    await Promise.all(ids.map((id) => exchange.fetch(id)));
    const isEmpty = (id: string) => Number(list.text(id) === '');
    const [winner, loser] = ids.sort(
      (a, b) => isEmpty(a) - isEmpty(b) || list.claim(a).since - list.claim(b).since,
    ) as [string, string];
    const [kept, entry] = [list.get(winner), list.get(loser)];
    exchange.again();
    if (!kept || !entry || [kept, entry].some((each) => each.deleted || foldPath(each.path) !== path))
      continue;

    if (list.claim(loser).isOwnCopy || isEmpty(loser) || areAlike(list.text(loser), list.text(winner))) {
      await list.markDeleted(loser, entry.path, WITHDRAWN);
    } else {
      const name = numberedName(
        entry.path,
        list.live().map(([, other]) => other.path),
      );
      await list.put(loser, name);
      exchange.tell(`Two files were given the name ${entry.path}. The later one is now ${name}.`);
    }
  }
}
