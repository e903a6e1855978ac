import type { DocumentEvent } from '../documents/document-events';
import type { Documents } from '../documents/documents';
import type { LiveDocument } from '../documents/live-document';
import { WRITER } from '../documents/shared-text';
import type { Store } from '../documents/store';
import { inFile, LoreloomError } from '../errors';
import { Person } from '../history/authorship/person';
import { Decisions, type Rejection } from './decisions';
import { KeptRecords } from './kept-records';
import { REPAIR, watchMerges } from './merging';
import { openRecords } from './open-records';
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
import { Shown } from './shown';
import type { Suggestion } from './suggestion';
import { suggestionsIn } from './view';

/** Store keys that name the files with suggestions or verdicts, so that listing loads no other file. */
const REVIEWED = 'reviewed/';

/** Store keys that name what was proposed here by someone who may only suggest, and so is theirs to withdraw. */
const OWN = 'suggested/';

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
  /** The suggestions' agent applies them itself. */
  isAutomatic?: boolean;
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
  private readonly own: Set<string>;
  private readonly shown: Shown;
  private readonly kept: KeptRecords;
  /** The documents whose text a co-writer changed last. */
  private readonly changedByPeer = new WeakSet<LiveDocument>();
  private serial: number;

  constructor(
    private readonly documents: Documents,
    store: Store,
    private readonly place: Placer,
    private readonly onChange: () => void,
    readonly person = new Person(),
  ) {
    this.decisions = new Decisions(store);
    this.files = new Set(store.keysAfter(REVIEWED));
    this.serial = this.decisions.latest?.serial ?? 0;
    this.own = new Set(store.keysAfter(OWN));
    this.shown = new Shown(store);
    this.kept = new KeptRecords(store, () => [
      ...this.decisions.records,
      ...this.shown.records,
      ...[...this.own].map((id): [string, unknown] => [OWN + id, true]),
      ...[...this.files].map((file): [string, unknown] => [REVIEWED + file, true]),
    ]);
    documents.storeWith(this.kept);
    documents.on((event) => this.documentChanged(event));
  }

  /** What `undo` would take back. */
  get undoLabel(): string | undefined {
    return this.decisions.latest?.label;
  }

  hasSuggestionsIn(file: string): boolean {
    return this.files.has(file);
  }

  async list(): Promise<Suggestion[]> {
    const all = (await this.reviewedDocuments()).flatMap((document) => suggestionsIn(document, this.place));
    // An id names one suggestion: that of the first file to have it.
    const ids = new Set<string>();
    return all.filter(({ id }) => !ids.has(id) && ids.add(id));
  }

  /** The same, for the writer to decide on. Accepting one of these will do nothing that it does not show. */
  async show(): Promise<Suggestion[]> {
    this.shown.note(await this.reviewedDocuments());
    return this.list();
  }

  /**
   * Opens a suggestion for each proposal with anything new in it, or none at all. A file's proposals differ in their
   * first key. With a `receipt` that was used before, it opens nothing and gives the earlier ones.
   */
  async propose(author: string, proposals: Map<string, Proposal[]>, receipt?: string): Promise<Proposed[]> {
    this.person.check('suggest', 'make suggestions');
    const proposed: Proposed[] = [];
    await this.documents.change([...proposals.keys()], { kind: 'agent', name: author }, (document) => {
      const { file } = document;
      const openKeys = new Set(openRecords(document).flatMap(({ keys }) => keys));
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
          if (typeof earlier === 'string') proposed.push({ id: earlier, file, key, isRepeat: true });
          if (!record) continue;
          annotate(document, { records: [[record.id, record]], verdicts: [] });
          if (slip !== undefined) receiptsOf(document).set(slip, record.id);
          if (this.person.role === 'suggest') this.own.add(record.id);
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
    // They are every co-writer's alike, so only someone who may change anyone's suggestions keeps them up.
    if (this.person.role !== 'write') return;
    const changes = [...proposals]
      .map(([document, wanted]) => ({
        document,
        annotations: inFile(document.file, () => reconcile(document, author, wanted)),
      }))
      .filter(({ annotations }) => annotations.records.length > 0);
    for (const { document, annotations } of changes) {
      document.doc.transact(() => annotate(document, annotations), { kind: 'agent', name: author });
    }
    this.documents.persist();
    if (changes.length > 0) this.onChange();
  }

  /** Settles suggestions in the order given. */
  async settle(
    verdict: 'accept' | 'reject',
    ids: string[],
    { lenient = false, why, isAutomatic = false, ...choice }: SettleOptions,
  ): Promise<Settled> {
    if (verdict === 'accept') this.person.check('write', 'accept suggestions');
    else this.person.check('suggest', 'reject suggestions');
    const homes = await this.homesOf(ids);
    const recordsIn = (document: LiveDocument) => {
      const open = new Map(openRecords(document).map((record) => [record.id, record]));
      return [...homes].flatMap(([id, home]) => (home === document && open.get(id)) || []);
    };
    const reviewed = [...new Set(homes.values())];
    const checkOpen = () => {
      const open = new Set(reviewed.flatMap(recordsIn).map(({ id }) => id));
      const gone = ids.find((id) => !open.has(id));
      if (gone !== undefined && !lenient)
        throw new LoreloomError('not_found', `There is no open suggestion ${gone}.`);
    };
    checkOpen();
    const decision = { serial: ++this.serial, label: labelFor(verdict, reviewed.flatMap(recordsIn)), why };
    const decider = { name: this.person.name, isAutomatic };
    const files = reviewed.map(({ file }) => file);
    if (this.person.role !== 'write') return this.withdraw(reviewed, recordsIn, choice);

    const outcomes = new Map<string, Settled>();
    await this.changing(() =>
      this.documents.change(files, WRITER, (document) => {
        checkOpen();
        const settlement = new Settlement(document, this.place);
        const outcome: Settled = { settled: [], skipped: [] };
        for (const record of recordsIn(document)) {
          try {
            if (verdict === 'accept') this.shown.check(record);
            inFile(document.file, () => settlement[verdict](record, choice));
            outcome.settled.push(record.id);
          } catch (error) {
            if (!lenient || !(error instanceof LoreloomError)) throw error;
            outcome.skipped.push(record.id);
          }
        }
        outcomes.set(document.file, outcome);
        return this.decisions.changeFor(document, settlement, decision, decider);
      }),
    );
    const all = [...outcomes.values()];
    return { settled: all.flatMap(({ settled }) => settled), skipped: all.flatMap(({ skipped }) => skipped) };
  }

  /** Takes back the latest accept or reject, and returns its label. */
  async undo(): Promise<string> {
    this.person.check('write', 'undo an accept or reject');
    const latest = this.decisions.latest;
    if (!latest) throw new LoreloomError('not_found', 'There is no accept or reject to undo.');
    await this.changing(async () => {
      try {
        await this.documents.change(latest.files, WRITER, (document) =>
          this.decisions.undoFor(document, latest.serial, this.person.name),
        );
      } catch (error) {
        // Otherwise it would block every earlier decision for good.
        if (error instanceof LoreloomError && error.code === 'stale') {
          this.decisions.forget(latest.serial);
          this.documents.persist();
        }
        throw error;
      }
    });
    return latest.label;
  }

  /** Reopens or closes suggestions whose accept was undone or redone by other means than `undo`. */
  async followText(file: string): Promise<void> {
    if (!this.decisions.concerns(file) || this.person.role !== 'write') return;
    const document = await this.documents.open(file);
    if (!this.decisions.follow(document, this.person.name, this.changedByPeer.has(document))) return;
    this.onChange();
    this.documents.persist();
  }

  /** The document of each of these suggestions that is open, in the order given. */
  private async homesOf(ids: string[]): Promise<Map<string, LiveDocument>> {
    const reviewed = (await this.reviewedDocuments()).toReversed();
    const homes = new Map(
      reviewed.flatMap((document) => openRecords(document).map(({ id }) => [id, document])),
    );
    return new Map(
      ids.flatMap((id) => {
        const home = homes.get(id);
        return home ? [[id, home]] : [];
      }),
    );
  }

  /** Someone who may only suggest can take back what was proposed here, whole. It leaves no verdict for others. */
  private withdraw(
    documents: LiveDocument[],
    recordsIn: (document: LiveDocument) => SuggestionRecord[],
    { hunk }: Choice,
  ): Settled {
    const settled = documents.flatMap(recordsIn).map(({ id }) => id);
    if (!settled.every((id) => this.own.has(id)))
      this.person.check('write', 'reject other people’s suggestions');
    if (hunk !== undefined) this.person.check('write', 'reject only a part of a suggestion');
    for (const document of documents) {
      const records = recordsIn(document).map(({ id }): [string, null] => [id, null]);
      document.doc.transact(() => annotate(document, { records, verdicts: [] }), WRITER);
    }
    for (const id of settled) this.own.delete(id);
    this.documents.persist();
    this.onChange();
    return { settled, skipped: [] };
  }

  private async changing(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } finally {
      this.onChange();
    }
  }

  private documentChanged(event: DocumentEvent): void {
    if (event.type === 'moved') this.files.delete(event.from);
    if (event.type === 'moved' || event.type === 'returned') this.kept.write()();
    if (event.type === 'text' && event.origin.kind === 'peer') this.changedByPeer.add(event.document);
    else if (event.type === 'text' && event.origin !== REPAIR) this.changedByPeer.delete(event.document);
    if (event.type !== 'loaded') return;
    const { document } = event;
    const track = () => recordsOf(document).size > 0 && this.files.add(document.file);
    if (track()) this.onChange();
    recordsOf(document).observe(track);
    watchMerges(document, {
      place: this.place,
      mayRepair: () => this.person.role === 'write',
      wasMadeHere: (claim) => this.decisions.made(claim),
      changed: this.onChange,
    });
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
    if (this.files.has(from)) this.files.add(to);
    this.decisions.followMove(from, to);
  }
}

function labelFor(verdict: 'accept' | 'reject', records: SuggestionRecord[]): string {
  const [first] = records;
  const what =
    first && records.length === 1 ? (first.subject?.name ?? first.reason) : `${records.length} suggestions`;
  return `${verdict === 'accept' ? 'Accept' : 'Reject'} ${what}`;
}
