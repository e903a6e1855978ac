import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { diskError } from '../documents/disk-error';
import { namesIn, pickName, realPathOf } from '../documents/paths';
import { LoreloomError } from '../errors';
import { escapeInline } from '../markdown/escape';
import { BIBLE, DRAFT, isStory, manuscriptOf } from './layout';

/** Gives `dir` the files that a story lacks, and returns their names. It never replaces a file. */
export function createStory(dir: string): string[] {
  const root = realPathOf(resolve(dir));
  const title = escapeInline(basename(root).replace(/\s+/g, ' ').trim()) || 'Untitled';
  const files = new Map<string, string>();
  if (manuscriptOf(root).length === 0) files.set(DRAFT, `# ${title}\n\n## Chapter 1\n\n`);
  if (!pickName(namesIn(root), BIBLE)) files.set(BIBLE, '# Lore\n');
  return writeNew(root, files);
}

/** Copies the sample story from `sampleFolder` into `dir`, which must hold no story of its own. */
export function copySample(dir: string, sampleFolder: string): string[] {
  const root = realPathOf(resolve(dir));
  if (isStory(root) || pickName(namesIn(root), BIBLE)) {
    throw new LoreloomError(
      'invalid',
      `${dir} already holds a story. Choose an empty folder for the sample.`,
    );
  }
  return writeNew(
    root,
    new Map(namesIn(sampleFolder).map((file) => [file, readFileSync(join(sampleFolder, file))])),
  );
}

function writeNew(root: string, files: Map<string, string | Buffer>): string[] {
  for (const [file, content] of files) {
    try {
      mkdirSync(root, { recursive: true });
      writeFileSync(join(root, file), content, { flag: 'wx' });
    } catch (error) {
      throw diskError('save', join(root, file), error);
    }
  }
  return [...files.keys()];
}
