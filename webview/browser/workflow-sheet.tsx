import { useSyncExternalStore } from 'react';
import { RunPane } from '../workflow-run/run-pane';
import type { Host } from './host';
import { Reading, Sheet } from './sheet';
import { Trouble } from './trouble';

/** The Builder's run pane, without its canvas. */
export function WorkflowSheet({ host, run, node }: { host: Host; run: string; node?: string }) {
  const followed = useSyncExternalStore(host.workflow.subscribe, host.workflow.current);
  const mission = useSyncExternalStore(host.mission.subscribe, host.mission.current);
  const isGone = mission.phase === 'ready' && !mission.content.workflows.some(({ id }) => id === run);
  return (
    <Sheet title="Workflow" notices={<Trouble host={host} />} onClose={() => host.showWorkflow(undefined)}>
      {followed.run?.id === run || followed.state.phase === 'failed' ? (
        <RunPane
          followed={followed}
          node={node}
          onSelect={(path) => host.showWorkflow({ run, node: path })}
        />
      ) : isGone ? (
        <p className="quiet">This run is no longer kept.</p>
      ) : (
        <Reading />
      )}
    </Sheet>
  );
}
