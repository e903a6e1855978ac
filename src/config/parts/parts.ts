import type { Part } from '../part';
import { BUDGET, CONVERSATIONS, DEFAULT_MODEL, KNOWLEDGE, REQUESTS } from './agents';
import { CHANNELS, TELEGRAM } from './channels';
import { ARCHIVIST, CERTIFICATES, CONTINUITY, ENDPOINTS, WRITER } from './editor';
import { GATEWAY } from './gateway';
import { TOOL_SERVERS, WEB } from './reach';

/** Every part that has settings. */
export const PARTS: readonly Part[] = [
  DEFAULT_MODEL,
  REQUESTS,
  BUDGET,
  CONVERSATIONS,
  KNOWLEDGE,
  TOOL_SERVERS,
  WEB,
  CHANNELS,
  TELEGRAM,
  WRITER,
  ENDPOINTS,
  CERTIFICATES,
  ARCHIVIST,
  CONTINUITY,
  GATEWAY,
];
