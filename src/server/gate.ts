import type { Document } from '@hocuspocus/server';
import { FILE_LIST, filesOf, type Peer } from '../sharing/protocol';
import type { Database } from './database';
import type { Journal } from './journal';
import { judgeFile, judgeList } from './rules';
import { clientsIn, damagedError, Trial, type Effect } from './trial';

/** A suggester has a new Yjs client each time the story is opened, and may bring many from working offline. */
const MAX_NEW_CLIENTS = 1000;

/** An update that has been read, with what the database had to say about its sender. */
export interface Offer {
  peer: Peer;
  document: Document;
  update: Uint8Array;
  own: Set<number>;
}

/** The one way from a client to the journal. */
export class Gate {
  private readonly trials = new Map<Document, Trial>();

  constructor(
    private readonly database: Database,
    private readonly journal: Journal,
    private readonly documents: Map<string, Document>,
    private readonly maxFiles: number,
  ) {}

  async prepare(peer: Peer, document: Document, update: Uint8Array): Promise<Offer> {
    const clients = clientsIn(update);
    const offer = { peer, document, update, own: new Set<number>() };
    if (document.name === FILE_LIST) return offer;
    // Another server may just have listed this file as one that governs agents, or stored the key that is being set.
    const isUnlisted = peer.role === 'write' && this.pathOf(document) === undefined;
    if (isUnlisted || peer.role === 'suggest') await this.journal.catchUp();
    if (peer.role !== 'suggest') return offer;
    const unknown = clients.filter((client) => !document.store.clients.has(client));
    if (unknown.length > MAX_NEW_CLIENTS) throw damagedError();
    return { ...offer, own: await this.database.claim(document.name, peer.id, unknown) };
  }

  /** Appends what the offer adds, or throws and appends nothing. False if a part builds on something unknown here. */
  admit({ peer, document, update, own }: Offer): boolean {
    const judge = (effect: Effect) =>
      document.name === FILE_LIST
        ? judgeList(effect, peer.role, this.maxFiles)
        : judgeFile(effect, peer.role, this.pathOf(document), own);
    try {
      const outcome = this.trialOf(document).run(update, judge);
      if (outcome.update) this.journal.append(document.name, outcome.update);
      return outcome.isWhole;
    } catch (error) {
      this.forget(document);
      throw error;
    }
  }

  forget(document: Document): void {
    this.trials.get(document)?.end();
    this.trials.delete(document);
  }

  /** For when admitted updates did not reach the database. */
  forgetAll(): void {
    for (const document of this.trials.keys()) this.forget(document);
  }

  private trialOf(document: Document): Trial {
    const trial = this.trials.get(document) ?? new Trial(document, this.journal.unsaved(document.name));
    this.trials.set(document, trial);
    return trial;
  }

  private pathOf({ name }: Document): string | undefined {
    const list = this.documents.get(FILE_LIST);
    return list && filesOf(list).get(name)?.path;
  }
}
