import type { Entry, SourceFile } from '../lore/entry';
import type { Edit } from '../markdown/edit';
import type { Evidence } from '../review/suggestion';

export interface StoryFile {
  file: string;
  /** `guidance` is agents/, prompts/, skills/ and CONFIG.md. */
  role: 'manuscript' | 'lore' | 'guidance' | 'other';
}

export interface AgentProposal {
  author: string;
  reason: string;
  edits: Edit[];
  evidence: Evidence[];
  /** Names the tool call. Proposing again with the same receipt changes nothing and gives the same result. */
  receipt: string;
  /** Files in which the writer lets this agent's edits apply at once. */
  appliesTo(file: string): boolean;
}

/** All that agents can reach of a story. The folder's limits are enforced behind it; private notes are not. */
export interface StoryAccess {
  /** The Markdown files that agents may read, the manuscript first and in order. */
  files(): StoryFile[];
  /** The live text, private notes included, under the name that the disk spells. Throws for a bad file. */
  read(file: string): Promise<SourceFile>;
  /** The same for a file that the story may lack, such as MEMORY.md or TOOLS.json. */
  readOptional(file: string): Promise<SourceFile | undefined>;
  /** The story's own name for a file that an edit names. Throws if agents may not write it. */
  writable(file: string | undefined): string;
  entries(): Promise<Entry[]>;
  /**
   * One suggestion for each file with something new in it; changes that are open or were rejected are left out.
   * Edits are planned around private notes. LORE.md and MEMORY.md may be named before they exist.
   */
  propose(proposal: AgentProposal): Promise<{ id: string; file: string; applied: boolean }[]>;
}
