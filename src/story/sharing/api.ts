export type SharingCommands = Record<never, never>;
