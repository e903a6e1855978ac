import type { LiveDocument } from '../documents/live-document';
import { LoreloomError } from '../errors';
import type { BlockIndex } from '../markdown/block-index';
import { diffText } from '../markdown/diff';
import { toLf } from '../markdown/line-ends';
import { composeSplices, invertSplices, mapOffset, type Splice } from '../markdown/splices';
import { applyChecked } from '../markdown/structure';
import type { Accepted, AcceptedChange } from './accepting';
import { keyOfAddition } from './claims';
import type {
  Addition,
  Annotations,
  Placer,
  Rewrite,
  StoredHunk,
  SuggestionRecord,
  Verdict,
} from './records';
import {
  anchorPassages,
  hunksOf,
  placePassages,
  shiftHunks,
  withoutHunks,
  type PlacedPassage,
} from './rewrite';

/** Narrows a verdict to part of one suggestion, or gives the writer's own version of it. */
export interface Choice {
  hunk?: number;
  text?: string;
  group?: string;
}

/** The verdicts on some of one document's suggestions, worked out without touching the document. */
export class Settlement {
  splices: Splice[] = [];
  /** The same, with each hunk replaced whole. */
  wholeSplices: Splice[] = [];
  readonly accepted: Accepted[] = [];
  index: BlockIndex;
  /** The settled records as they were, anchored afresh so that an undo finds their passages. */
  readonly originals: SuggestionRecord[] = [];

  private readonly verdicts: Annotations['verdicts'] = [];
  private readonly remainders = new Map<string, () => SuggestionRecord>();

  constructor(
    private readonly document: LiveDocument,
    private readonly place: Placer,
  ) {
    this.index = document.index;
  }

  /** Throws, and leaves the settlement as it was, if the suggestion no longer fits. */
  accept(record: SuggestionRecord, choice: Choice): void {
    const verdict = choice.text === undefined ? 'accepted' : 'rewritten';
    if (record.body.kind === 'addition') this.acceptAddition(record, record.body, choice);
    else this.acceptRewrite(record, record.body, choice);
    this.remember(record.keys, verdict);
  }

  reject(record: SuggestionRecord, choice: Choice): void {
    const { body } = record;
    if (body.kind === 'rewrite') {
      const chosen = choose(body, choice);
      this.remember(
        chosen.flatMap(({ key, wording }) => [key, wording]),
        'rejected',
      );
      if (chosen.length < hunksOf(body).length) {
        const passages = withoutHunks(body.passages, (hunk) => chosen.includes(hunk));
        this.remainders.set(record.id, () => remainderOf(record, passages));
      }
    } else checkOnlyHunk(choice);
    this.remember(record.keys, 'rejected');
    this.originals.push(record);
  }

  /** Call once the splices are in the document. */
  annotations(): Annotations {
    return {
      records: this.originals.map(({ id }) => [id, this.remainders.get(id)?.() ?? null]),
      verdicts: this.verdicts,
    };
  }

  private acceptAddition(record: SuggestionRecord, body: Addition, choice: Choice): void {
    checkOnlyHunk(choice);
    const markdown = choice.text === undefined ? body.markdown : toLf(choice.text);
    const addition = { ...body, group: choice.group ?? body.group, markdown };
    const splice = this.place(this.index, addition);
    if (!splice)
      throw new LoreloomError('stale', `There is already an entry of that name (${record.reason}).`);
    const proposed = markdown.trim() === body.markdown.trim() ? undefined : body.markdown;
    this.apply(record, [{ ...splice, key: keyOfAddition(record, body), addition, proposed }]);
    this.originals.push(record);
  }

  private acceptRewrite(record: SuggestionRecord, body: Rewrite, choice: Choice): void {
    const ids = choose(body, choice).map((hunk) => hunk.id);
    if (choice.text !== undefined && ids.length > 1) {
      throw new LoreloomError(
        'invalid',
        'This suggestion has several changes. Say which one your text is for.',
      );
    }
    const placed = placePassages(this.document, body);
    const passages = placed && this.afterEarlierSuggestions(placed);
    if (!placed || !passages) {
      throw new LoreloomError(
        'stale',
        `The passage has changed since “${record.reason}” was suggested, so it no longer applies. Reject it to clear it.`,
      );
    }
    const chosen = passages
      .flatMap((passage) => passage.hunks)
      .filter((hunk) => ids.includes(hunk.id))
      .map((hunk) => {
        const insert = choice.text === undefined ? hunk.insert : repad(hunk.insert, choice.text);
        return insert === hunk.insert ? hunk : { ...hunk, insert, proposed: hunk.insert };
      })
      .sort((a, b) => a.from - b.from || a.to - b.to);
    this.apply(record, chosen);

    this.originals.push({ ...record, body: { ...body, passages: anchorPassages(this.document, placed) } });
    const [only] = chosen;
    if (only && ids.length < hunksOf(body).length) {
      const rest = aroundAccepted(passages, only);
      this.remainders.set(record.id, () => remainderOf(record, anchorPassages(this.document, rest)));
    }
  }

