import type { Documents } from '../documents/documents';
import type { LiveDocument } from '../documents/live-document';
import { WRITER, type Origin } from '../documents/shared-text';
import type { Store } from '../documents/store';
import { inFile, LoreloomError } from '../errors';
import { Person } from '../history/authorship/person';
import { Decisions, type Rejection } from './decisions';
import { reconcile, recordFor, standingRecords, type Proposal } from './proposals';
import {
  annotate,
  receiptsOf,
  recordsOf,
  verdictsOf,
  type Placer,
  type SuggestionRecord,
  type Verdict,
} from './records';
import { Settlement, type Choice } from './settlement';
import type { Suggestion } from './suggestion';
import { suggestionsIn } from './view';

/** Store keys that name the files with suggestions or verdicts, so that listing loads no other file. */
const REVIEWED = 'reviewed/';

interface Proposed {
  id: string;
  file: string;
  /** The first key of its proposal. */
  key?: string;
  isRepeat: boolean;
}

interface SettleOptions extends Choice {
  /** Leave open those that no longer fit. Otherwise one such fails them all. */
  lenient?: boolean;
  /** The writer's reason for rejecting. */
  why?: string;
  by?: Origin;
}

export interface Settled {
  settled: string[];
  /** Left open because they no longer fit the text. */
  skipped: string[];
}

/** The suggestions of one story: proposing, listing, accepting, rejecting and undoing. */
export class Review {
  private readonly decisions: Decisions;
  private readonly files: Set<string>;
  private serial: number;

  constructor(
    private readonly documents: Documents,
    private readonly store: Store,
    private readonly place: Placer,
    private readonly onChange: () => void,
    readonly person = new Person(),
  ) {
    this.decisions = new Decisions(store);
    this.files = new Set(store.keysAfter(REVIEWED));
    this.serial = this.decisions.latest?.serial ?? 0;
  }

  /** What `undo` would take back. */
  get undoLabel(): string | undefined {
    return this.decisions.latest?.label;
  }

  hasSuggestionsIn(file: string): boolean {
    return this.files.has(file);
  }

  async list(): Promise<Suggestion[]> {
    return (await this.reviewedDocuments()).flatMap((document) => suggestionsIn(document, this.place));
  }

  /**
   * Opens a suggestion for each proposal with anything new in it, or none at all. A file's proposals differ in their
   * first key. With a `receipt` that was used before, it opens nothing and gives the earlier ones.
   */
  async propose(author: string, proposals: Map<string, Proposal[]>, receipt?: string): Promise<Proposed[]> {
    const proposed: Proposed[] = [];
    await this.documents.change([...proposals.keys()], { kind: 'agent', name: author }, (document) => {
      const { file } = document;
      const openKeys = new Set([...recordsOf(document).values()].flatMap(({ keys }) => keys));
      const isKnown = (key: string) => openKeys.has(key) || verdictsOf(document).get(key) === 'rejected';
      const planned = (proposals.get(file) ?? []).map((proposal) => {
        const key = proposal.keys?.[0];
        const slip = receipt === undefined || key === undefined ? receipt : `${receipt}/${key}`;
        const earlier = slip === undefined ? undefined : receiptsOf(document).get(slip);
        const isNew = earlier === undefined && !proposal.keys?.some(isKnown);
        const record = isNew ? inFile(file, () => recordFor(document, author, proposal)) : undefined;
        return { key, slip, earlier, record };
      });
      const open = () => {
        for (const { key, slip, earlier, record } of planned) {
          if (earlier !== undefined) proposed.push({ id: earlier, file, key, isRepeat: true });
          if (!record) continue;
          this.track(file);
          annotate(document, { records: [[record.id, record]], verdicts: [] });
          if (slip !== undefined) receiptsOf(document).set(slip, record.id);
          proposed.push({ id: record.id, file, key, isRepeat: false });
        }
      };
      return { splices: [], index: document.index, annotate: open };
    });
    this.onChange();
    return proposed;
  }

  rejectionsOf(author: string): Rejection[] {
    return this.decisions.rejectionsOf(author);
  }

  /** The keys that `author` has open in these documents, and the writer's verdicts on earlier ones. */
  memoryOf(author: string, documents: LiveDocument[]): { open: Set<string>; verdicts: Map<string, Verdict> } {
    return {
      open: new Set(
        documents.flatMap((document) => standingRecords(document, author).flatMap(({ keys }) => keys)),
      ),
      verdicts: new Map(documents.flatMap((document) => [...verdictsOf(document)])),
    };
  }

