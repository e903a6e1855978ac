// An Obsidian vault as a story: which of its notes are the manuscript, and which are neither that nor lore.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { parse as parseJson } from 'jsonc-parser';
import { parseDocument, visit } from 'yaml';
import { diskError, isMissing } from '../documents/disk-error';
import { decode } from '../documents/encoding';
import { namesIn, pickName } from '../documents/paths';
import { inNaturalOrder, isMarkdown } from './file-names';

const SETTINGS = '.obsidian';
export const CONFIG = 'CONFIG.md';
/** No settings file or project index is longer. */
const LARGEST = 1_000_000;

const MANUSCRIPT = /^(?:[^/]+\/)?(?:\d+[ ._-]*)?(?:manuscript|chapters|scenes)(?=\/)|^manuscript\.md$/i;
/** Folders whose chapters are not the book in hand. */
const SET_ASIDE = /^[\d ._-]*(?:templates?|archived?|archives|backups?|old|trash)\//i;
const PROJECT_INDEX = /(?:^|\/|\()index\)?\.md$/i;
const NEVER_LORE =
  /(?:^|\/)(?:[\d ._-]*templates?\/|\d{4}-\d\d-\d\d[^/]*$)|\.excalidraw\.md$|^(?:readme|license)\.md$/i;

export interface Vault {
  /** Every note, in natural order. */
  notes: string[];
  /** In reading order. Empty when DRAFT.md and chapters/ are the manuscript, or there is none. */
  manuscript: string[];
  /** Why the manuscript that CONFIG.md names cannot be used. */
  problem?: string;
  /** These also hold for a note that does not exist yet. */
  isManuscript(file: string): boolean;
  /** It is a template, a daily note or the like, and so no lore. */
  isLeftOut(file: string): boolean;
  /** The writer has told Obsidian to ignore it. */
  isExcluded(file: string): boolean;
}

/** Files and folders of the manuscript in order, and a project's other files. */
interface Choice {
  paths: string[];
  others?: string[];
}

export function isVault(root: string): boolean {
  return isFolder(root, SETTINGS);
}

export function readVault(root: string, hasDraft: boolean): Vault {
  const notes = notesUnder(root, '');
  const { named, problem } = readConfig(root, notes);
  const choices =
    named.length > 0
      ? named.map(
          (path) =>
            projectAt(
              root,
              notes.find((note) => isSame(note, path)),
            ) ?? { paths: [path] },
        )
      : hasDraft
        ? []
        : recognised(root, notes);
  const paths = choices.flatMap((choice) => choice.paths);
  const excluded = settingOf(root, 'app.json', 'userIgnoreFilters');
  const leftOut = [...excluded, ...specialFoldersOf(root), ...choices.flatMap(({ others = [] }) => others)];
  return {
    notes,
    manuscript: [...new Set(paths.flatMap((path) => notes.filter((note) => liesIn(note, path))))],
    problem,
    isManuscript: (file) => paths.some((path) => liesIn(file, path)),
    isLeftOut: (file) => NEVER_LORE.test(file) || leftOut.some((path) => liesIn(file, path)),
    isExcluded: (file) => excluded.some((path) => liesIn(file, path)),
  };
}

/** Links are not followed, so nothing outside the vault is read. */
function notesUnder(root: string, folder: string): string[] {
  let items;
  try {
    items = readdirSync(join(root, folder), { withFileTypes: true });
  } catch (error) {
    if (isMissing(error)) return [];
    throw diskError('read', folder || root, error);
  }
  return items
    .filter(({ name }) => !/^(?:\.|~\$|node_modules$)/.test(name))
    .sort((a, b) => inNaturalOrder(a.name, b.name))
    .flatMap((item) => {
      const name = posix.join(folder, item.name);
      if (item.isDirectory()) return notesUnder(root, name);
      return item.isFile() && isMarkdown(name) ? [name] : [];
    });
}

const fold = (path: string): string => path.normalize('NFC').toLowerCase().replace(/\.md$/, '');
const isSame = (file: string, path: string): boolean => fold(file) === fold(path);
const liesIn = (file: string, path: string): boolean =>
  isSame(file, path) || fold(file).startsWith(`${fold(path)}/`);

