// Clients that speak the protocol with nothing of the product's own client in between.
import { HocuspocusProvider, HocuspocusProviderWebsocket } from '@hocuspocus/provider';
import * as encoding from 'lib0/encoding';
import { expect, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import * as Y from 'yjs';
import { whenDurable } from '../../src/sharing/durable';
import { credentials, FILE_LIST, filesOf, readServerMessage } from '../../src/sharing/protocol';

export const until = <T>(read: () => T) => expect.poll(read, { interval: 10 });

export const STATE = 1;
export const UPDATE = 2;

/** As lib0 reads these bytes. */
export const INFINITY = [...Array(146).fill(0x80), 0x7f];
export const NOT_A_NUMBER = [...Array(150).fill(0x80), 0];

export function syncFrame(document: string, step: number, update: Uint8Array): Uint8Array {
  return encoding.encode((encoder) => {
    encoding.writeVarString(encoder, document);
    encoding.writeVarUint(encoder, 0);
    encoding.writeVarUint(encoder, step);
    encoding.writeVarUint8Array(encoder, update);
  });
}

export function connect({ url, token, story, name, tls, rawToken }) {
  const closes = [];
  const refusals = [];
  const providers = [];
  const socket = new HocuspocusProviderWebsocket({
    url,
    WebSocketPolyfill: class extends WebSocket {
      constructor(address) {
        super(address, tls);
        this.on('error', () => undefined);
      }
    },
    delay: 50,
    minDelay: 50,
    maxDelay: 100,
    onClose: ({ event }) => closes.push({ code: event.code, reason: event.reason }),
  });

  function attach(document: string, doc = new Y.Doc()) {
    const messages = [];
    const provider = new HocuspocusProvider({
      name: document,
      document: doc,
      websocketProvider: socket,
      token: rawToken ?? credentials({ token, story, name }),
      awareness: document === FILE_LIST ? undefined : null,
      onStateless: ({ payload }) => messages.push(readServerMessage(payload)),
      onAuthenticationFailed: ({ reason }) => refusals.push(reason),
    });
    providers.push(provider);
    provider.attach();
    return {
      doc,
      provider,
      messages,
      text: doc.getText('text'),
      suggestions: doc.getMap('suggestions'),
      files: filesOf(doc),
      durable: () => whenDurable(provider),
      /** Bytes that this client's own document has not seen. */
      send: (update: Uint8Array, step = UPDATE) => socket.send(syncFrame(document, step, update)),
    };
  }

  async function open(document: string, doc?: Y.Doc) {
    const opened = attach(document, doc);
    await new Promise((resolve) => opened.provider.on('synced', resolve));
    return opened;
  }

  function close() {
    for (const provider of providers.splice(0)) provider.destroy();
    socket.destroy();
  }
  onTestFinished(close);
  return { socket, closes, refusals, attach, open, close };
}

/** Publishes files as the owner. Their ids are their keys. */
export async function publish(server, files: Record<string, { path: string; text: string }>) {
  const owner = connect({ url: server.url, token: server.token, tls: server.tls });
  const list = await owner.open(FILE_LIST);
  const opened = await Promise.all(
    Object.entries(files).map(async ([id, { path, text }]) => {
      const file = await owner.open(id);
      file.text.insert(0, text);
      await file.durable();
      list.files.set(id, { path });
      return [id, file];
    }),
  );
  await list.durable();
  return { owner, list, ...Object.fromEntries(opened) };
}

/** The document as a newcomer gets it. */
export async function fetched({ url, token }, document: string) {
  const client = connect({ url, token });
  const opened = await client.open(document);
  client.close();
  return opened;
}

/** The update that `change` makes on a copy of `doc`. */
export function updateOf(doc: Y.Doc, change: (copy: Y.Doc) => void, clientID?: number): Uint8Array {
  const copy = new Y.Doc();
  Y.applyUpdate(copy, Y.encodeStateAsUpdate(doc));
  if (clientID !== undefined) copy.clientID = clientID;
  change(copy);
  return Y.encodeStateAsUpdate(copy, Y.encodeStateVector(doc));
}

export function suggestion(id: string, reason = 'Because') {
  const body = { kind: 'addition', group: 'Characters', markdown: '### Elena' };
  return { id, author: 'Archivist', reason, created: 1, evidence: [], keys: [], body };
}
