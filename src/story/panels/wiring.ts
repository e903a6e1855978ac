import { Panels } from '../../panels/panels';
import type { FeatureParts, StoryParts } from '../command-table';

export function wirePanels(
  { store, emit, listen }: FeatureParts,
  { runner, agents }: Pick<StoryParts, 'runner' | 'agents'>,
): Panels {
  const panels = new Panels({ store, runner, agents, emit });
  listen((event) => event.type === 'run' && panels.hear(event));
  return panels;
}
