import * as vscode from 'vscode';
import { z } from 'zod';
import type { CurrentStory } from '../current-story';
import { registerCommands } from '../notices';
import type { SidePanel } from '../panel/side-panel';
import type { Comparison } from './comparison';
import type { Navigator } from './navigator';
import type { Target } from './spots';
import { accept, acceptAll, reject, rejectAll, undo } from './verdicts';

const targetSchema = z.object({ id: z.string(), hunk: z.number().optional() });

/** The review commands. A lens passes its target; from the palette or a key, the target is where the cursor is. */
export function registerReviewCommands(
  current: CurrentStory,
  navigator: Navigator,
  comparison: Comparison,
  panel: SidePanel,
): vscode.Disposable {
  const given = (argument: unknown) => targetSchema.safeParse(argument).data;
  const withTarget = (verb: string, action: (target: Target) => unknown) => async (argument: unknown) => {
    const target = given(argument) ?? (await navigator.choose(`Choose the suggestion to ${verb}`));
    if (target) await action(target);
  };
  const change = ({ id, hunk }: Target) => {
    const { indivisible, state } = navigator.find(id);
    return { ids: [id], hunk: indivisible || state === 'stale' ? undefined : hunk };
  };

  return registerCommands({
    acceptChange: withTarget('accept', (target) => accept(current, change(target))),
    rejectChange: withTarget('reject', (target) => reject(current, change(target))),
    acceptSuggestion: withTarget('accept', ({ id }) => accept(current, { ids: [id] })),
    rejectSuggestion: withTarget('reject', ({ id }) => reject(current, { ids: [id] })),
    editBeforeAccepting: withTarget('edit', ({ id, hunk = navigator.find(id).hunks[0]?.id ?? 1 }) =>
      panel.show({ id, edit: { hunk } }),
    ),
    compare: withTarget('compare', ({ id }) => comparison.open(navigator.find(id))),
    focus: withTarget('show', (target) => navigator.focus(target)),
    acceptAll: () => acceptAll(current),
    rejectAll: () => rejectAll(current),
    undo: () => undo(current),
    next: () => navigator.step(1),
    previous: () => navigator.step(-1),
    showSuggestions: (argument) => panel.show(given(argument)),
  });
}
