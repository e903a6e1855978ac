import type { KeptSummaries } from '../knowledge/context/kept-summaries';
import type { Filter, SearchField, SearchHit } from '../knowledge/search-api';
import type { Book } from '../lore/book';
import type { SourceFile } from '../lore/entry';
import type { Edit } from '../markdown/edit';
import type { Range } from '../markdown/splices';
import type { Evidence } from '../review/suggestion';

export interface StoryFile {
  file: string;
  /** `guidance` is agents/, prompts/, skills/ and CONFIG.md. */
  role: 'manuscript' | 'lore' | 'guidance' | 'other';
}

/** A new entry for LORE.md. Its place, and its group's heading if there is none, are settled when it is accepted. */
export interface ProposedEntry {
  file: string;
  name: string;
  /** The title of the group, which the file need not have. */
  group: string;
  markdown: string;
  evidence: Evidence[];
}

export interface MadeSuggestion {
  id: string;
  file: string;
  /** The name of the entry that it adds. A suggestion of edits has none. */
  entry?: string;
  applied: boolean;
}

export interface AgentProposal {
  author: string;
  reason: string;
  edits: Edit[];
  /** For the edits. */
  evidence: Evidence[];
  entries?: ProposedEntry[];
  /** Names the tool call. Proposing again with the same receipt changes nothing and gives the same result. */
  receipt: string;
  /** Files in which the writer lets this agent's edits apply at once. */
  appliesTo(file: string): boolean;
  /** What the agent cannot see of a file, besides its private notes. Its edits are planned around that too. */
  withheld?: (source: SourceFile) => Range[];
}

export interface SearchScope {
  filter?: Filter;
  /** A position in `Book.chapters`, after which nothing is found. */
  chapter?: number;
}

export interface SearchQuery extends SearchScope {
  query: string;
  limit: number;
  /** False keeps the search from calling a provider. */
  byMeaning?: boolean;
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
  /**
   * One suggestion for each file's edits and one for each entry, less what is open or was rejected, or none at all.
   * Edits are planned around private notes. LORE.md and MEMORY.md may be named before they exist.
   */
  propose(proposal: AgentProposal): Promise<MadeSuggestion[]>;
  /** The manuscript and the lore, whole, less any file that agents may not read. */
  book(): Promise<Book>;
  summaries: Pick<KeptSummaries, 'of' | 'keep' | 'prune'>;
  search(query: SearchQuery): Promise<SearchHit[]>;
  fields(scope: SearchScope): Promise<SearchField[]>;
  /** Whether each note and research file passes. Throws for a field that nothing has. */
  admits(filter: Filter): Promise<Map<string, boolean>>;
  /** What is kept from this reader of a file, besides its private notes. */
  withheld(source: SourceFile): Range[];
}
