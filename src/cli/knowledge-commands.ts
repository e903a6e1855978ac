import type { Command } from 'commander';
import type { Output } from './output';

export const addKnowledge: (program: Command, output: Output) => void = () => undefined;
