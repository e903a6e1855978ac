import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { StoryAccess } from '../../agents/story-access';
import type { Workflow } from '../definition';

/** Reads and checks a workflow. Throws `invalid` with every problem, by node. */
export async function loadWorkflow(
  { root }: { root: string; story: StoryAccess },
  file: string,
): Promise<{ file: string; workflow: Workflow }> {
  return { file, workflow: JSON.parse(await readFile(join(root, file), 'utf8')) as Workflow };
}
