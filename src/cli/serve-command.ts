import type { Command } from 'commander';
import type { Output } from './output';

export const addServe: (program: Command, output: Output) => void = () => undefined;
