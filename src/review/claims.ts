// Each accept of a change, and each undo of one, leaves a claim beside the text. Two claims on one change that were
// made without knowledge of each other are rivals, and the characters of the lower are removed.
//
// Whether one claim beats another depends on those two alone. So peers agree in whatever order the claims reach them,
// and the highest is never removed.
import * as Y from 'yjs';
import { z } from 'zod';
import { idSpanSchema } from '../documents/id-spans';
import { fingerprint } from './fingerprint';
import type { Addition, SuggestionRecord } from './records';

/** A person's own wording outranks any likely number of accepts and undos. */
const OWN_WORDING = 1000;

/** The editor's Undo notes no characters, so it may beat only a first accept, which kept all the words it could. */
const REOPENING = 1.5;

const claimSchema = z.object({
  /** Names the change. */
  key: z.string(),
  kind: z.enum(['accept', 'undo', 'reopen']),
  /** The person who decided, and the suggestion's author. */
  by: z.string(),
  author: z.string().optional(),
  /** The claims on this change that were known. */
  seen: z.array(z.string()),
  level: z.number(),
  /** Any but a first plain accept replaces the whole of its hunk, and so depends on no rival's characters. */
  inserted: z.array(idSpanSchema),
  /** The fingerprint of what was inserted. */
  wording: z.string().optional(),
  /** The person's own version, if they edited before accepting. */
  own: z.string().optional(),
  entry: z
    .object({
      group: z.string(),
      /** The headings that had to be added above it, outermost first. */
      headings: z.array(idSpanSchema),
      /** The start of the nearest heading above it that any accept had added. */
      below: z.string().optional(),
    })
    .optional(),
});

export type Claim = z.infer<typeof claimSchema> & { id: string };

export function claimsMap(doc: Y.Doc): Y.Map<unknown> {
  return doc.getMap('claims');
}

const checked = new WeakMap<object, Claim | undefined>();

/** A document's well-formed claims at one moment. */
export class Claims {
  readonly all: Claim[] = [];
  private readonly byKey = new Map<string, Claim[]>();

  constructor(private readonly doc: Y.Doc) {
    for (const [id, value] of claimsMap(doc)) this.takeIn(id, value);
  }

  on(key: string): Claim[] {
    return this.byKey.get(key) ?? [];
  }

  /** The highest of the rivals that beat it. */
  winnerOver(claim: Claim): Claim | undefined {
    return this.on(claim.key)
      .filter((other) => beats(other, claim))
      .sort(byRank)[0];
  }

  /** Whether it is an accept that has been neither beaten nor followed by an undo or another accept. */
  stands(claim: Claim): boolean {
    const isFollowed = this.on(claim.key).some(({ seen }) => seen.includes(claim.id));
    return claim.kind === 'accept' && !isFollowed && !this.winnerOver(claim);
  }

  /** Someone else's accept of the same change, which they have not taken back. */
  seconding(id: string, key: string): Claim | undefined {
    const claims = this.on(key);
    const own = claims.find((claim) => claim.id === id);
    const isUndone = (other: Claim) => claims.some(({ seen }) => seen.includes(other.id));
    // A person's own wording is theirs to take back, unless the other gave the same.
    const agrees = (other: Claim) => own?.own === undefined || other.wording === own.wording;
    return claims.find(
      (other) => own && other.kind === 'accept' && areRivals(own, other) && !isUndone(other) && agrees(other),
    );
  }

  /** Call inside the transaction that changes the text. Gives the claim's id. */
  add(claim: Omit<Claim, 'id' | 'seen' | 'level'>): string {
    const { doc } = this;
    const earlier = this.on(claim.key);
    const above = Math.max(0, ...earlier.map(({ level }) => level));
    const level = claim.kind === 'reopen' ? REOPENING : above + (claim.own === undefined ? 1 : OWN_WORDING);
    const id = `${String(doc.clientID).padStart(10, '0')}:${Y.getState(doc.store, doc.clientID)}`;
    const value: unknown = JSON.parse(JSON.stringify({ ...claim, level, seen: earlier.map(({ id }) => id) }));
    claimsMap(doc).set(id, value);
    this.takeIn(id, value);
    return id;
  }

  private takeIn(id: string, value: unknown): void {
    if (typeof value !== 'object' || value === null) return;
    if (!checked.has(value)) {
      const { data } = claimSchema.safeParse(value);
      checked.set(value, data && { ...data, id });
    }
    const claim = checked.get(value);
    if (!claim) return;
    this.all.push(claim);
    this.byKey.set(claim.key, [...this.on(claim.key), claim]);
  }
}

/** An entry is the same change whoever proposed it, and wherever. A hunk has a key of its own. */
export function keyOfAddition({ keys: [name] }: Pick<SuggestionRecord, 'keys'>, body: Addition): string {
  return name === undefined
    ? `addition:${fingerprint(`${body.group}\n${body.markdown}`)}`
    : `entry:${name.slice(name.indexOf(':') + 1)}`;
}

function areRivals(a: Claim, b: Claim): boolean {
  return a.id !== b.id && !a.seen.includes(b.id) && !b.seen.includes(a.id);
}

/** A person's own wording gives way only to the very same words. */
function beats(winner: Claim, loser: Claim): boolean {
  const mayGo = loser.own === undefined || (winner.own !== undefined && winner.wording === loser.wording);
  return mayGo && areRivals(winner, loser) && byRank(winner, loser) < 0;
}

/** Highest first. Yjs puts the lower client's text first, so of two equals the first in the text is the one kept. */
function byRank(a: Claim, b: Claim): number {
  return b.level - a.level || (a.id < b.id ? -1 : 1);
}
