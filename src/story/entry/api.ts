export type EntryCommands = Record<never, never>;
