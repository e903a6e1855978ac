import type { Command } from 'commander';
import type { Output } from './output';

export const addSync: (program: Command, output: Output) => void = () => undefined;
