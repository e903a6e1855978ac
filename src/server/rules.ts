// What each role may do to a document, judged by an update's effect.
import * as Y from 'yjs';
import { LoreloomError } from '../errors';
import { readRecord } from '../review/record-schema';
import { FileEntry, filesOf, foldPath, isFileId, pathProblem, type Role } from '../sharing/protocol';
import { governsAgents } from '../story/layout';
import { damagedError, type Effect, type Struct } from './trial';

/** The maps of a file in which a suggester may have keys. */
const SUGGESTERS_MAPS = ['suggestions', 'receipts'];

const forbidden = (message: string) => new LoreloomError('forbidden', message);

export function judgeList(effect: Effect, role: Role, maxFiles: number): void {
  if (isEmpty(effect)) return;
  if (role === 'read' || role === 'suggest') {
    throw forbidden('Your invitation does not let you add, rename or delete files. Ask the owner.');
  }
  for (const struct of effect.added) checkSound(effect.doc, struct);
  const files = filesOf(effect.doc);
  const touched = [...effect.added, ...effect.deleted].filter(isItem).filter((item) => item.parent === files);
  for (const item of touched) {
    const id = item.parentSub;
    if (id === null || !isFileId(id) || !files.has(id)) throw damagedError();
    // It was overruled on arrival, and nobody will see it.
    if (item.deleted && effect.isNew(item)) continue;
    const entry = FileEntry.safeParse(valueOf(item)).data;
    if (!entry) throw damagedError();
    const problem = item.deleted ? undefined : pathProblem(entry.path);
    if (problem) throw forbidden(`${shown(entry.path)} cannot be shared, because ${problem}. Rename it.`);
    checkGoverning(entry.path, role);
  }
  if (touched.length > 0 && files.size > maxFiles) {
    throw forbidden(`A shared story can have at most ${maxFiles} files, deleted ones included.`);
  }
}

/** `path` is undefined until the file is listed. `own` holds the Yjs clients of a suggester. */
export function judgeFile(effect: Effect, role: Role, path: string | undefined, own: Set<number>): void {
  if (isEmpty(effect)) return;
  const file = path ?? 'this file';
  if (role === 'read') throw forbidden(`Your invitation lets you read ${file}, but not change it.`);
  if (path !== undefined) checkGoverning(path, role);
  if (role === 'suggest') {
    const isAllowed =
      path !== undefined &&
      effect.added.every(({ id }) => own.has(id.client)) &&
      [...effect.added, ...effect.deleted].every((struct) => isOwnKey(struct, effect, own));
    if (!isAllowed) {
      throw forbidden(`In ${file}, your invitation lets you only make and withdraw your own suggestions.`);
    }
  }
  for (const struct of effect.added) {
    checkSound(effect.doc, struct);
    if (isItem(struct) && !fitsFile(struct, effect.doc)) throw damagedError();
  }
}

function checkGoverning(path: string, role: Role): void {
  if (role === 'owner' || !governsAgents(foldPath(path))) return;
  throw forbidden(`${path} governs agents, so only the owner of the story can change it.`);
}

/** A key belongs to whoever had written under it before this update; an unused one is free. */
function isOwnKey(struct: Struct, { doc, isNew }: Effect, own: Set<number>): boolean {
  if (!isItem(struct) || struct.parentSub === null) return false;
  const map = SUGGESTERS_MAPS.map((name) => doc.share.get(name)).find((type) => type === struct.parent);
  if (!map) return false;
  let isUsed = false;
  for (let item = map._map.get(struct.parentSub) ?? null; item; item = item.left) {
    if (isNew(item)) continue;
    if (own.has(item.id.client)) return true;
    isUsed = true;
  }
  return !isUsed;
}

/** Naming a neighbour splits it, so a neighbour in another place would be a way to alter that place. */
function checkSound(doc: Y.Doc, struct: Struct): void {
  if (!isItem(struct)) return;
  if (struct.content instanceof Y.ContentDoc) throw damagedError();
  for (const id of [struct.origin, struct.rightOrigin]) {
    const neighbour = id && Y.getItem(doc.store, id);
    if (neighbour && (neighbour.parent !== struct.parent || neighbour.parentSub !== struct.parentSub)) {
      throw damagedError();
    }
  }
}

/** Whether clients can use the item as what its place says it is. */
function fitsFile(item: Y.Item, { share }: Y.Doc): boolean {
  const { parent, parentSub, content } = item;
  if (content instanceof Y.ContentDeleted) return true;
  if (parent === share.get('text')) return parentSub === null && content instanceof Y.ContentString;
  if (parent !== share.get('suggestions')) return true;
  return item.deleted || (parentSub !== null && readRecord(parentSub, valueOf(item)) !== undefined);
}

const isEmpty = ({ added, deleted }: Effect) => added.length === 0 && deleted.length === 0;

const isItem = (struct: Struct) => struct instanceof Y.Item;

/** Cloned, since a `__proto__` key gives a value fields that clients would not be sent. */
const valueOf = ({ content }: Y.Item): unknown =>
  content instanceof Y.ContentAny ? structuredClone(content.arr.at(-1)) : undefined;

const shown = (path: string) => JSON.stringify(path.slice(0, 80));
