import type { Command } from 'commander';
import type { Output } from './output';

export const addRename: (program: Command, output: Output) => void = () => undefined;
