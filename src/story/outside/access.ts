import { join } from 'node:path';
import type { StoryAccess, StoryFile } from '../../agents/story-access';
import { nameWithin, realPathOf } from '../../documents/paths';
import { isSheets } from '../../lore/lore-files';
import { governsAgents } from '../layout';

/** The search index reads CHARACTERS.json as it is written, and so misses a note whose marks are JSON escapes. */
async function hidesEscapedNotes(story: StoryAccess): Promise<boolean> {
  const sheets = await story.readOptional('CHARACTERS.json');
  return /\\u00(?:25|3c|21|2d)/i.test(sheets?.index.text ?? '');
}

/** The story as its own agents reach it, less the files that govern them and any search that a provider would charge for. */
export function outsideAccess(root: string, story: StoryAccess): StoryAccess {
  const isOpen = ({ file }: { file: string }): boolean =>
    !governsAgents(file) && !governsAgents(nameWithin(root, realPathOf(join(root, file))) ?? file);
  let files: StoryFile[] | undefined;
  return {
    ...story,
    files: () => (files ??= story.files().filter(isOpen)),
    async search(query) {
      const hits = (await story.search({ ...query, byMeaning: false })).filter(isOpen);
      const others = hits.filter(({ file, kind }) => kind !== 'lore' || !isSheets(file));
      return others.length < hits.length && (await hidesEscapedNotes(story)) ? others : hits;
    },
  };
}
