export type GraphCommands = Record<never, never>;
