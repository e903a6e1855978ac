import type { Command } from 'commander';
import type { Output } from './output';

export const addAuthorship: (program: Command, output: Output) => void = () => undefined;
