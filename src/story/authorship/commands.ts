import type { Table } from '../command-table';
import type { AuthorshipCommands } from './api';

export const AUTHORSHIP_COMMANDS: Table<AuthorshipCommands> = {};
