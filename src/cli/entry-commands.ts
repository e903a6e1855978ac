import type { Command } from 'commander';
import type { Output } from './output';

export const addEntry: (program: Command, output: Output) => void = () => undefined;
