import type { Command } from 'commander';
import type { Output } from './output';

export const addContext: (program: Command, output: Output) => void = () => undefined;
