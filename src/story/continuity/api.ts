export type ContinuityCommands = Record<never, never>;
