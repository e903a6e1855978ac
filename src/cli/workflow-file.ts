import { createReadStream, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { diskError, isMissing } from '../documents/disk-error';
import { decode } from '../documents/encoding';
import { nameWithin, realPathOf } from '../documents/paths';
import { LoreloomError } from '../errors';
import { checkAgentRead } from '../story/access';
import { LARGEST_BYTES, TOO_LARGE } from '../workflows/files/json-text';

/**
 * The workflow that a typed word means: a path from here or from the story, or else a name for the story to find. One in
 * the story's workflows folder is left to the story too, which has its unsaved text.
 */
export async function typedWorkflow(dir: string, typed: string): Promise<{ file: string; text?: string }> {
  const path = [resolve(typed), resolve(dir, typed)].find((each) => isReadable(each, typed));
  if (path === undefined) return { file: typed };
  const root = realPathOf(resolve(dir));
  const inStory = nameWithin(resolve(dir), path) ?? nameWithin(root, path);
  if (inStory !== undefined) checkAgentRead(root, inStory);
  if (inStory !== undefined && /^workflows\/[^/.][^/]*\.json$/i.test(inStory)) return { file: inStory };

  const bytes = await buffer(createReadStream(path, { end: LARGEST_BYTES })).catch((error: unknown) => {
    throw diskError('read', typed, error);
  });
  if (bytes.length > LARGEST_BYTES) throw new LoreloomError('too_large', `${typed}: ${TOO_LARGE}`);
  return { file: inStory ?? path, text: decode(typed, bytes).raw };
}

function isReadable(path: string, typed: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch (error) {
    if (isMissing(error)) return false;
    throw diskError('read', typed, error);
  }
}
