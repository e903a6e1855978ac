// Whatever a model is shown of the story is read here, which takes out the private notes and all that is withheld.
import { LoreloomError } from '../../errors';
import { visibleWithout } from '../../knowledge/context/blind';
import type { SourceFile } from '../../lore/entry';
import type { VisibleText } from '../../markdown/around-notes';
import { listed, quoted } from '../../markdown/wording';
import type { StoryAccess } from '../story-access';

export interface VisibleFile {
  file: string;
  visible: VisibleText;
}

export function visibleFile(story: StoryAccess, source: SourceFile): VisibleFile {
  return { file: source.file, visible: visibleWithout(source.index, story.withheld(source)) };
}

export async function readVisible(story: StoryAccess, name: string): Promise<VisibleFile> {
  return visibleFile(story, await story.read(name));
}

/** One file that cannot be read does not hide the others; its problem comes back beside them. */
export async function readEach(
  story: StoryAccess,
  names: readonly string[],
): Promise<{ files: VisibleFile[]; problems: string[] }> {
  const files: VisibleFile[] = [];
  const problems: string[] = [];
  for (const name of names) {
    try {
      files.push(await readVisible(story, name));
    } catch (error) {
      if (!(error instanceof LoreloomError)) throw error;
      problems.push(error.message);
    }
  }
  return { files, problems };
}

/** Lines that tell a model which files it is not seeing. */
export function unreadable(problems: readonly string[]): string[] {
  return problems.length === 0 ? [] : [`Not read: ${listed(problems, String)}`];
}

export function manuscriptOf(story: StoryAccess): string[] {
  return story.files().flatMap(({ file, role }) => (role === 'manuscript' ? [file] : []));
}

/** The readable file that a model means, in any letter case or without its folder. No name means a sole manuscript. */
export function readableFile(story: StoryAccess, given: string | undefined): string {
  if (given === undefined) {
    const manuscript = manuscriptOf(story);
    if (manuscript[0] !== undefined && manuscript.length === 1) return manuscript[0];
    throw new LoreloomError('invalid', `Give "file". The manuscript is ${listed(manuscript, String)}.`);
  }
  const names = story.files().map(({ file }) => file);
  if (names.includes(given)) return given;
  const fold = (name: string): string => name.normalize('NFC').toLowerCase();
  const wanted = fold(given.trim().replaceAll('\\', '/').replace(/^\.\//, ''));
  const same = names.filter((name) => fold(name) === wanted);
  const matches = same.length > 0 ? same : names.filter((name) => fold(name).endsWith(`/${wanted}`));
  if (matches[0] !== undefined && matches.length === 1) return matches[0];
  throw matches.length > 1
    ? new LoreloomError(
        'ambiguous',
        `${quoted(given)} could be ${listed(matches, String)}. Give the whole path.`,
      )
    : new LoreloomError(
        'not_found',
        `There is no Markdown file ${quoted(given)} that you may read. The story has ${listed(names, String)}.`,
      );
}
