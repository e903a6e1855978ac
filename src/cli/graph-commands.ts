import type { Command } from 'commander';
import type { Output } from './output';

export const addGraph: (program: Command, output: Output) => void = () => undefined;
