import type { Table } from '../command-table';
import type { ExchangeCommands } from './api';

export const EXCHANGE_COMMANDS: Table<ExchangeCommands> = {};
