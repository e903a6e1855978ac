import type * as Y from 'yjs';
import { creditsOf, giveCredit, hasCredit, noteDeed, type Credit } from '../../documents/credits';
import type { DocumentEvent } from '../../documents/document-events';
import type { Documents } from '../../documents/documents';
import { spanOf, type IdSpan } from '../../documents/id-spans';
import type { LiveDocument } from '../../documents/live-document';
import type { Origin } from '../../documents/shared-text';
import type { Store } from '../../documents/store';
import type { TextChange } from '../../documents/text-changes';
import { applySplices } from '../../markdown/splices';
import { authorOf } from './author';
import { creditChange, placeChanges, TELLING, touchedLines } from './credit-change';
import { CreditedText, stretchesOf } from './credited-text';
import { Cuts, KEYSTROKE } from './cuts';
import type { Credited } from './letters';
import type { Person } from './person';
import { RemovedText } from './removed-text';
import { hasWords, linesIn } from './words';

/** The origin of transactions that change credit alone. */
const CREDITING: Origin = { kind: 'disk' };

/** A span of this length holds all that its client will ever type. */
const ENDLESS = 2 ** 40;

/** Credits every change made on this computer, in the same turn as the change. Co-writers credit their own. */
export class Crediting {
  private readonly removed: RemovedText;
  private readonly cuts = new Cuts();
  private readonly loaded = new Map<string, LiveDocument>();
  private readonly texts = new WeakMap<LiveDocument, { revision: number; text: CreditedText }>();
  /** The editor's client and the name that it types under, so that a keystroke records nothing more. */
  private readonly typists = new WeakMap<Y.Doc, string>();

  constructor(
    documents: Documents,
    store: Store,
    private readonly person: Person,
    failed: (error: unknown) => void,
  ) {
    this.removed = new RemovedText(store);
    documents.storeWith(this.removed);
    documents.on((event) => {
      try {
        this.hear(event);
      } catch (error) {
        failed(error);
      }
    });
  }

  textOf(document: LiveDocument): CreditedText {
    const { revision } = document;
    const known = this.texts.get(document);
    const text = known?.revision === revision ? known.text : new CreditedText(document.doc, document.text);
    this.texts.set(document, { revision, text });
    return text;
  }

  /** Of the whole of a file that has been opened. */
  creditsOf(file: string): Credit[] {
    const document = this.loaded.get(file);
    return document ? this.textOf(document).creditsIn({ from: 0, to: Infinity }) : [];
  }

  private hear(event: DocumentEvent): void {
    if (event.type === 'loaded') this.loaded.set(event.document.file, event.document);
    if (event.type === 'deleted') {
      const last = new CreditedText(event.state, event.text);
      const lines = linesIn(event.text, { from: 0, to: event.text.length }).map((range) => last.slice(range));
      this.remember(event.state, lines, true);
    }
    if (event.type !== 'text' || event.origin.kind === 'peer') return;
    const { document, origin, changes } = event;
    // Typing that had to be found by comparing texts comes under the document's own client, and not the editor's.
    const isEditors = changes.every(
      ({ insertedItems }) => insertedItems[0]?.id.client !== document.doc.clientID,
    );
    document.doc.transact(() => {
      if (origin.isTyping && isEditors) this.noteTyping(document, changes);
      else if (document.sharedAs !== undefined) this.noteCommand(document.doc, origin, changes);
      const isKeystroke = changes.every(
        ({ insert, removed }) =>
          Math.max(insert.trim().length, removed.length) <= KEYSTROKE && !(insert && removed),
      );
      if (origin.isTyping && isEditors && isKeystroke) this.creditKeystroke(document, changes);
      else this.credit(document, origin, changes);
      if (origin.isTyping) this.noteCuts(document, changes);
    }, CREDITING);
  }

