import type { EntryChange, EntryCommands, Previewed } from '../../story/entry/api';
import type { OpenFolder } from '../open-folder';
import type { Review } from './messages';

/** A merge or a split. */
export type Request = EntryCommands['mergeEntries' | 'splitEntry']['input'];

export function send({ story }: OpenFolder, request: Request, how: Previewed): Promise<EntryChange> {
  return 'keep' in request
    ? story.call('mergeEntries', { ...request, ...how })
    : story.call('splitEntry', { ...request, ...how });
}

export async function preview(folder: OpenFolder, request: Request): Promise<Review> {
  const change = await send(folder, request, { preview: true });
  return 'keep' in request ? { kind: 'merge', change, other: request.merge } : { kind: 'split', change };
}
