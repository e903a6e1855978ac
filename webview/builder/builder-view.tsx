import './builder.css';
import { useEffect, useMemo, type KeyboardEvent, type ReactNode } from 'react';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { Spinner } from '../controls/spinner';
import { RunPane, useFollowedRun, type FollowedRun } from '../workflow-run/run-pane';
import { Canvas } from './canvas';
import { focusCanvas } from './focus';
import { Inspector } from './inspector/inspector';
import { useEditorKeys } from './keys';
import { positionsOf } from './layout';
import { useBuilder, useLink, type BuilderState, type Place } from './link';
import { Palette } from './palette';
import { sceneOf, type Scene } from './scene';
import { Toolbar } from './toolbar';

const TABS: [Place['tab'], string][] = [
  ['edit', 'Edit'],
  ['run', 'Run'],
];

/** The run that the page follows, which takes the side column when there is something new to see in it. */
function useRun(): FollowedRun {
  const link = useLink();
  const followed = useFollowedRun(link.channel);
  const { run, wanted, opened } = followed;
  useEffect(() => link.send({ type: 'ready' }), [link]);
  useEffect(() => {
    // A page that is back from being hidden stays on the tab that it had.
    if (run && run.id !== link.kept.followed) link.showRun();
    if (run) link.keep({ followed: run.id });
  }, [link, run?.id]);
  useEffect(() => {
    if (opened) link.showRun();
  }, [link, opened]);
  useEffect(() => {
    if (!wanted) return;
    link.showRun();
    link.select([wanted.node]);
  }, [link, wanted]);
  return followed;
}

export function BuilderView() {
  const state = useBuilder();
  const followed = useRun();
  useEditorKeys();
  const scene = useMemo(() => sceneOf(state, followed.run), [state, followed.run]);
  const places = useMemo(() => positionsOf(scene), [scene]);
  const selected = state.selected.filter((path) => scene.cards.some((card) => card.path === path));

  if (state.origin === undefined)
    return (
      <Alone title="Opening the workflow…">
        <Spinner />
      </Alone>
    );
  if (state.fault !== undefined && !followed.run)
    return (
      <Alone title="This workflow cannot be drawn">
        <Fault fault={state.fault} />
      </Alone>
    );
  return (
    <div className="builder">
      <Toolbar scene={scene} followed={followed} />
      {scene.isEditable && <Palette scene={scene} places={places} selected={selected} />}
      <main className="stage">
        <Banner state={state} scene={scene} />
        <Canvas scene={scene} places={places} selected={selected} />
        <Hint scene={scene} />
        <Note note={state.note} />
      </main>
      <Side scene={scene} selected={selected} followed={followed} />
    </div>
  );
}

function Alone({ title, children }: { title: string; children: ReactNode }) {
  return (
    <main className="placeholder alone">
      <h1>{title}</h1>
      {children}
    </main>
  );
}

function Fault({ fault }: { fault: string }) {
  const link = useLink();
  return (
    <>
      <p role="alert">
        {fault} Nothing in the file has been changed, and it is drawn again once it is put right.
      </p>
      <Button label="Open as Text" look="primary" onPress={() => link.send({ type: 'showText' })} />
    </>
  );
}

function Banner({ state: { origin, fault, root }, scene }: { state: BuilderState; scene: Scene }) {
  const link = useLink();
  const content =
    fault !== undefined ? (
      <Fault fault={fault} />
    ) : origin !== 'run' && root && !scene.holder && scene.level === '' ? (
      <>
        <p>The workflow has changed since this run, which is drawn as it was.</p>
        <Button label="Show It as It Is Now" onPress={() => link.turnTo('edit')} />
      </>
    ) : origin === 'shipped' ? (
      <>
        <p>This workflow comes with Loreloom. Run it as it is, or copy it to change it.</p>
        <Button label="Make My Own Copy" look="secondary" onPress={() => link.send({ type: 'makeCopy' })} />
      </>
    ) : (
      origin === 'other' && <p>This version of the workflow cannot be changed.</p>
    );
  return content && <div className="banner">{content}</div>;
}

function Hint({ scene: { cards, arrows, holder, isEditable, isFree } }: { scene: Scene }) {
  const noun = holder?.list === 'members' ? 'member' : 'step';
  if (cards.length === 0)
    return (
      <div className="placeholder empty">
        <Icon name="type-hierarchy-sub" />
        <h2>No {noun}s yet</h2>
        {isEditable && <p>Click a {noun} on the left, or drag it here.</p>}
      </div>
    );
  if (!isFree || cards.length < 2 || arrows.length > 0) return null;
  return (
    <p className="hint">
      To make one step follow another, drag from the dot beneath the first to the second.
    </p>
  );
}

function Note({ note }: Pick<BuilderState, 'note'>) {
  const link = useLink();
  return (
    <div role="status">
      {note && (
        <div className="note" data-refusal={note.isRefusal || undefined}>
          <Icon name={note.isRefusal ? 'warning' : 'info'} />
          <p>{note.text}</p>
          <Button label="Dismiss" icon="close" onPress={() => link.dismiss()} />
        </div>
      )}
    </div>
  );
}

function Side({ scene, selected, followed }: { scene: Scene; selected: string[]; followed: FollowedRun }) {
  const link = useLink();
  const { origin, root, tab: chosen } = useBuilder();
  const isEditable = origin !== 'run' && root !== undefined;
  const tab = isEditable ? chosen : 'run';
  const node = [selected[0], scene.level].find((path) => path && followed.run?.nodes[path]);
  const turn = ({ key, currentTarget }: KeyboardEvent) => {
    if (key !== 'ArrowLeft' && key !== 'ArrowRight') return;
    link.turnTo(tab === 'edit' ? 'run' : 'edit');
    currentTarget.querySelector<HTMLElement>('[aria-selected="false"]')?.focus();
  };
  const leave = ({ key, defaultPrevented }: KeyboardEvent) => {
    if (key === 'Escape' && !defaultPrevented) focusCanvas(selected[0]);
  };
  return (
    <aside className="side" aria-label="Details" onKeyDown={leave}>
      <div role="tablist" onKeyDown={turn} hidden={!isEditable}>
        {TABS.map(([name, label]) => (
          <button
            key={name}
            role="tab"
            aria-selected={tab === name}
            tabIndex={tab === name ? 0 : -1}
            onClick={() => link.turnTo(name)}
          >
            {name === 'edit' && origin !== 'own' ? 'Settings' : label}
          </button>
        ))}
      </div>
      <div role="tabpanel" aria-label="Settings" tabIndex={0} hidden={tab !== 'edit'}>
        {tab === 'edit' && scene.holder && <Inspector holder={scene.holder} selected={selected} />}
      </div>
      <div role="tabpanel" aria-label="Run" tabIndex={0} hidden={tab !== 'run'}>
        <RunPane
          followed={followed}
          node={node}
          onSelect={(path) => (path === undefined ? link.open('') : link.select([path]))}
        />
      </div>
    </aside>
  );
}
