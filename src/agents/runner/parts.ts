import type { Models } from '../../models/models';
import type { Budgets } from '../budgets/budgets';
import type { Ledger } from '../budgets/ledger';
import type { Conversations } from '../conversations/conversations';
import type { Director } from '../direction';
import type { AgentHost } from '../host';
import type { Plugin } from '../plugin';
import type { RunEvent } from '../run';
import type { StoryAccess } from '../story-access';
import type { Rejection } from '../../review/decisions';
import type { RunLog } from './run-log';

/** What the runner works with. */
export interface RunnerParts {
  host: AgentHost;
  story: StoryAccess;
  models: Models;
  conversations: Conversations;
  ledger: Ledger;
  budgets: Budgets;
  log: RunLog;
  plugins: Plugin[];
  /** The parts above the runner add themselves. */
  directors: Director[];
  /** The agent's suggestions that the writer lately turned down, oldest first. */
  rejectionsOf(agent: string): Rejection[];
  emit: (event: RunEvent | { type: 'agents' }) => void;
  /** Work in the background failed. */
  failed: (error: unknown) => void;
}
