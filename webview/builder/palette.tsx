import type { Change, Position } from '../../src/extension/builder/editing/change';
import { isStepKind } from '../../src/extension/builder/editing/shape-changes';
import type { StepKind } from '../../src/extension/builder/editing/steps';
import { Icon } from '../controls/icon';
import { KINDS, type Look } from './kinds';
import { below, freePlace } from './layout';
import { useBuilder, useLink } from './link';
import type { Scene } from './scene';

/** The type of the data that a dragged item carries: its kind, or `agent:` and the name of a member's agent. */
export const DRAGGED = 'application/x-loreloom-step';

const GROUPS: [heading: string, kinds: StepKind[]][] = [
  ['Add a step', ['agent', 'input', 'approval', 'output']],
  ['More', ['template', 'extract', 'forEachChapter']],
  ['Strategies', ['sequence', 'fallback', 'parallel']],
  ['Many agents', ['team', 'swarm']],
];

export function addition({ level }: Scene, item: string): Change<'add'> | undefined {
  if (item.startsWith('agent:')) return { op: 'add', inside: level, kind: 'agent', agent: item.slice(6) };
  return isStepKind(item) ? { op: 'add', inside: level, kind: item } : undefined;
}

interface PaletteProps {
  scene: Scene;
  places: Position[];
  selected: string[];
}

export function Palette({ scene, places, selected }: PaletteProps) {
  const link = useLink();
  const { choices } = useBuilder();
  const items = (kinds: StepKind[]) => kinds.map((kind): [string, Look] => [kind, KINDS[kind]]);
  const agents = (choices?.agents ?? []).map(({ name, description }): [string, Look] => [
    `agent:${name}`,
    { ...KINDS.agent, name, about: description },
  ]);
  const groups: [string, [string, Look][]][] =
    scene.holder?.list === 'members'
      ? [
          ['Add a member', agents],
          ['Many agents', items(scene.holder.kind === 'team' ? ['team', 'swarm'] : ['team'])],
        ]
      : GROUPS.map(([heading, kinds]) => [heading, items(kinds)]);

  /** It follows the selected step. Among steps that the writer has placed, it is given a place too. */
  const add = (item: string) => {
    const change = addition(scene, item);
    const after = selected.length === 1 ? selected[0] : undefined;
    const anchor = places[scene.cards.findIndex(({ path }) => path === after)] ?? places.at(-1);
    const isPlaced = scene.cards.some(({ position }) => position);
    const position = isPlaced && anchor ? freePlace(below(anchor), places) : undefined;
    if (change) link.change([{ ...change, after, position }]);
  };

  return (
    <nav className="palette" aria-label="Steps to add">
      {groups.map(([heading, looks]) => (
        <div key={heading} role="group" aria-label={heading}>
          <h2>{heading}</h2>
          {looks.map(([item, { name, icon, hue, about }]) => (
            <button
              key={item}
              draggable
              data-hue={hue}
              title={`${name}: ${about}`}
              aria-label={`Add ${name}`}
              onClick={() => add(item)}
              onDragStart={({ dataTransfer }) => dataTransfer.setData(DRAGGED, item)}
            >
              <span className="badge">
                <Icon name={icon} />
              </span>
              <span className="palette-name">{name}</span>
            </button>
          ))}
        </div>
      ))}
    </nav>
  );
}
