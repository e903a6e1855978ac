import type { Table } from '../command-table';
import type { SharingCommands } from './api';

export const SHARING_COMMANDS: Table<SharingCommands> = {};
