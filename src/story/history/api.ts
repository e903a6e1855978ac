export type HistoryCommands = Record<never, never>;
