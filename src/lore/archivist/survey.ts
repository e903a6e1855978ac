import type { Edit } from '../../markdown/edit';
import type { Evidence, Subject } from '../../review/suggestion';
import type { Entry, SourceFile } from '../entry';

export interface SurveyInput {
  manuscript: readonly SourceFile[];
  entries: readonly Entry[];
  /** Where new entries go. */
  bibleFile: string;
  /** Proposes every name mentioned this often, however many there are. Without it, the book's size decides. */
  minMentions?: number;
  /** Keys of the proposals that the writer rejected. */
  declined: ReadonlySet<string>;
  /** Keys of the proposals that await an answer. */
  open: ReadonlySet<string>;
  /** What the previous survey returned, if there was one. */
  seen?: readonly string[];
  /** The writer may have paused inside a name, so a new one that nothing follows yet is held back. */
  midTyping?: boolean;
  signal?: AbortSignal;
  onProgress?(fraction: number): void;
}

export type LoreProposal = {
  subject: Subject;
  reason: string;
  evidence: Evidence[];
  /** What is proposed, the same from scan to scan: each name of a new entry, or each fact of an update. */
  keys: string[];
  file: string;
} & ({ markdown: string } | { edits: Edit[] });

export interface Survey {
  /** All that should be open now: by type, most mentioned first. */
  proposals: LoreProposal[];
  seen: string[];
  /** How many names were found but left out as minor. */
  withheld: number;
}
