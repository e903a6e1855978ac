import type { Table } from '../command-table';
import type { EntryCommands } from './api';

export const ENTRY_COMMANDS: Table<EntryCommands> = {};
