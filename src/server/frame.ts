// Hocuspocus's messages, as far as the server must tell them apart.
import { IncomingMessage, MessageType } from '@hocuspocus/server';
import { messageYjsSyncStep1, messageYjsSyncStep2, messageYjsUpdate } from 'y-protocols/sync';
import { decodeStateVector } from 'yjs';

type Body =
  | { kind: 'open'; credentials: string }
  /** A `state` answers the server's state vector, and holds all that the client has beyond it. */
  | { kind: 'state' | 'update'; update: Uint8Array }
  | { kind: 'stateless'; payload: string }
  | { kind: 'request' | 'presence' | 'close' | 'other' };

export type Frame = Body & { document: string };

/** Undefined for bytes that are no message. */
export function readFrame(data: Uint8Array): Frame | undefined {
  try {
    // A copy, because lib0 would read a length that overruns a view from the memory behind it.
    const message = new IncomingMessage(new Uint8Array(data));
    return { document: message.readVarString(), ...readBody(message) };
  } catch {
    return undefined;
  }
}

function readBody(message: IncomingMessage): Body {
  const type = MessageType[message.readVarUint()];
  if (type === 'Auth') {
    message.readVarUint();
    return { kind: 'open', credentials: message.readVarString() };
  }
  if (type === 'Stateless') return { kind: 'stateless', payload: message.readVarString() };
  if (type === 'Awareness') {
    checkPresence(new IncomingMessage(message.readVarUint8Array()));
    return { kind: 'presence' };
  }
  if (type !== 'Sync') return { kind: type === 'CLOSE' ? 'close' : 'other' };
  const step = message.readVarUint();
  const update = message.readVarUint8Array();
  if (step === messageYjsSyncStep2) return { kind: 'state', update };
  if (step === messageYjsUpdate) return { kind: 'update', update };
  if (step !== messageYjsSyncStep1) return { kind: 'other' };
  decodeStateVector(update);
  return { kind: 'request' };
}

/** Hocuspocus would print a peer's bad JSON to the terminal, and never finish relaying an infinite clock. */
function checkPresence(update: IncomingMessage): void {
  for (let left = update.readVarUint(); left > 0; left--) {
    const numbers = [update.readVarUint(), update.readVarUint()];
    if (!numbers.every(Number.isSafeInteger)) throw new RangeError('A client or a clock is out of range.');
    // What is nested too deeply can be read, but not written again.
    JSON.stringify(JSON.parse(update.readVarString()));
  }
}
