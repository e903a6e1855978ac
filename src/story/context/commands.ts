import type { Table } from '../command-table';
import type { ContextCommands } from './api';

export const CONTEXT_COMMANDS: Table<ContextCommands> = {};
