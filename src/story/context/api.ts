export type ContextCommands = Record<never, never>;
