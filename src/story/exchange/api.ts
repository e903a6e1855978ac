export type ExchangeCommands = Record<never, never>;
