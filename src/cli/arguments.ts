import { InvalidArgumentError, type Command } from 'commander';

export function storyCommand(program: Command, name: string, description: string): Command {
  return program.command(name).description(description).argument('<dir>', 'the story folder');
}

export function positive(value: string): number {
  if (!/^[1-9]\d{0,8}$/.test(value)) throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return Number(value);
}
