import type { LiveDocument } from '../documents/live-document';
import { applySplices, growth } from '../markdown/splices';
import { Claims, keyOfAddition, type Claim } from './claims';
import { storedRecords, verdictsOf, type Passage, type SuggestionRecord } from './records';
import { hunksOf, withoutHunks } from './rewrite';

/**
 * The suggestions still to be decided, oldest first. A merge can leave one in the document that a co-writer has
 * settled in whole or part, or that two computers proposed separately; every peer reads those the same way.
 */
export function openRecords(document: LiveDocument): SuggestionRecord[] {
  const stored = storedRecords(document);
  if (stored.length === 0) return [];
  const claims = new Claims(document.doc);
  const open = new Map<string, SuggestionRecord>();
  for (const each of stored) {
    const record = unsettledPart(document, claims, each);
    if (record && !open.has(identityOf(record))) open.set(identityOf(record), record);
  }
  return [...open.values()];
}

/** The keys under which a record's changes are claimed. */
export function claimKeysOf({ body, keys }: Pick<SuggestionRecord, 'body' | 'keys'>): string[] {
  return body.kind === 'addition' ? [keyOfAddition({ keys }, body)] : hunksOf(body).map(({ key }) => key);
}

function identityOf(record: SuggestionRecord): string {
  const { author, body } = record;
  const context = body.kind === 'addition' ? author : body.passages.map(({ anchor }) => anchor.text);
  return JSON.stringify([claimKeysOf(record), context]);
}

function unsettledPart(
  document: LiveDocument,
  claims: Claims,
  record: SuggestionRecord,
): SuggestionRecord | undefined {
  const { body, seen = [] } = record;
  const accepts = (key: string) =>
    claims.on(key).filter((claim) => !seen.includes(claim.id) && claims.stands(claim));
  const isRejected = (key = '') => verdictsOf(document).get(key) === 'rejected';
  if (body.kind === 'addition') {
    const isAccepted = accepts(keyOfAddition(record, body)).some(({ author }) => author === record.author);
    return isAccepted || isRejected(record.keys[0]) ? undefined : record;
  }
  const hunks = hunksOf(body);
  const settled = hunks.filter(({ key }) => accepts(key).length > 0 || isRejected(key));
  if (settled.length === hunks.length) return undefined;
  if (settled.length === 0 || body.indivisible) return record;
  const passages = body.passages.map((passage) => withAccepted(passage, (key) => accepts(key)[0]));
  const rest = withoutHunks(passages, ({ id }) => settled.some((hunk) => hunk.id === id));
  return { ...record, body: { kind: 'rewrite', passages: rest, indivisible: false } };
}

/** The passage as it reads with its accepted hunks in the text. */
function withAccepted(passage: Passage, acceptOf: (key: string) => Claim | undefined): Passage {
  const hunks = passage.hunks.toSorted((a, b) => a.from - b.from || a.to - b.to);
  if (hunks.some(({ from }, at) => from < (hunks[at - 1]?.to ?? 0))) return passage;
  const applied = [];
  const moved = [];
  let shift = 0;
  for (const hunk of hunks) {
    moved.push({ ...hunk, from: hunk.from + shift, to: hunk.to + shift });
    const claim = acceptOf(hunk.key);
    if (!claim) continue;
    const splice = { ...hunk, insert: claim.own ?? hunk.insert };
    applied.push(splice);
    shift += growth(splice);
  }
  const text = applySplices(passage.anchor.text, applied);
  return { ...passage, anchor: { ...passage.anchor, text }, hunks: moved };
}
