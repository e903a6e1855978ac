// What a story's owner and its guests say to each other, as JSON over a WebSocket on a local socket.
import type { RawData } from 'ws';
import { z } from 'zod';
import type { ErrorCode } from '../../errors';
import type { StoryEvent } from '../api';

export const requestSchema = z.object({
  id: z.number(),
  command: z.string(),
  input: z.unknown().optional(),
  /** The guest's model variables, for a run. The owner keeps them in memory only. */
  environment: z.record(z.string(), z.string()).optional(),
});

export type Call = (
  command: string,
  input: unknown,
  environment?: Record<string, string>,
) => Promise<unknown>;

export type OwnerMessage =
  | { id: number; result: unknown }
  | { id: number; error: { code: ErrorCode; message: string } }
  | { event: StoryEvent };

/** The close code of an owner that has answered every request it began. The others are safe to send again. */
export const LEAVING = 4000;

/** The same, from an owner that leaves so that an editor can take its place. */
export const LEAVING_FOR_EDITOR = 4001;

/** The header by which a guest says that it is an editor. */
export const EDITOR_HEADER = 'loreloom-editor';

export const MAX_MESSAGE_BYTES = 256 * 1024 * 1024;

export function parseMessage(data: RawData): unknown {
  return JSON.parse((data as Buffer).toString());
}
