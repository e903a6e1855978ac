import { foldName } from '../../markdown/sections';
import type { Entry } from '../entry';
import { linksIn } from '../links';
import { fileStem, nameKey } from '../names';
import type { Revision } from './revision';
import { writeUpsOf } from './write-ups';
import { isBible, isSheets } from '../lore-files';

/** Links such as `[[LORE#Lizzy]]` name a heading that a merge removes. They lead to `into`, and read as before. */
export function keepHeadingLinks(revision: Revision, gone: Entry, into: string): Revision {
  const bible = revision.bible.file;
  if (!gone.places.some(({ file }) => isBible(file))) return revision;
  const hasHeading = writeUpsOf(revision, revision.entry(into)).some(({ kind }) => kind === 'section');
  const files = [...revision.book.manuscript, ...revision.book.lore].filter(({ file }) => !isSheets(file));
  return files.reduce((current, { file }) => {
    const { index } = current.source(file);
    if (!index.text.includes('[[')) return current;
    const splices = linksIn(index).flatMap(({ from, to, target, heading, label, isEmbed }) => {
      const isToBible =
        target === '' ? file === bible : foldName(fileStem(target)) === foldName(fileStem(bible));
      if (!isToBible || heading === undefined || nameKey(heading) !== nameKey(gone.name)) return [];
      const bar = /^\s*\|/.test(index.text.slice(index.text.lastIndexOf('\n', from) + 1, from)) ? '\\|' : '|';
      const destination = hasHeading ? `${target}#${into}` : into;
      return { from, to, insert: `${isEmbed ? '!' : ''}[[${destination}${bar}${label ?? heading}]]` };
    });
    return current.with(file, splices);
  }, revision);
}
