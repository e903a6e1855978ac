// Shares a budget of tokens among the things that a model might be told.
import type { ContextItem, DroppedItem, IncludedItem } from './api';
import { clipTokens, countTokens } from './tokens';

export type Kind = Exclude<ContextItem['kind'], 'cursor'>;

/** One way of telling a piece. */
export interface Telling {
  text: string;
  included: IncludedItem[];
  dropped: DroppedItem[];
}

export interface Piece {
  item: ContextItem & { kind: Kind };
  /** The tokens that it gets before any piece of its kind gets more. */
  brief: number;
  /** Its fullest telling within so many tokens, if any is worth having. */
  within(tokens: number): Telling | undefined;
}

/** No kind can crowd out another. What one leaves unused goes to the rest, in the order of the pieces. */
const SHARES: Record<Kind, number> = {
  memory: 0.08,
  lore: 0.32,
  outline: 0.1,
  themes: 0.08,
  summary: 0.2,
  relation: 0.1,
  passage: 0.12,
};

/** The blank line before a piece. */
const GAP = 2;
const SHORTEST_CUT = 30;

interface TextOptions {
  brief: number;
  most: number;
  /** What is cut to size when the text does not fit, if not the text itself. */
  gist?: string;
  /** Puts the words around the text, or around the part of it that fits. */
  frame?: (text: string, isCut: boolean) => string;
}

/** A piece whose end is cut off if need be. */
export function textPiece(item: Piece['item'], text: string, options: TextOptions): Piece {
  const { brief, most, gist = text, frame = (part: string): string => part } = options;
  const whole = frame(text, false);
  const size = countTokens(whole);
  const within = (tokens: number): Telling | undefined => {
    const room = Math.min(tokens, most);
    if (size <= room) return { text: whole, included: [{ ...item, tokens: size }], dropped: [] };
    const inner = room - countTokens(frame('', true));
    if (inner < SHORTEST_CUT) return undefined;
    const cut = frame(clipTokens(gist, inner), true);
    return {
      text: cut,
      included: [{ ...item, tokens: countTokens(cut) }],
      dropped: [{ ...item, reason: 'budget', why: 'Shortened: only its beginning fits' }],
    };
  };
  return { item, brief, within };
}

/** A telling for each piece that fits, given the most wanted first. A kind that has any also pays for its heading. */
export function fit(
  pieces: readonly Piece[],
  budget: number,
  headingOf: (kind: Kind) => string,
): Map<Piece, Telling> {
  const tellings = new Map<Piece, Telling>();
  const costs = new Map<Piece, number>();
  const spent = new Map<Kind, number>();
  let left = budget;
  const offer = (piece: Piece, limit: (shareLeft: number) => number): void => {
    const { kind } = piece.item;
    const heading = spent.has(kind) ? 0 : countTokens(headingOf(kind)) + GAP;
    const [paid, ofKind] = [costs.get(piece) ?? 0, spent.get(kind) ?? 0];
    const room =
      Math.min(left + paid - heading, limit(budget * SHARES[kind] - ofKind + paid - heading)) - GAP;
    const telling = room > paid ? piece.within(Math.floor(room)) : undefined;
    const cost = telling ? countTokens(telling.text) + GAP : 0;
    if (!telling || cost <= paid) return;
    tellings.set(piece, telling);
    costs.set(piece, cost);
    spent.set(kind, ofKind + cost - paid + heading);
    left -= cost - paid + heading;
  };
  for (const piece of pieces) offer(piece, (share) => Math.min(share, piece.brief));
  for (const piece of pieces)
    if (!tellings.has(piece) && piece.item.kind === 'lore') offer(piece, () => piece.brief);
  for (const piece of pieces) offer(piece, (share) => share);
  for (const piece of pieces) offer(piece, () => Infinity);
  return tellings;
}
