export type AuthorshipCommands = Record<never, never>;
