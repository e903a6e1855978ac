import { join } from 'node:path';
import type { StoryAccess, StoryFile } from '../../agents/story-access';
import { nameWithin, realPathOf } from '../../documents/paths';
import { governsAgents } from '../layout';

/** The story as its own agents reach it, less the files that govern them and any search that a provider would charge for. */
export function outsideAccess(root: string, story: StoryAccess): StoryAccess {
  const isOpen = ({ file }: { file: string }): boolean =>
    !governsAgents(file) && !governsAgents(nameWithin(root, realPathOf(join(root, file))) ?? file);
  let files: StoryFile[] | undefined;
  return {
    ...story,
    files: () => (files ??= story.files().filter(isOpen)),
    search: async (query) => (await story.search({ ...query, byMeaning: false })).filter(isOpen),
  };
}
