// A step's place among the others: what it comes after, what it holds, and what is wrong inside it.
import {
  idOf,
  isWithin,
  listIn,
  possibleNeedsOf,
  stepAt,
  textIn,
  titleOf,
  type Step,
} from '../../../src/extension/builder/editing/steps';
import { Button } from '../../controls/button';
import { Icon } from '../../controls/icon';
import { focusCanvas, focusInspector } from '../focus';
import { lookOf } from '../kinds';
import { useBuilder, useLink } from '../link';
import { Group, useValue } from './field';
import { Picker } from './picker';

export function ComesAfter({ step }: { step: Step }) {
  const link = useLink();
  const { origin } = useBuilder();
  const spot = { step, path: ['dependsOn'] };
  const { value, set } = useValue(spot);
  const ids = listIn(value);
  const isFree = step.parent?.list === 'nodes';
  if (!isFree && value === undefined) return null;
  const items = () =>
    possibleNeedsOf(step)
      .filter((each) => !ids.includes(idOf(each)))
      .map((each) => ({
        label: titleOf(each),
        icon: lookOf(each.kind).icon,
        pick: () => link.change([{ op: 'connect', from: each.path, to: step.path }]),
      }));
  const disconnect = (at: number) => {
    set(ids.length > 1 ? ids.toSpliced(at, 1) : undefined);
    focusInspector();
  };
  return (
    <Group {...spot} label="Comes after">
      {ids.length === 0 && <p className="quiet">Nothing: it starts straight away.</p>}
      <ul className="chips">
        {ids.map((id, at) => {
          const need = step.parent?.inside.find((each) => idOf(each) === id);
          const title = need ? titleOf(need) : textIn(id);
          return (
            <li key={at}>
              <span dir="auto">{title}</span>
              {origin === 'own' && (
                <Button label="Disconnect" about={title} icon="close" onPress={() => disconnect(at)} />
              )}
            </li>
          );
        })}
      </ul>
      {origin === 'own' && isFree && (
        <Picker
          label="Connect a step before it"
          items={items}
          none="No other step can come before this one."
        />
      )}
    </Group>
  );
}

export function Inside({ step, isOpen }: { step: Step; isOpen: boolean }) {
  const link = useLink();
  const { origin } = useBuilder();
  const noun = step.list === 'members' ? 'members' : 'steps';
  const open = () => {
    link.open(step.path);
    focusCanvas();
  };
  return (
    <Group step={step} path={[step.list ?? '']} label={noun === 'members' ? 'Members' : 'Steps inside'}>
      <ul className="entries">
        {step.inside.map((inner) => (
          <li key={inner.path}>
            <Entry path={inner.path} icon={lookOf(inner.kind).icon} text={titleOf(inner)} />
          </li>
        ))}
      </ul>
      {!isOpen && (
        <button className="link" onClick={open}>
          <Icon name="arrow-right" />
          {origin === 'own' ? `Add or arrange its ${noun}` : `See its ${noun}`}
        </button>
      )}
    </Group>
  );
}

export function ProblemsInside({ step }: { step: Step }) {
  const { problems } = useBuilder();
  const inner = problems.flatMap(({ at, message }) => {
    const faulty = at !== step.path && isWithin(at, step.path) ? stepAt(step, at) : undefined;
    return faulty ? [{ at, text: `${titleOf(faulty)}: ${message}` }] : [];
  });
  if (inner.length === 0) return null;
  return (
    <section className="field">
      <h3>To put right before it can run</h3>
      <ul className="entries faults">
        {inner.map(({ at, text }, place) => (
          <li key={place}>
            <Entry path={at} icon="warning" text={text} />
          </li>
        ))}
      </ul>
    </section>
  );
}

function Entry({ path, icon, text }: { path: string; icon: string; text: string }) {
  const link = useLink();
  const show = () => {
    link.select([path]);
    focusInspector();
  };
  return (
    <button onClick={show}>
      <Icon name={icon} />
      <span dir="auto">{text}</span>
    </button>
  );
}
