import type { Table } from '../command-table';
import type { GraphCommands } from './api';

export const GRAPH_COMMANDS: Table<GraphCommands> = {};
