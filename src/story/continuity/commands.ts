import type { Table } from '../command-table';
import type { ContinuityCommands } from './api';

export const CONTINUITY_COMMANDS: Table<ContinuityCommands> = {};
