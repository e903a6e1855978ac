import type { Filter, Metadata, SearchField, SearchHit } from '../../knowledge/search-api';
import type { Suggestion } from '../../review/suggestion';

/** A note or a piece of research. */
export interface Source {
  file: string;
  kind: 'note' | 'research';
  title: string;
  /**
   * `unreadable` and `removed` are not searched. `changed` and `missing` come only in append-only mode, where such a
   * file is searched as it was when it was read.
   */
  state: 'indexed' | 'unreadable' | 'removed' | 'changed' | 'missing';
  passages: number;
  /** SHA-256 of the bytes that were read. */
  hash?: string;
  metadata: Metadata;
  /** The part of `metadata` that the writer gave when adding it. */
  given?: Metadata;
  /** Why it is unreadable, or what else the writer should know of it. */
  notice?: string;
}

/** With `sync`, search follows the files. With `append`, research that was read stays as it was read. */
export type SourceMode = 'sync' | 'append';

export interface SearchResult {
  hits: SearchHit[];
  /** Whether embeddings had a part in the ranking. */
  byMeaning: boolean;
  /** Why they had none, although the writer has chosen an embedding model. */
  notice?: string;
}

type Nothing = Record<string, never>;

export interface KnowledgeCommands {
  search: {
    input: {
      query: string;
      filter?: Filter;
      limit?: number;
      /** A chapter, such as "Chapter 9". Whatever the story tells later is neither shown nor matched. */
      asOf?: string;
      /** False keeps to words, and so sends nothing to any model. */
      byMeaning?: boolean;
    };
    result: SearchResult;
  };
  searchFields: { input: Nothing; result: { fields: SearchField[] } };
  sources: { input: Nothing; result: { sources: Source[]; mode: SourceMode } };
  /**
   * Copies a file into `research/`, unless it is there already. A relative `path` starts at the story folder.
   * `metadata` replaces what was given before.
   */
  addSource: {
    input: { path: string; metadata?: Metadata; encoding?: string };
    result: { source: Source; suggestions: Suggestion[] };
  };
  /** Takes a source out of search. Its file stays. */
  removeSource: { input: { file: string }; result: { file: string } };
  /** `files` are read afresh whatever their hash and the mode. `mode` lasts until it is set again. */
  reloadSources: {
    input: { files?: string[]; mode?: SourceMode };
    result: {
      /** The files that this reload read, and those that it found gone. */
      read: string[];
      dropped: string[];
      sources: Source[];
      mode: SourceMode;
      suggestions: Suggestion[];
    };
  };
  /** The file need not exist. */
  todaysNote: { input: Nothing; result: { file: string } };
}
