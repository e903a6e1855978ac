// A card's own lines: its marker, its box and its indentation.
import type { Splice } from '../markdown/splices';
import { isTicked, type Item, type Opening } from './items';

type Lead = Omit<Opening, 'box'>;

const leadOf = ({ indent, marker, space }: Lead): string => indent + marker + space;

/** In columns, with a tab stop at every fourth. */
function widthOf(lead: string): number {
  let width = 0;
  for (const character of lead) width += character === '\t' ? 4 - (width % 4) : 1;
  return width;
}

/** How far a later line must be indented to belong to the card. */
export function hangOf(lead: Lead): number {
  return widthOf(leadOf({ ...lead, space: lead.space || ' ' }));
}

/** The marker with which a card joins its neighbours' list. No other card is renumbered. */
export function leadAmong(own: Lead | undefined, above: Item | undefined, below: Item | undefined): Lead {
  const neighbour = above ?? below;
  if (!neighbour) return own ?? { indent: '', marker: '-', space: ' ' };
  const { indent, marker } = neighbour;
  const isNumbered = /\d/.test(marker);
  // The first number of a list decides all the others.
  const fits = own?.marker.at(-1) === marker.at(-1) && (!isNumbered || above !== undefined);
  if (own && fits) return { indent, marker: own.marker, space: own.space };
  const counts = isNumbered && above !== undefined && below?.marker !== marker;
  const next = counts ? `${parseInt(marker) + 1}${marker.slice(-1)}` : marker;
  return { indent, marker: next, space: neighbour.space || ' ' };
}

/** The card's lines under another marker. Later lines shift only if they would otherwise be out of place. */
export function withLead(card: Item, source: string, lead: Lead): string {
  const [first = '', ...later] = source.slice(leadOf(card).length).split('\n');
  const [old, hang] = [hangOf(card), hangOf(lead)];
  const indentOf = (line: string) => widthOf(/^[ \t]*/.exec(line)?.[0] ?? '');
  const hangs = (line: string) => line.trim() !== '' && indentOf(line) >= old;
  const least = later.filter(hangs).reduce((most, line) => Math.min(most, indentOf(line)), Infinity);
  const stays = old === hang || (least > old && least >= hang && least < Math.min(old, hang) + 4);
  const shifted = (line: string) =>
    stays || !hangs(line) ? line : line.replace(/^[ \t]*/, ' '.repeat(indentOf(line) + hang - old));
  return [leadOf(lead) + first, ...later.map(shifted)].join('\n');
}

export function newCard(lead: Lead, box: string | undefined, words: string): string {
  const opening = leadOf({ ...lead, space: lead.space || ' ' }) + (box === undefined ? '' : `[${box}] `);
  return opening + words.replaceAll('\n', `\n${' '.repeat(hangOf(lead))}`);
}

/** In the coordinates of the card's source. A card with no box gets one only to be ticked. */
export function tickSplices(card: Item, done: boolean): Splice[] {
  if (isTicked(card.box) === done) return [];
  const at = leadOf(card).length;
  if (card.box === undefined) return [{ from: at, to: at, insert: card.space ? '[x] ' : ' [x]' }];
  return [{ from: at + 1, to: at + 2, insert: done ? 'x' : ' ' }];
}