  /** Moves passages past the suggestions already in this settlement. Undefined if one of those changed them. */
  private afterEarlierSuggestions(passages: PlacedPassage[]): PlacedPassage[] | undefined {
    const moved = passages.map((passage) => {
      const by = mapOffset(passage.from, this.splices, 'right') - passage.from;
      return {
        ...passage,
        from: passage.from + by,
        to: passage.to + by,
        hunks: shiftHunks(passage.hunks, by),
      };
    });
    const touched = passages.some(({ from, to }) => this.splices.some((s) => s.from < to && s.to > from));
    return touched ? undefined : moved;
  }

  private apply(
    record: SuggestionRecord,
    hunks: Omit<AcceptedChange, 'removed' | 'original' | 'neighbours'>[],
  ): void {
    const { text } = this.index;
    const back = invertSplices(this.document.text, this.wholeSplices);
    const changes = hunks.map((hunk): AcceptedChange => {
      const from = mapOffset(hunk.from, back, 'right');
      return {
        ...hunk,
        removed: text.slice(hunk.from, hunk.to),
        original: { from, to: from + hunk.to - hunk.from },
        neighbours: [text.charAt(hunk.from - 1), text.charAt(hunk.to)],
      };
    });
    const splices = changes.flatMap(({ from, removed, insert }) =>
      shiftHunks(diffText(removed, insert), from),
    );
    this.index = applyChecked(this.index, splices);
    this.accepted.push({ record, changes });
    this.wholeSplices = composeSplices(this.wholeSplices, hunks);
    this.splices = composeSplices(this.splices, splices);
  }

  private remember(keys: string[], verdict: Verdict): void {
    for (const key of keys) this.verdicts.push([key, verdict]);
  }
}

function choose(body: Rewrite, { hunk: id }: Choice): StoredHunk[] {
  const hunks = hunksOf(body);
  if (id === undefined) return hunks;
  const chosen = hunks.filter((hunk) => hunk.id === id);
  if (chosen.length === 0) throw noSuchHunk(id);
  if (body.indivisible && hunks.length > 1) {
    throw new LoreloomError(
      'invalid',
      'This suggestion moves text, so it can only be accepted or rejected whole.',
    );
  }
  return chosen;
}

function checkOnlyHunk({ hunk }: Choice): void {
  if (hunk !== undefined && hunk !== 1) throw noSuchHunk(hunk);
}

function noSuchHunk(id: number): LoreloomError {
  return new LoreloomError('not_found', `This suggestion has no open change number ${id}.`);
}

/** What is left of a partly settled suggestion is the writer's to finish: its author no longer replaces it. */
function remainderOf(record: SuggestionRecord, passages: Rewrite['passages']): SuggestionRecord {
  return { ...record, keys: [], body: { kind: 'rewrite', passages, indivisible: false } };
}

/** The other passages and hunks, where they stand once `accepted` is in the text. */
function aroundAccepted(passages: PlacedPassage[], accepted: StoredHunk): PlacedPassage[] {
  const growth = accepted.insert.length - (accepted.to - accepted.from);
  const holdsIt = (passage: PlacedPassage) => passage.hunks.some(({ id }) => id === accepted.id);
  const moved = passages.map((passage) => {
    const follows = !holdsIt(passage) && passage.from >= accepted.to;
    const encloses = holdsIt(passage) || (passage.from < accepted.from && passage.to > accepted.to);
    return {
      ...passage,
      from: passage.from + (follows ? growth : 0),
      to: passage.to + (follows || encloses ? growth : 0),
      hunks: passage.hunks.flatMap((hunk) => shiftHunks([hunk], hunk.from >= accepted.to ? growth : 0)),
    };
  });
  return withoutHunks(moved, ({ id }) => id === accepted.id);
}

/** The writer's version, with the spaces and blank lines that set the original off from its neighbours. */
function repad(original: string, text: string): string {
  if (original.trim() === '') return toLf(text) + original;
  const [start, end] = [original.length - original.trimStart().length, original.trimEnd().length];
  const words = toLf(text).trim();
  return words === '' ? '' : original.slice(0, start) + words + original.slice(end);
}
