// Who may touch which file. A story folder may come from a stranger, links and all.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { nameWithin, realPathOf, spellingOnDisk } from '../documents/paths';
import { LoreloomError } from '../errors';
import type { Edit } from '../markdown/edit';
import { governsAgents, isHidden, isMarkdown, roleOf } from './layout';

/** The writer may keep their manuscript or lore elsewhere and link to it. Nothing else leads out of the folder. */
export function checkWriterAccess(root: string, file: string): void {
  if (nameWithin(root, resolve(root, file)) !== file) {
    throw new LoreloomError('forbidden', `${file} is not a file inside the story folder.`);
  }
  const real = realPathOf(join(root, file));
  const target = nameWithin(root, real);
  if (isHidden(file) || (target !== undefined && isHidden(target))) {
    throw new LoreloomError(
      'forbidden',
      `${file} is a hidden file or lies in a hidden folder, so it is left alone.`,
    );
  }
  if (target === undefined && !(roleOf(root, file) && isMarkdown(real))) throw leadsOutside(file);
}

/** Whether the store's word is reason enough to write the file, with nobody having asked. */
export function mayWriteFromStore(root: string, file: string): boolean {
  const target = nameWithin(root, realPathOf(join(root, file)));
  const isPlain = (name: string) =>
    !governsAgents(name) && (isMarkdown(name) || roleOf(root, name) === 'lore');
  return target !== undefined && isPlain(file) && isPlain(target);
}

export function checkWriteFromStore(root: string, file: string): void {
  checkWriterAccess(root, file);
  if (mayWriteFromStore(root, file)) return;
  throw new LoreloomError(
    'forbidden',
    `${file} governs agents or is not one of the story’s own texts, so it was left as it is.`,
  );
}

export function checkAgentRead(root: string, file: string): void {
  if (nameWithin(root, realPathOf(join(root, file))) === undefined) throw leadsOutside(file);
}

export function checkAgentWrite(root: string, file: string): void {
  checkAgentRead(root, file);
  const target = nameWithin(root, realPathOf(join(root, file))) ?? file;
  if (governsAgents(file) || governsAgents(target) || !isMarkdown(target)) {
    throw new LoreloomError('forbidden', `Only the writer may change ${file}.`);
  }
}

/** The story's own name for the existing Markdown file that a caller means. */
export function markdownFile(root: string, given: string | undefined, mayBeNew?: RegExp): string {
  if (given === undefined)
    throw new LoreloomError('invalid', 'Each edit needs a "file", such as "DRAFT.md".');
  const file = spellingOnDisk(root, given);
  checkWriterAccess(root, file);
  if (!isMarkdown(file))
    throw new LoreloomError('forbidden', `${file} is not a Markdown file, so it is left alone.`);
  if (!mayBeNew?.test(file) && !existsSync(join(root, file)))
    throw new LoreloomError('not_found', `There is no file ${file} in this story.`);
  return file;
}

export function editsByFile(
  edits: Edit[],
  nameOf: (given: string | undefined) => string,
): Map<string, Edit[]> {
  const byFile = new Map<string, Edit[]>();
  for (const edit of edits) {
    const file = nameOf(edit.file);
    byFile.set(file, [...(byFile.get(file) ?? []), edit]);
  }
  return byFile;
}

function leadsOutside(file: string): LoreloomError {
  return new LoreloomError(
    'forbidden',
    `${file} is a link to something outside the story folder, where agents may not go. Move it into the folder.`,
  );
}