function isFolder(root: string, path: string): boolean {
  const folder = join(root, path);
  return !path.startsWith('..') && existsSync(folder) && statSync(folder).isDirectory();
}

/** The paths in a setting, without the brackets of a link or slashes at either end. */
function pathsIn(value: unknown): string[] {
  return [value]
    .flat(20)
    .filter((item) => typeof item === 'string')
    .map((item) =>
      posix
        .normalize(
          item
            .replaceAll('\\', '/')
            .trim()
            .replace(/^\[\[|\]\]$/g, ''),
        )
        .replace(/^\/|\/$/g, ''),
    )
    .filter((path) => path !== '' && path !== '.');
}

function valueAt(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>)[key] : undefined;
}

/** A file that cannot be read gives no settings here, and is reported if it is opened as part of the story. */
function textOf(root: string, file: string): string {
  try {
    const stats = statSync(join(root, file));
    return stats.isFile() && stats.size <= LARGEST ? decode(file, readFileSync(join(root, file))).raw : '';
  } catch {
    return '';
  }
}

/** Undefined if it is not valid YAML. */
function frontMatterOf(root: string, file: string): unknown {
  const [, yaml = ''] = /^---[ \t]*\n([^]*?)\n---/.exec(textOf(root, file).replace(/\r\n?/g, '\n')) ?? [];
  const document = parseDocument(yaml, { schema: 'failsafe' });
  // Settings have no use for aliases, and a broken one would throw.
  visit(document, { Alias: () => visit.REMOVE });
  return document.errors.length > 0 ? undefined : document.toJS();
}

function readConfig(root: string, notes: string[]): { named: string[]; problem?: string } {
  const file = pickName(namesIn(root), CONFIG);
  if (file === undefined) return { named: [] };
  const settings = frontMatterOf(root, file);
  if (settings === undefined) {
    return {
      named: [],
      problem: `The front matter of ${file} is not valid YAML. Correct it and save the file.`,
    };
  }
  const named = pathsIn(valueAt(settings, 'manuscript'));
  const missing = named.find((path) => !notes.some((note) => liesIn(note, path)) && !isFolder(root, path));
  if (missing === undefined) return { named };
  return {
    named,
    problem: `${file} says that the manuscript is "${missing}", but the vault has no such note or folder. Correct its "manuscript" line.`,
  };
}

/** The project of the Longform plug-in whose index is `file`. */
function projectAt(root: string, file: string | undefined): Choice | undefined {
  if (file === undefined) return undefined;
  const project = valueAt(frontMatterOf(root, file), 'longform');
  if (valueAt(project, 'format') === 'single') return { paths: [file] };
  if (valueAt(project, 'format') !== 'scenes') return undefined;
  const folder = posix.join(posix.dirname(file), ...pathsIn(valueAt(project, 'sceneFolder')));
  const paths = pathsIn(valueAt(project, 'scenes')).map((scene) => posix.join(folder, `${scene}.md`));
  return { paths, others: [file] };
}

function recognised(root: string, notes: string[]): Choice[] {
  const current = notes.filter((note) => !SET_ASIDE.test(note));
  for (const note of current) {
    const project = PROJECT_INDEX.test(note) ? projectAt(root, note) : undefined;
    if (project) return [project];
  }
  const paths = current.flatMap((note) => MANUSCRIPT.exec(note)?.[0] ?? []);
  const path = paths.find((each) => !each.includes('/')) ?? paths[0];
  return path === undefined ? [] : [{ paths: [path] }];
}

function settingOf(root: string, file: string, key: string): string[] {
  return pathsIn(valueAt(parseJson(textOf(root, `${SETTINGS}/${file}`)), key));
}

/** Those of templates and daily notes. */
function specialFoldersOf(root: string): string[] {
  return [
    ...settingOf(root, 'templates.json', 'folder'),
    ...settingOf(root, 'daily-notes.json', 'folder'),
    ...settingOf(root, 'plugins/templater-obsidian/data.json', 'templates_folder'),
  ];
}
