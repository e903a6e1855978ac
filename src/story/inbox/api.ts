/** What became of a message: the note that took it, or the run that it started or answered. */
export interface Receipt {
  file?: string;
  run?: string;
  /** What came with it, in `research/`. */
  files: string[];
}

export interface NoteInput {
  text: string;
  /** Files of the story to link to, below the words. */
  files?: string[];
  /** Where it came from, such as `Telegram`. */
  source?: string;
  /** When it was written, in milliseconds since 1970. By default, now. */
  time?: number;
  /** A note is added once for each key. */
  key?: string;
}

export interface InboxCommands {
  /** Adds the writer's words to the end of today's note, at once. */
  addNote: { input: NoteInput; result: { file: string; isRepeat: boolean } };
  /** The lore entries that a question names, as plain text without private notes. It calls no model. */
  recallLore: { input: { question: string }; result: { entries: { name: string; text: string }[] } };
  /** The receipt under a key, which `keep` sets first. The latest 5,000 are kept. */
  receipt: { input: { key: string; keep?: Receipt }; result: { receipt?: Receipt } };
}
