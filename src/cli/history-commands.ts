import type { Command } from 'commander';
import type { Output } from './output';

export const addHistory: (program: Command, output: Output) => void = () => undefined;
