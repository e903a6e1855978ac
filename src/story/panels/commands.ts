import { z } from 'zod';
import { prose, words, type Table } from '../command-table';
import type { PanelCommands } from './api';

export const PANEL_COMMANDS: Table<PanelCommands> = {
  panels: {
    input: z.strictObject({ session: words }),
    run: async ({ panels }, { session }) => ({ panels: await panels.list(session) }),
  },
  pressPanel: {
    input: z.strictObject({
      session: words,
      panel: z.string(),
      button: z.string(),
      values: z.record(z.string(), z.union([prose, z.number(), z.boolean(), z.array(z.string())])).optional(),
      revision: z.int().optional(),
    }),
    async run({ panels, host }, press) {
      const { userAction, run, sent } = await panels.press(press, host);
      return { userAction, run, sent };
    },
  },
};