  private noteTyping({ doc }: LiveDocument, changes: TextChange[]): void {
    const ids = changes.flatMap(({ insertedItems }) => insertedItems.map(({ id }) => id));
    const [first] = ids.sort((a, b) => a.clock - b.clock);
    const { name } = this.person;
    if (!first || this.typists.get(doc) === `${first.client} ${name}`) return;
    this.typists.set(doc, `${first.client} ${name}`);
    const onwards: IdSpan = [first.client, first.clock, ENDLESS];
    giveCredit(doc, [[onwards, { kind: 'human', name }]]);
    noteDeed(doc, { kind: 'writer', name }, [onwards], []);
  }

  private noteCommand(doc: Y.Doc, origin: Origin, changes: TextChange[]): void {
    noteDeed(
      doc,
      { name: this.person.name, ...origin },
      changes.flatMap(({ insertedItems }) => insertedItems.map(spanOf)),
      changes.flatMap(({ removedItems }) => removedItems.map(spanOf)),
    );
  }

  private noteCuts({ doc, file }: LiveDocument, changes: TextChange[]): void {
    for (const { from, removed, removedItems } of changes) {
      if (removed) this.cuts.add({ file, at: from, text: removed, credits: creditsOf(doc, removedItems) });
    }
  }

  private creditKeystroke(document: LiveDocument, changes: TextChange[]): void {
    for (const { now, insert } of placeChanges(changes)) {
      const credits = insert ? this.cuts.find(document.file, now.from, insert) : undefined;
      if (credits) this.textOf(document).recredit(stretchesOf(credits, now.from));
    }
  }

  private credit(document: LiveDocument, origin: Origin, changes: TextChange[]): void {
    const after = this.textOf(document);
    const inserted = new Set(changes.flatMap(({ insertedItems }) => insertedItems));
    const removed = new Set(changes.flatMap(({ removedItems }) => removedItems));
    const inverse = placeChanges(changes).map(({ now, removed: insert }) => ({ ...now, insert }));
    const before = new CreditedText(
      document.doc,
      applySplices(after.text, inverse),
      (item) => removed.has(item) || (!item.deleted && !inserted.has(item)),
    );
    const isFromDisk = origin.kind === 'disk';
    const lines = touchedLines(before.text, after.text, changes);
    // The old lines are read first, since the letters that stay may be about to change their credit.
    const old = lines.old.map((range) => before.slice(range));
    creditChange(
      {
        origin,
        author: authorOf(origin, this.person.name),
        changes,
        before,
        after,
        others: this.othersThan(document.doc, isFromDisk),
        removed: this.removed,
        findCut: (at, text) => this.cuts.find(document.file, at, text),
      },
      lines,
    );
    this.remember(document.doc, old, isFromDisk);
  }

  /** What the disk brings is of unknown origin anyway, so files with no credit have nothing to tell it. */
  private othersThan(doc: Y.Doc, needsCredit: boolean): CreditedText[] {
    return [...this.loaded.values()]
      .filter((other) => other.doc !== doc && (!needsCredit || hasCredit(other.doc)))
      .map((other) => this.textOf(other));
  }

  private remember(doc: Y.Doc, lines: Credited[], isFromDisk: boolean): void {
    const isKnown = ({ credits }: Pick<Credited, 'credits'>) => credits.some(({ author }) => author);
    for (const line of lines) this.removed.add(line, !isFromDisk || isKnown(line));
    // When another program moves text between files, the file that gains it may be read first.
    const gone = isFromDisk ? lines.filter((line) => isKnown(line) && hasWords(line.text, TELLING)) : [];
    for (const other of gone.length > 0 ? this.othersThan(doc, false) : []) {
      const stretches = gone.flatMap(({ text, credits }) => {
        const range = other.findLine(text);
        return range && !isKnown(other.slice(range)) ? stretchesOf(credits, range.from) : [];
      });
      if (stretches.length > 0) other.doc.transact(() => other.recredit(stretches), CREDITING);
    }
  }
}
