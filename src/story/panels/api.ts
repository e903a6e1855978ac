import type { ActionPress, FieldValue, Panel, Press, UserAction } from '../../panels/panel';

export interface PanelCommands {
  /** In the order in which they were last drawn on. A deleted conversation has none until it is restored. */
  panels: { input: { session: string }; result: { panels: Panel[] } };
  /** Resolves once `run` has the action. `sent` is the entries that went with it, by slot. */
  pressPanel: {
    input: Press;
    result: { userAction: UserAction; run: string; sent: Record<string, FieldValue> };
  };
  /** The same, from the `userAction` of an A2UI client. */
  sendPanelAction: { input: ActionPress; result: PanelCommands['pressPanel']['result'] };
}
