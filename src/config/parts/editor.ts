import { z } from 'zod';
import { TEXT } from '../kinds';
import { definePart } from '../part';

const ADDRESS = { ...TEXT, expects: 'an address that begins with http:// or https://', isSecret: true };
const PEM = { ...TEXT, expects: 'the full path of a PEM file' };

export const WRITER = definePart({ key: '', isEditors: true, settings: { name: TEXT } });

export const ENDPOINTS = definePart({
  key: 'endpoints',
  isEditors: true,
  settings: {
    openai: ADDRESS,
    anthropic: ADDRESS,
    google: ADDRESS,
    openaiCompatible: ADDRESS,
    ollama: ADDRESS,
  },
});

export const CERTIFICATES = definePart({
  key: 'sharing',
  isEditors: true,
  settings: {
    serverCertificate: PEM,
    serverKey: PEM,
    authority: PEM,
    clientCertificate: PEM,
    clientKey: PEM,
  },
});

// These two are read while the writer types, so a wrong value gives way to the usual one.
export const ARCHIVIST = definePart({
  key: 'archivist',
  isEditors: true,
  settings: {
    pauseSeconds: { schema: z.number().catch(1.5), expects: 'a number of seconds', isHarmless: true },
  },
});

export const CONTINUITY = definePart({
  key: 'continuity',
  isEditors: true,
  settings: {
    kinds: {
      schema: z.record(z.string(), z.boolean().catch(true)).catch({}),
      expects: 'true or false for each kind of finding',
      isHarmless: true,
    },
  },
});
