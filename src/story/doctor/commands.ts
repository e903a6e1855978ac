import { nothing, type Table } from '../command-table';
import { CHANNELS_CHECK } from '../inbox/check';
import { OUTSIDE_CHECK } from '../outside/switches';
import { REACH_CHECK } from '../reach/check';
import { SCHEDULES_CHECK } from '../schedules/check';
import type { DoctorCommands } from './api';
import { checkup, type Check } from './check';
import { CONVERSATIONS_CHECK } from './conversations-check';
import { GATEWAY_CHECK } from './gateway-check';
import { SETTINGS_CHECK } from './settings-check';
import { AGENTS_CHECK, MODELS_CHECK, STORY_CHECK, TOOLS_CHECK, WORKFLOWS_CHECK } from './story-checks';

const CHECKS: Check[] = [
  STORY_CHECK,
  SETTINGS_CHECK,
  MODELS_CHECK,
  AGENTS_CHECK,
  TOOLS_CHECK,
  OUTSIDE_CHECK,
  REACH_CHECK,
  WORKFLOWS_CHECK,
  GATEWAY_CHECK,
  CHANNELS_CHECK,
  CONVERSATIONS_CHECK,
  SCHEDULES_CHECK,
];

export const DOCTOR_COMMANDS: Table<DoctorCommands> = {
  doctor: { input: nothing, run: (parts) => checkup(CHECKS, parts) },
};
