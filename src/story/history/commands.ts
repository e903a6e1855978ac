import type { Table } from '../command-table';
import type { HistoryCommands } from './api';

export const HISTORY_COMMANDS: Table<HistoryCommands> = {};
