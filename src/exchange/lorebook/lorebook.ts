// What the lorebook formats have in common.
import type { EntryType } from '../../lore/entry';

export type LorebookFormat = 'sillytavern' | 'novelai' | 'character-card';

/** How an entry comes into a chat. It means nothing to a manuscript, and is kept for the way back. */
export interface Activation {
  secondaryKeys: string[];
  /** SillyTavern's `selectiveLogic`: a position in `SECONDARY_FIELDS`. */
  logic: number;
  isConstant: boolean;
  isDisabled: boolean;
}

export interface LorebookEntry extends Activation {
  /** Its name or its memo. It may be empty. */
  title: string;
  keys: string[];
  text: string;
  category?: string;
  type?: EntryType;
  /** The keys that the file itself calls names. Undefined where it does not tell them from the rest. */
  aliases?: string[];
}

export interface Lorebook {
  format: LorebookFormat;
  entries: LorebookEntry[];
  notices: string[];
}

export const PLAIN_ACTIVATION: Activation = {
  secondaryKeys: [],
  logic: 0,
  isConstant: false,
  isDisabled: false,
};

// The values of the state field.
export const CONSTANT = 'always on';
export const DISABLED = 'switched off';

export const isPattern = (key: string): boolean => /^\/.+\/[a-z]*$/s.test(key);

/** Keys as one line, with any that a comma would cut in quotes. */
export function joinKeys(keys: readonly string[]): string {
  return keys.map((key) => (/[,"]/.test(key) ? `"${key.replaceAll('"', '""')}"` : key)).join(', ');
}

export function splitKeys(line: string): string[] {
  return [...line.matchAll(/\s*(?:"((?:[^"]|"")*)"|([^,]+))/g)]
    .map(([, quoted, bare = '']) => quoted?.replaceAll('""', '"') ?? bare.trim())
    .filter(Boolean);
}

/** The first of each spelling, in any letter case. */
export function distinct(keys: readonly string[]): string[] {
  const seen = new Set<string>();
  return keys.filter((key) => !seen.has(key.toLowerCase()) && seen.add(key.toLowerCase()));
}
