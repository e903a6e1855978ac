import type { FindingKind } from '../../lore/continuity/kinds';

export type { FindingKind };

/** Words in a file. Lines and columns count from 1, and columns in UTF-16 units. */
export interface Citation {
  file: string;
  line: number;
  column: number;
  /** The words themselves, with LF line ends. Empty where only a place is meant. */
  text: string;
}

export interface FindingFix {
  /** For `fixFinding`. It holds for as long as the finding and the words that the fix would change do. */
  id: string;
  title: string;
  /** Set if the fix merges two entries: the input for a preview by `mergeEntries`. */
  merges?: { keep: string; merge: string };
}

export interface Finding extends Citation {
  kind: FindingKind;
  /** It names the file and line of `other`. */
  message: string;
  /** What the finding is at odds with. Only a link to a missing file may have nothing to point to. */
  other?: Citation & { note: string };
  fixes: FindingFix[];
}

/** A decision of the writer's that something is no mistake. */
export interface Intended {
  id: string;
  kind: FindingKind;
  /** The finding as it read when it was marked. */
  message: string;
  file: string;
}

export interface ContinuityCommands {
  /** `findings` leaves out what `intended` covers. */
  check: { input: Record<string, never>; result: { findings: Finding[]; intended: Intended[] } };
  /** Applies one of a finding's fixes, or marks it as intended. Fails as `stale` if the text has moved on. */
  fixFinding: { input: { id: string }; result: { files: string[] } };
  forgetIntended: { input: { ids: string[] }; result: Record<string, never> };
}
