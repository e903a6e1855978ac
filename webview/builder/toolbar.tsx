import { countOf } from '../agents/wording';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { RunButtons, type FollowedRun } from '../workflow-run/run-pane';
import { focusCanvas, focusInspector } from './focus';
import { useBuilder, useLink } from './link';
import type { Scene } from './scene';

export function Toolbar({ scene, followed }: { scene: Scene; followed: FollowedRun }) {
  const link = useLink();
  const { origin, problems } = useBuilder();
  const showProblems = () => {
    link.open('');
    link.turnTo('edit');
    focusInspector();
  };
  const isRunnable = origin === 'own' || origin === 'shipped';
  const isPlaced = scene.cards.some(({ position }) => position);
  return (
    <header className="toolbar">
      <Trail trail={scene.trail} />
      {problems.length > 0 && (
        <button className="problem-count" onClick={showProblems}>
          <Icon name="warning" />
          {countOf(problems.length, 'problem')}
        </button>
      )}
      <div className="row">
        {origin === 'own' && (
          <>
            <Button label="Undo" icon="discard" onPress={() => link.send({ type: 'undo' })} />
            <Button label="Redo" icon="redo" onPress={() => link.send({ type: 'redo' })} />
            <Button
              label="Tidy the layout"
              icon="type-hierarchy-sub"
              disabled={!scene.isFree || !isPlaced}
              onPress={() => link.change([{ op: 'tidy', inside: scene.level }])}
            />
          </>
        )}
        {origin !== 'run' && (
          <>
            <Button label="Open as text" icon="json" onPress={() => link.send({ type: 'showText' })} />
            <Button label="Export as AGENTS.md" icon="export" onPress={() => link.send({ type: 'export' })} />
          </>
        )}
        {isRunnable && <RunButtons followed={followed} problems={problems.length} />}
      </div>
    </header>
  );
}

function Trail({ trail }: Pick<Scene, 'trail'>) {
  const link = useLink();
  const goBack = (at: number) => {
    const path = trail[at + 1]?.path ?? '';
    link.select([path]);
    focusCanvas(path);
  };
  return (
    <nav className="crumbs" aria-label="Where you are">
      {trail.slice(0, -1).map(({ path, title }, at) => (
        <button key={path} onClick={() => goBack(at)}>
          <span dir="auto">{title}</span>
          <Icon name="chevron-right" />
        </button>
      ))}
      <h1 dir="auto">{trail.at(-1)?.title || 'Workflow'}</h1>
    </nav>
  );
}
