import type { Table } from '../command-table';
import type { RenameCommands } from './api';

export const RENAME_COMMANDS: Table<RenameCommands> = {};
