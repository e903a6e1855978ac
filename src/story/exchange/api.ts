export type ExportFormat = 'docx' | 'epub' | 'sillytavern';

export type Imported = {
  /** The file of the story that gained text. Absent if the story had it all already. */
  file?: string;
  /** What was left out or changed on the way, in sentences for the writer. */
  notices: string[];
} & (
  | { format: 'docx'; words: number; chapters: number }
  | {
      format: 'sillytavern' | 'novelai' | 'character-card';
      added: string[];
      /** The entries that the story has already, which were left as they are. */
      skipped: string[];
    }
);

export type Exported = { path: string; notices: string[] } & (
  { format: 'docx' | 'epub'; words: number } | { format: 'sillytavern'; entries: number }
);

export interface ExchangeCommands {
  import: {
    input: {
      /** Absolute, since the story's owner may be working in another folder. */
      path: string;
      /** Refuses a file of the other kind. */
      only?: 'manuscript' | 'lorebook';
    };
    result: Imported;
  };
  export: {
    input: {
      format: ExportFormat;
      /** Absolute. */
      path: string;
      title?: string;
      author?: string;
      /** Replaces a file at `path`, unless it belongs to the story. */
      overwrite?: boolean;
    };
    result: Exported;
  };
  /** The title and author that the manuscript states. */
  titlePage: { input: Record<string, never>; result: { title?: string; author?: string } };
}
