import type { SharedV3ProviderMetadata } from '@ai-sdk/provider';
import type { AssistantMessage } from './exchange';
import { dig, isRecord } from './json';

/** One part of a reply, with the signature, item id or encrypted reasoning that came with it. */
export type NotedPart = { metadata?: SharedV3ProviderMetadata } & (
  | { type: 'reasoning'; text: string }
  /** The next `length` characters of the message's text. */
  | { type: 'text'; length: number }
  | { type: 'call'; id: string }
);

/** The content of `AssistantMessage.provider`. */
export interface ProviderNotes {
  model: string;
  parts: NotedPart[];
}

/** The parts of `message` in their order, with notes only if `model` wrote it and they still describe it. */
export function partsOf(message: AssistantMessage, model: string | undefined): NotedPart[] {
  const notes = message.provider;
  if (isNotes(notes) && notes.model === model && describes(notes.parts, message)) return notes.parts;
  return [
    { type: 'text', length: message.text.length },
    ...message.toolCalls.map(({ id }) => ({ type: 'call' as const, id })),
  ];
}

function isNotes(value: unknown): value is ProviderNotes {
  const parts = dig(value, 'parts');
  return Array.isArray(parts) && parts.every(isRecord);
}

function describes(parts: NotedPart[], { text, toolCalls }: AssistantMessage): boolean {
  const length = parts.reduce((sum, part) => sum + (part.type === 'text' ? part.length : 0), 0);
  const ids = parts.flatMap((part) => (part.type === 'call' ? [part.id] : []));
  return (
    length === text.length &&
    ids.length === toolCalls.length &&
    toolCalls.every(({ id }, at) => id === ids[at])
  );
}
