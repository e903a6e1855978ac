import type { Command } from 'commander';
import type { Output } from './output';

export const addContinuity: (program: Command, output: Output) => void = () => undefined;
