// Hocuspocus's messages, as far as the server must tell them apart.
import { IncomingMessage, MessageType } from '@hocuspocus/server';
import { messageYjsSyncStep1, messageYjsSyncStep2, messageYjsUpdate } from 'y-protocols/sync';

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

const KINDS = new Map<number, 'presence' | 'close'>([
  [MessageType.Awareness, 'presence'],
  [MessageType.CLOSE, 'close'],
]);

function readBody(message: IncomingMessage): Body {
  const type: MessageType = message.readVarUint();
  if (type === MessageType.Auth) {
    message.readVarUint();
    return { kind: 'open', credentials: message.readVarString() };
  }
  if (type === MessageType.Stateless) return { kind: 'stateless', payload: message.readVarString() };
  if (type !== MessageType.Sync) return { kind: KINDS.get(type) ?? 'other' };
  const step = message.readVarUint();
  const update = message.readVarUint8Array();
  if (step === messageYjsSyncStep2) return { kind: 'state', update };
  if (step === messageYjsUpdate) return { kind: 'update', update };
  return { kind: step === messageYjsSyncStep1 ? 'request' : 'other' };
}
