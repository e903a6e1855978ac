import type { Environment } from '../../config/variables';
import { Approval } from '../../workflows/schedules/approval';
import { Schedules } from '../../workflows/schedules/schedules';
import { Timekeeper } from '../../workflows/schedules/timekeeper';
import { TurnRuns } from '../../workflows/schedules/turn-runs';
import type { FeatureParts, StoryParts } from '../command-table';
import { folderOf } from '../workflows/file-commands';

export function wireSchedules(
  { documents, store, emit, listen, failed }: FeatureParts,
  { agents, workflows }: Pick<StoryParts, 'agents' | 'workflows'>,
  env: Environment,
): Pick<StoryParts, 'schedules' | 'timekeeper'> {
  const { host } = agents;
  const schedules = new Schedules({
    store,
    emit,
    runs: new TurnRuns(workflows, folderOf({ documents, agents })),
    approval: new Approval(documents.root, env),
    // An editor keeps the news until the writer is there. A terminal prints it as it comes.
    tell(message) {
      if (timekeeper.isKeeping && host.installation === undefined) emit({ type: 'notice', message });
    },
  });
  const timekeeper = new Timekeeper(schedules, host, failed);
  agents.directors.push((run) =>
    schedules.records.length > 0 ? [{ cap: () => schedules.capFor(run) }] : [],
  );
  listen((event) => {
    const isRunChange = event.type === 'run' && (event.kind === 'status' || event.kind === 'final');
    if (!isRunChange && event.type !== 'workflow') return;
    try {
      for (const record of schedules.records) {
        const isConcerned = record.turns.some(({ session, workflowRun }) =>
          event.type === 'run' ? session === event.session : workflowRun === event.run,
        );
        if (isConcerned) schedules.follow(record);
      }
    } catch (error) {
      failed(error);
    }
  });
  return { schedules, timekeeper };
}
