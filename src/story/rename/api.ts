export type RenameCommands = Record<never, never>;
