import { insertBlocks } from '../../markdown/blocks';
import { escapeLineStart } from '../../markdown/escape';
import type { Placer } from '../../review/records';
import type { Digest } from './digest';

/** A stranger's words as Markdown that shows them and does nothing else: no link, picture, tag, code or private note. */
function literal(text: string): string {
  const line = text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .toWellFormed();
  return escapeLineStart(
    line
      .replace(/[\\`*[\]<~]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|&(?=#?\w+;)|(?<=^|\s)#|(?<=%)%/gu, '\\$&')
      .replaceAll('<!--', '<\\!--'),
  );
}

export function linkTo(file: string): string {
  if (!/[[\]#^|<`\p{Cc}]|%%/u.test(file)) return `[[${file}]]`;
  const address = encodeURI(`/${file.toWellFormed()}`).replace(
    /[#?()]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  return `[${literal(file)}](${address})`;
}

/** What today's note gains for a source. `model` is the one that wrote the digest, if any did. */
export function noteEntry(file: string, title: string, { summary, todos }: Digest, model?: string): string {
  const credit = model === undefined ? 'in its own words' : `summarised by ${literal(model)}`;
  const gist = literal(summary);
  return [
    `## ${literal(title)}`,
    gist === '' ? `From ${linkTo(file)}:` : `From ${linkTo(file)}, ${credit}:`,
    gist !== '' && model === undefined ? `> ${gist}` : gist,
    todos.map((todo) => `- [ ] ${literal(todo)}`).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** The group of an addition that goes at the end of its file, whatever has been written there since it was proposed. */
export const END_OF_NOTE = 'end of note';

export const placeAtEnd: Placer = (index, { markdown }) => insertBlocks(index, index.text.length, markdown);
