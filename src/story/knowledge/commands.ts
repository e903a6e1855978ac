import type { Table } from '../command-table';
import type { KnowledgeCommands } from './api';

export const KNOWLEDGE_COMMANDS: Table<KnowledgeCommands> = {};
