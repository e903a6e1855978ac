import { z } from 'zod';
import type { ActionPress, Press } from '../../panels/panel';
import { userActionSchema } from '../../panels/user-action';
import { prose, words, type StoryParts, type Table } from '../command-table';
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
    run: press,
  },
  sendPanelAction: { input: z.strictObject({ session: words, userAction: userActionSchema }), run: press },
};

async function press({ panels, host }: StoryParts, input: Press | ActionPress) {
  const { userAction, run, sent } = await panels.press(input, host);
  return { userAction, run, sent };
}
