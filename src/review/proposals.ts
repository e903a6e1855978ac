import { randomBytes } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { LiveDocument } from '../documents/live-document';
import type { Edit } from '../markdown/edit';
import { Claims } from './claims';
import { claimKeysOf, openRecords } from './open-records';
import {
  storedRecords,
  verdictsOf,
  type Annotations,
  type StoredHunk,
  type SuggestionRecord,
} from './records';
import { hunksOf, placePassages, planRewrite, withoutHunks, type Planner } from './rewrite';
import type { Evidence, Subject } from './suggestion';

/** What an author wants changed in one file: either edits, or a new section for a group. */
export type Proposal = {
  reason: string;
  subject?: Subject;
  evidence?: Evidence[];
  keys?: string[];
  run?: string;
  isRuleBased?: true;
  isByPerson?: boolean;
} & ({ edits: Edit[]; isBlind?: boolean; planner?: Planner } | { group: string; markdown: string });

/** The record for a proposal, less the changes that are already open or were rejected. Undefined if none is left. */
export function recordFor(
  document: LiveDocument,
  author: string,
  proposal: Proposal,
  replacing?: SuggestionRecord,
): SuggestionRecord | undefined {
  const body = bodyFor(document, proposal, replacing);
  if (!body) return undefined;
  const { reason, subject, evidence = [], keys = [], run, isRuleBased, isByPerson } = proposal;
  const claims = new Claims(document.doc);
  const seen = claimKeysOf({ body, keys }).flatMap((key) => claims.on(key).map(({ id }) => id));
  return {
    id: replacing?.id ?? newId(),
    author,
    reason,
    ...(run !== undefined && { run }),
    ...(isRuleBased && { isRuleBased }),
    ...(isByPerson && { isByPerson }),
    created: replacing?.created ?? now(),
    ...(subject && { subject: { ...subject, fresh: replacing?.subject?.fresh ?? subject.fresh } }),
    evidence,
    keys,
    ...(seen.length > 0 && { seen }),
    body,
  };
}

/**
 * What makes `proposals` the whole of a rule-based author's standing suggestions in a document. One that shares a key with
 * an open suggestion takes over its id; the rest of the old ones are withdrawn.
 */
export function reconcile(document: LiveDocument, author: string, proposals: Proposal[]): Annotations {
  const standing = new Set(standingRecords(document, author));
  // Of twins from two computers the older is kept, on both.
  const byKey = new Map(
    [...standing].toReversed().flatMap((record) => record.keys.map((key) => [key, record] as const)),
  );
  const records: Annotations['records'] = [];
  for (const proposal of proposals) {
    const old = proposal.keys?.map((key) => byKey.get(key)).find((record) => record && standing.has(record));
    const record = recordFor(document, author, { ...proposal, isRuleBased: true }, old);
    if (!record) continue;
    if (old) standing.delete(old);
    if (!old || !isDeepStrictEqual(asJson(old), asJson(record))) records.push([record.id, record]);
  }
  for (const { id } of standing) records.push([id, null]);
  return { records, verdicts: [] };
}

/** The author's open suggestions that it may still replace or withdraw. */
export function standingRecords(document: LiveDocument, author: string): SuggestionRecord[] {
  return storedRecords(document).filter((record) => record.author === author && record.keys.length > 0);
}

function bodyFor(
  document: LiveDocument,
  proposal: Proposal,
  replacing: SuggestionRecord | undefined,
): SuggestionRecord['body'] | undefined {
  if (!('edits' in proposal)) return { kind: 'addition', group: proposal.group, markdown: proposal.markdown };

  const rewrite = planRewrite(document, proposal.edits, proposal.isBlind, proposal.planner);
  const keys = new Set(hunksOf(rewrite).map(({ key }) => key));
  const open = new Set<string>();
  for (const { id, body, keys: standing } of openRecords(document)) {
    if (id === replacing?.id || body.kind !== 'rewrite' || (proposal.keys && standing.length > 0)) continue;
    const shared = hunksOf(body).filter(({ key }) => keys.has(key));
    if (shared.length > 0 && placePassages(document, body)) for (const { key } of shared) open.add(key);
  }
  const isKnown = ({ key, wording }: StoredHunk) =>
    open.has(key) || [key, wording].some((each) => verdictsOf(document).get(each) === 'rejected');
  if (hunksOf(rewrite).every(isKnown)) return undefined;
  return rewrite.indivisible ? rewrite : { ...rewrite, passages: withoutHunks(rewrite.passages, isKnown) };
}

/** Short enough to type. It starts with a letter, so no shell or parser takes it for a number or an option. */
function newId(): string {
  return `s${randomBytes(6).toString('hex')}`;
}

let latest = 0;

/** Never the same twice, so that suggestions made in one millisecond keep their order. */
function now(): number {
  return (latest = Math.max(Date.now(), latest + 1 / 64));
}

function asJson(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value));
}
