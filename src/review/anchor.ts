import * as Y from 'yjs';
import type { LiveDocument } from '../documents/live-document';
import { textOf } from '../documents/shared-text';
import type { Range } from '../markdown/splices';

const CONTEXT = 24;

/** A letter or digit of a script that puts spaces between its words. */
const WORD_CHARACTER = /^(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}\p{M}]$/u;

/** A stretch of text, possibly empty, that can be found again however the text around it changes. Plain JSON. */
export interface Anchor {
  start: unknown;
  end: unknown;
  text: string;
  lead: string;
  trail: string;
  /** `text` with its lead and trail stood once in the file, so a lone match elsewhere is it and not a twin. */
  unique: boolean;
}

/** Typing at either edge stays outside. An empty anchor clings to the character before it unless told otherwise. */
export function anchorAt(
  document: LiveDocument,
  { from, to }: Range,
  cling: 'left' | 'right' = 'left',
): Anchor {
  const { text } = document;
  const position = (at: number, side: 'left' | 'right'): unknown =>
    Y.relativePositionToJSON(
      Y.createRelativePositionFromTypeIndex(textOf(document.doc), at, side === 'left' ? -1 : 0),
    );
  // Half a surrogate pair would not survive the store.
  const lead = text.slice(Math.max(0, from - CONTEXT), from).replace(/^[\udc00-\udfff]/, '');
  const trail = text.slice(to, to + CONTEXT).replace(/[\ud800-\udbff]$/, '');
  return {
    start: position(from, from === to ? cling : 'right'),
    end: position(to, from === to ? cling : 'left'),
    text: text.slice(from, to),
    lead,
    trail,
    unique: soleMatch(text, lead + text.slice(from, to) + trail) !== undefined,
  };
}

/** Where the anchor's characters are now, whatever has become of them. */
export function whereabouts(document: LiveDocument, anchor: Anchor): Range {
  const { doc } = document;
  const offset = (position: unknown) => {
    // Following what an undo brought back would give another answer on the computer where it was undone.
    const found = Y.createAbsolutePositionFromRelativePosition(
      Y.createRelativePositionFromJSON(position),
      doc,
      false,
    );
    return found && Object.is(found.type, textOf(doc)) ? found.index : 0;
  };
  const [start, end] = [offset(anchor.start), offset(anchor.end)];
  return { from: Math.min(start, end), to: Math.max(start, end) };
}

/** Where the anchored text stands unchanged, or undefined when it has been altered. */
export function locate(document: LiveDocument, anchor: Anchor): Range | undefined {
  const { text } = document;
  const range = whereabouts(document, anchor);
  if (anchor.text === '') return refindGap(text, anchor, range);
  const from = text.slice(range.from, range.to) === anchor.text ? range.from : refind(text, anchor, range);
  if (from === undefined) return undefined;

  const to = from + anchor.text.length;
  const grewLeft = joins(text[from - 1], anchor.text[0]) && !joins(anchor.lead.at(-1), anchor.text[0]);
  const grewRight = joins(anchor.text.at(-1), text[to]) && !joins(anchor.text.at(-1), anchor.trail[0]);
  return grewLeft || grewRight ? undefined : { from, to };
}

/** Undo, cut and paste, and a checkout all bring the same words back as new characters. */
function refind(text: string, anchor: Anchor, near: Range): number | undefined {
  const offset = Math.max(0, near.from - anchor.text.length);
  const nearby = text.slice(offset, near.to + anchor.text.length);
  for (let at = nearby.indexOf(anchor.text); at >= 0; at = nearby.indexOf(anchor.text, at + 1)) {
    if (fitsContext(text, anchor, offset + at)) return offset + at;
  }
  return movedTo(text, anchor);
}

/** A gap has no words of its own, so those beside it must vouch for it. */
function refindGap(text: string, anchor: Anchor, range: Range): Range | undefined {
  const at = fitsContext(text, anchor, range.from) ? range.from : movedTo(text, anchor);
  return at === undefined ? undefined : { from: at, to: at };
}

function fitsContext(text: string, { lead, trail, text: anchored }: Anchor, from: number): boolean {
  const to = from + anchored.length;
  const leadFits = lead === '' ? from === 0 : text.endsWith(lead, from);
  const trailFits = trail === '' ? to === text.length : text.startsWith(trail, to);
  // A bare line end or file edge is too common to vouch for a match alone.
  return (leadFits && trailFits) || (leadFits && lead.trim() !== '') || (trailFits && trail.trim() !== '');
}

function movedTo(text: string, anchor: Anchor): number | undefined {
  if (!anchor.unique) return undefined;
  const at = soleMatch(text, anchor.lead + anchor.text + anchor.trail);
  return at === undefined ? undefined : at + anchor.lead.length;
}

function soleMatch(text: string, wanted: string): number | undefined {
  const at = text.indexOf(wanted);
  return at < 0 || text.includes(wanted, at + 1) ? undefined : at;
}

function joins(left = '', right = ''): boolean {
  return WORD_CHARACTER.test(left) && WORD_CHARACTER.test(right);
}
