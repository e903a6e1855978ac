import type { Part } from '../part';
import { BUDGET, CONVERSATIONS, DEFAULT_MODEL, KNOWLEDGE, REQUESTS } from './agents';
import { ARCHIVIST, CERTIFICATES, CONTINUITY, ENDPOINTS, WRITER } from './editor';
import { GATEWAY } from './gateway';

/** Every part that has settings. */
export const PARTS: readonly Part[] = [
  DEFAULT_MODEL,
  REQUESTS,
  BUDGET,
  CONVERSATIONS,
  KNOWLEDGE,
  WRITER,
  ENDPOINTS,
  CERTIFICATES,
  ARCHIVIST,
  CONTINUITY,
  GATEWAY,
];
