// The links that would break if a rename left them alone.
import { posix } from 'node:path';
import type { Splice } from '../../markdown/splices';
import type { Entry } from '../entry';
import type { WikiLink } from '../links';
import { fileStem, nameKey } from '../names';

import type { Directory } from './directory';
import type { Form } from './forms';
import { slugKey, type FormMove } from './moves';
import type { Page } from './page';

export interface Subject {
  entry: Entry;
  directory: Directory<Entry>;
  forms: readonly Form[];
  moves: readonly FormMove[];
}

export interface LinkChange extends Splice {
  form: number;
  /** The link's name is another entry's as well. */
  isShared?: boolean;
}

const DESTINATION =
  /(?<=\]\(|^ {0,3}\[[^\]^\n]{1,100}\]: )(?:<([^<>\n]{1,500})>|((?:[^\s()<>]|\([^\s()]{0,100}\)){1,500}))/gm;

export function linkChangesIn(page: Page, subject: Subject): LinkChange[] {
  const wiki = page.links.flatMap((link) => [
    ...ofTarget(page, link, subject),
    ...ofHeading(page, link, subject),
  ]);
  const ordinary = /\][(:]/.test(page.source) ? [...page.source.matchAll(DESTINATION)] : [];
  return [
    ...wiki,
    ...ordinary.flatMap(({ 1: bracketed, 2: bare = '', index }) =>
      ofDestination(
        page,
        bracketed ?? bare,
        index + (bracketed === undefined ? 0 : 1),
        bracketed === undefined,
        subject,
      ),
    ),
  ];
}

const declaredForm = (forms: readonly Form[], matches: (name: string) => boolean): number =>
  forms.findIndex(({ from, kind }) => (kind === 'name' || kind === 'alias') && matches(from));

/** The range of the file's name in a path that starts at `start`, without its folders or extension. */
function stemIn(path: string, start: number): { from: number; to: number } {
  return {
    from: start + path.lastIndexOf('/') + 1,
    to: start + path.replace(/\.(?:md|markdown)$/i, '').length,
  };
}

function ofTarget(page: Page, link: WikiLink, { entry, directory, forms, moves }: Subject): LinkChange[] {
  const { entries, file } = directory.resolve(link, page.file);
  if (link.target === '') return [];
  const move = moves.find(({ from }) => from === file);
  if (move)
    return [{ ...stemIn(link.target, link.targetRange.from), insert: fileStem(move.to), form: move.form }];
  const form = declaredForm(forms, (name) => nameKey(name) === nameKey(link.target));
  const insert = forms[form]?.to;
  if (insert === undefined || !entries.includes(entry)) return [];
  return [{ ...link.targetRange, insert, form, isShared: entries.length > 1 }];
}

function ofHeading(page: Page, link: WikiLink, { entry, directory, forms }: Subject): LinkChange[] {
  const { heading = '' } = link;
  const form = declaredForm(forms, (name) => nameKey(name) === nameKey(heading));
  const insert = forms[form]?.to;
  const file = directory.fileNamed(link.target, page.file);
  if (insert === undefined || !entry.places.some((place) => place.file === file)) return [];
  const from = page.source.indexOf(heading, link.targetRange.to);
  return [{ from, to: from + heading.length, insert, form }];
}

/** `[her](lore/Elena%20Voss.md)` and `[her](LORE.md#elena-voss)`. */
function ofDestination(
  page: Page,
  destination: string,
  start: number,
  isBare: boolean,
  subject: Subject,
): LinkChange[] {
  const [path = '', anchor] = destination.split('#');
  const encoded = (words: string): string =>
    isBare ? words.replace(/[\s()%]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`) : words;
  const isFile = path === '' || /^\.(?:md|markdown)$/i.test(posix.extname(path));
  const file =
    isFile && !path.includes(':') ? subject.directory.fileNamed(decoded(path), page.file) : undefined;
  const changes: LinkChange[] = [];
  const move = path === '' ? undefined : subject.moves.find(({ from }) => from === file);
  if (move) changes.push({ ...stemIn(path, start), insert: encoded(fileStem(move.to)), form: move.form });
  if (anchor === undefined || !subject.entry.places.some((place) => place.file === file)) return changes;

  const form = declaredForm(subject.forms, (name) => slugKey(name) === slugKey(decoded(anchor)));
  const name = subject.forms[form]?.to;
  if (name === undefined) return changes;
  const slug = name
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N} -]/gu, '')
    .replaceAll(' ', '-');
  const from = start + path.length + 1;
  return [
    ...changes,
    { from, to: from + anchor.length, insert: anchor === anchor.toLowerCase() ? slug : encoded(name), form },
  ];
}

function decoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}
