// A story's workflow files and the shipped ones, and which of them a writer means.
import { statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { nameWithin, namesIn, pickName, realPathOf } from '../../documents/paths';
import { LoreloomError } from '../../errors';
import { listed, quoted } from '../../markdown/wording';
import type { WorkflowFolder } from './folder';
import { LARGEST_BYTES, parseJson, TOO_LARGE, valueOf } from './json-text';
import { valueAt } from './shape';
import { shippedTexts } from './shipped';

export interface Source {
  file: string;
  isShipped: boolean;
  /** The live text. Throws for a file that cannot be read. */
  read(): Promise<string>;
}

const FOLDER = 'workflows';

const folded = (name: string): string => name.trim().normalize('NFC').toLowerCase();
export const stemOf = (file: string): string => posix.basename(file).replace(/\.json$/i, '');

/** The story's own, then the shipped ones that none of those replaces. */
export function sourcesOf(folder: WorkflowFolder): Source[] {
  const own = pickName(namesIn(folder.root), FOLDER) ?? FOLDER;
  const real = realPathOf(join(folder.root, own));
  // A folder that leads outside is not even listed. Asking for a file in it tells the writer why.
  const names = (nameWithin(folder.root, real) === undefined ? [] : namesIn(real)).filter(
    (name) => /\.json$/i.test(name) && !/^(?:\.|~\$)/.test(name),
  );
  return [
    ...names.map((name) => ownSource(folder, `${own}/${name}`)),
    ...shippedTexts()
      .filter(({ name }) => pickName(names, name) === undefined)
      .map(({ name, text }) => ({
        file: `${own}/${name}`,
        isShipped: true,
        read: () => Promise.resolve(text),
      })),
  ];
}

function ownSource({ root, story }: WorkflowFolder, file: string): Source {
  async function read(): Promise<string> {
    const real = realPathOf(join(root, file));
    const stats =
      nameWithin(root, real) === undefined ? undefined : statSync(real, { throwIfNoEntry: false });
    if (stats && !stats.isFile()) throw new LoreloomError('invalid', `${file} is not a file. Rename it.`);
    if (stats && stats.size > LARGEST_BYTES) throw new LoreloomError('too_large', `${file}: ${TOO_LARGE}`);
    const source = await story.readOptional(file);
    if (!source) throw new LoreloomError('not_found', `There is no file ${file} in this story.`);
    return source.index.text;
  }
  return { file, isShipped: false, read };
}

/** `given` is a path in the story, a file's name with or without its ending, or a workflow's name. */
export async function findSource(folder: WorkflowFolder, given: string): Promise<Source> {
  const sources = sourcesOf(folder);
  const path = posix.normalize(given.trim().replaceAll('\\', '/'));
  const wanted = folded(path).replace(/^workflows\//, '');
  const byFile = sources.filter(({ file }) =>
    [wanted, `${wanted}.json`].includes(folded(posix.basename(file))),
  );
  const exact = byFile.find(({ file }) => file === path) ?? byFile[0];
  if (exact) return exact;

  const names = await Promise.all(sources.map(nameIn));
  const named = sources.filter((_, at) => folded(names[at] ?? '') === folded(given));
  const [first, second] = named;
  if (first && (!second || second.isShipped)) return first;
  if (first) {
    const files = listed(named, ({ file }) => file);
    throw new LoreloomError('ambiguous', `${files} are each called ${quoted(given)}. Give the file’s name.`);
  }
  if (/^workflows\/.+\.json$/i.test(path) && (await folder.story.readOptional(path)))
    return ownSource(folder, path);
  throw new LoreloomError(
    'not_found',
    `There is no workflow ${quoted(given)}. Choose from ${listed(sources, ({ file }) => stemOf(file))}, ` +
      'or add a file to the story’s workflows folder.',
  );
}

async function nameIn(source: Source): Promise<string | undefined> {
  try {
    const json = parseJson(await source.read());
    const name = 'root' in json ? valueAt(valueOf(json.root), ['name']) : undefined;
    return typeof name === 'string' ? name : undefined;
  } catch (error) {
    if (error instanceof LoreloomError) return undefined;
    throw error;
  }
}
