// The command table. Every door (editor, CLI, library, socket) comes through `runCommand`.
import { z } from 'zod';
import { LoreloomError } from '../errors';
import { AGENT_COMMANDS } from './agent-commands';
import type { CommandName, Commands } from './api';
import { BOARD_COMMANDS } from './board/commands';
import type { StoryParts, Table } from './command-table';
import { CONTEXT_COMMANDS } from './context/commands';
import { CONTINUITY_COMMANDS } from './continuity/commands';
import { DOCTOR_COMMANDS } from './doctor/commands';
import { ENTRY_COMMANDS } from './entry/commands';
import { EXCHANGE_COMMANDS } from './exchange/commands';
import { GRAPH_COMMANDS } from './graph/commands';
import { HISTORY_COMMANDS } from './history/commands';
import { INBOX_COMMANDS } from './inbox/commands';
import { AUTHORSHIP_COMMANDS } from './authorship/commands';
import { SHARING_COMMANDS } from './sharing/commands';
import { KNOWLEDGE_COMMANDS } from './knowledge/commands';
import { NAME_COMMANDS } from './names/commands';
import { OUTSIDE_COMMANDS } from './outside/commands';
import { PANEL_COMMANDS } from './panels/commands';
import { SCHEDULE_COMMANDS } from './schedules/commands';
import { TEXT_COMMANDS } from './text-commands';
import { CHAPTER_COMMANDS } from './workflows/chapter-commands';
import { WORKFLOW_COMMANDS } from './workflows/commands';
import { WORKFLOW_FILE_COMMANDS } from './workflows/file-commands';
import { PLAN_COMMANDS } from './workflows/plan-command';

const TABLE: Table<Commands> = {
  ...TEXT_COMMANDS,
  ...AGENT_COMMANDS,
  ...ENTRY_COMMANDS,
  ...NAME_COMMANDS,
  ...OUTSIDE_COMMANDS,
  ...GRAPH_COMMANDS,
  ...CONTINUITY_COMMANDS,
  ...CONTEXT_COMMANDS,
  ...KNOWLEDGE_COMMANDS,
  ...EXCHANGE_COMMANDS,
  ...SHARING_COMMANDS,
  ...AUTHORSHIP_COMMANDS,
  ...HISTORY_COMMANDS,
  ...INBOX_COMMANDS,
  ...DOCTOR_COMMANDS,
  ...BOARD_COMMANDS,
  ...SCHEDULE_COMMANDS,
  ...WORKFLOW_COMMANDS,
  ...PANEL_COMMANDS,
  ...WORKFLOW_FILE_COMMANDS,
  ...PLAN_COMMANDS,
  ...CHAPTER_COMMANDS,
};

export async function runCommand(parts: StoryParts, name: string, input: unknown): Promise<unknown> {
  if (!isCommand(name)) {
    throw new LoreloomError(
      'invalid',
      `There is no command "${name}". Choose from ${Object.keys(TABLE).join(', ')}.`,
    );
  }
  return run(parts, name, input);
}

function isCommand(name: string): name is CommandName {
  return Object.hasOwn(TABLE, name);
}

function run<Name extends CommandName>(
  parts: StoryParts,
  name: Name,
  input: unknown,
): ReturnType<Table<Commands>[Name]['run']> {
  const command: Table<Commands>[Name] = TABLE[name];
  const parsed = command.input.safeParse(input ?? {});
  if (!parsed.success) {
    const faults = parsed.error.issues.map(({ path, message }) =>
      [z.core.toDotPath(path), message].filter(Boolean).join(': '),
    );
    throw new LoreloomError(
      'invalid',
      `The input to "${name}" is not right. ${faults.slice(0, 5).join('; ')}.`,
    );
  }
  return command.run(parts, parsed.data) as ReturnType<Table<Commands>[Name]['run']>;
}
