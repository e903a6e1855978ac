import type { Command } from 'commander';
import type { Output } from './output';

export const addExchange: (program: Command, output: Output) => void = () => undefined;
