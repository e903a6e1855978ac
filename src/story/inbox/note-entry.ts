// A message as part of a daily note. Its words stand in a quotation, which no heading, fence or rule in them can leave.
import { dayOf } from '../../knowledge/daily/day';
import { linkTo } from '../../knowledge/daily/note-entry';
import type { BlockIndex } from '../../markdown/block-index';
import { insertBlocks, trimBlankLines } from '../../markdown/blocks';
import { privateRanges } from '../../markdown/private-notes';
import type { Splice } from '../../markdown/splices';
import type { NoteInput } from './api';

/** A link's or footnote's definition holds for the whole file, and does not show. */
const DEFINITION = /^([ \t>]*(?:(?:[-+*]|\d{1,9}[.)])[ \t][ \t>]*)*)(?=\[[^\]]{0,999}\]:)/gm;
const CONTROL = /[^\P{Cc}\t\n]/gu;

/** Whether private notes written after the quotation would read just as they do without it. */
function isSealed(quotation: string): boolean {
  return ['After.', 'A %%one%% b <!-- two --> c', '%%\nthree\n%%\n\nD'].every((later) => {
    const start = quotation.length + 2;
    const found = privateRanges(`${quotation}\n\n${later}`)
      .filter(({ to }) => to > quotation.length)
      .map(({ from, to }) => ({ from: from - start, to: to - start }));
    return JSON.stringify(found) === JSON.stringify(privateRanges(later));
  });
}

function quotationOf(text: string): string {
  const quotation = trimBlankLines(text)
    .replace(CONTROL, '\ufffd')
    .replace(DEFINITION, '$1\\')
    .split('\n')
    .map((line) => (line === '' ? '>' : `> ${line}`))
    .join('\n');
  // A private note that was left open is closed, and so stays private. Marks that no closing settles are escaped.
  const closed = ['', ' %%', ' -->', ' --> %%', ' %% -->'].map((closer) => quotation + closer).find(isSealed);
  return closed ?? quotation.replace(/(?<=%)%/g, '\\%').replaceAll('<!--', '<\\!--');
}

export function entryOf({ text, files = [], source, time }: NoteInput, now: Date): string {
  const written = time === undefined ? now : new Date(time);
  const clock = written.toTimeString().slice(0, 5);
  const when = dayOf(written) === dayOf(now) ? clock : `${dayOf(written)} ${clock}`;
  return [
    source === undefined ? `**${when}**` : `**${when}**, from ${source}:`,
    text.trim() === '' ? '' : quotationOf(text),
    files.map(linkTo).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** The end of the note, or the place before its last block if that is an open fence, which would swallow the entry. */
export function placeFor(index: BlockIndex, entry: string): Splice {
  const last = index.blocks.at(-1);
  const atEnd = insertBlocks(index, index.text.length, entry);
  const isSwallowed = last && index.apply([atEnd]).blocks.length === index.blocks.length;
  return isSwallowed ? insertBlocks(index, last.from, entry) : atEnd;
}