  /** Makes these the author's standing suggestions in each document. No text changes, so it needs no lock. */
  replaceStanding(author: string, proposals: Map<LiveDocument, Proposal[]>): void {
    const changes = [...proposals]
      .map(([document, wanted]) => ({
        document,
        annotations: inFile(document.file, () => reconcile(document, author, wanted)),
      }))
      .filter(({ annotations }) => annotations.records.length > 0);
    for (const { document, annotations } of changes) {
      this.track(document.file);
      document.doc.transact(() => annotate(document, annotations), { kind: 'agent', name: author });
    }
    this.documents.persist();
    if (changes.length > 0) this.onChange();
  }

  /** Settles suggestions in the order given. */
  async settle(
    verdict: 'accept' | 'reject',
    ids: string[],
    { lenient = false, why, by = WRITER, ...choice }: SettleOptions,
  ): Promise<Settled> {
    const wanted = [...new Set(ids)];
    const reviewed = await this.reviewedDocuments();
    const recordsIn = (document: LiveDocument) => wanted.flatMap((id) => recordsOf(document).get(id) ?? []);
    const checkOpen = () => {
      const gone = wanted.find((id) => !reviewed.some((document) => recordsOf(document).has(id)));
      if (gone !== undefined && !lenient)
        throw new LoreloomError('not_found', `There is no open suggestion ${gone}.`);
    };
    checkOpen();
    const decision = { serial: ++this.serial, label: labelFor(verdict, reviewed.flatMap(recordsIn)), why };
    const files = reviewed.filter((document) => recordsIn(document).length > 0).map(({ file }) => file);

    const outcomes = new Map<string, Settled>();
    await this.changing(() =>
      this.documents.change(files, by, (document) => {
        checkOpen();
        const settlement = new Settlement(document, this.place);
        const outcome: Settled = { settled: [], skipped: [] };
        for (const record of recordsIn(document)) {
          try {
            inFile(document.file, () => settlement[verdict](record, choice));
            outcome.settled.push(record.id);
          } catch (error) {
            if (!lenient || !(error instanceof LoreloomError)) throw error;
            outcome.skipped.push(record.id);
          }
        }
        outcomes.set(document.file, outcome);
        return this.decisions.changeFor(document, settlement, decision);
      }),
    );
    const all = [...outcomes.values()];
    return { settled: all.flatMap(({ settled }) => settled), skipped: all.flatMap(({ skipped }) => skipped) };
  }

  /** Takes back the latest accept or reject, and returns its label. */
  async undo(): Promise<string> {
    const latest = this.decisions.latest;
    if (!latest) throw new LoreloomError('not_found', 'There is no accept or reject to undo.');
    await this.changing(async () => {
      try {
        await this.documents.change(latest.files, WRITER, (document) =>
          this.decisions.undoFor(document, latest.serial),
        );
      } catch (error) {
        // Otherwise it would block every earlier decision for good.
        if (error instanceof LoreloomError && error.code === 'stale') this.decisions.forget(latest.serial);
        throw error;
      }
    });
    return latest.label;
  }

  /** Reopens or closes suggestions whose accept was undone or redone by other means than `undo`. */
  async followText(file: string): Promise<void> {
    if (!this.decisions.concerns(file) || !this.decisions.follow(await this.documents.open(file))) return;
    this.verdictsChanged();
  }

  private async changing(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } finally {
      this.verdictsChanged();
    }
  }

  private verdictsChanged(): void {
    this.onChange();
    this.decisions.save();
  }

  /** The documents that have, or had, suggestions. */
  async reviewedDocuments(): Promise<LiveDocument[]> {
    const documents = [];
    // Opening a file can reveal that it was renamed, which adds to the set.
    for (const file of this.files) documents.push(await this.documents.open(file));
    return documents;
  }

  /** Suggestions live in their file's state, which has moved. */
  followMove(from: string, to: string): void {
    if (this.files.has(from)) this.track(to);
  }

  private track(file: string): void {
    if (this.files.has(file)) return;
    this.store.write(REVIEWED + file, true);
    this.files.add(file);
  }
}

function labelFor(verdict: 'accept' | 'reject', records: SuggestionRecord[]): string {
  const [first] = records;
  const what =
    first && records.length === 1 ? (first.subject?.name ?? first.reason) : `${records.length} suggestions`;
  return `${verdict === 'accept' ? 'Accept' : 'Reject'} ${what}`;
}
