export type KnowledgeCommands = Record<never, never>;
