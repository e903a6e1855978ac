import './inspector.css';
import { useState, type ReactNode } from 'react';
import { valueAt } from '../../../src/extension/builder/editing/apply-changes';
import { isJson } from '../../../src/extension/builder/editing/json-text';
import { isStepKind } from '../../../src/extension/builder/editing/shape-changes';
import { idOf, isMember, textIn, type Step } from '../../../src/extension/builder/editing/steps';
import { quoted } from '../../../src/markdown/wording';
import { countOf } from '../../agents/wording';
import { Button } from '../../controls/button';
import { Icon } from '../../controls/icon';
import { focusCanvas } from '../focus';
import { lookOf, type Look } from '../kinds';
import { useBuilder, useLink } from '../link';
import { Box, NameBox } from './boxes';
import { Field, Problems } from './field';
import { ComesAfter, Inside, ProblemsInside } from './relations';
import { CHAPTERS, SettingField } from './setting-field';
import { memberSettings, STEP_SETTINGS, WORKFLOW_SETTINGS, type Section } from './settings';

const WORKFLOW: Look = {
  name: 'Workflow',
  icon: 'type-hierarchy-sub',
  hue: 'purple',
  about: 'Select a step to see its settings.',
};

/** The settings of the selected step, or with none selected those of the step or workflow that the canvas shows. */
export function Inspector({ holder, selected }: { holder: Step; selected: string[] }) {
  const { choices } = useBuilder();
  const steps = holder.inside.filter(({ path }) => selected.includes(path));
  const [step = holder] = steps;
  return (
    <div className="inspector">
      {steps.length > 1 ? (
        <Heading
          look={{ ...WORKFLOW, name: countOf(steps.length, 'step'), about: 'Drag one to move them all.' }}
          steps={steps}
        />
      ) : (
        // A step's path changes as its name is typed, and its boxes must outlive that.
        <Settings
          key={`${holder.path} ${step === holder ? '' : step.place}`}
          step={step}
          isOpen={step === holder}
        />
      )}
      <datalist id={CHAPTERS}>
        {choices?.chapters.map((chapter, at) => (
          <option key={at} value={chapter} />
        ))}
      </datalist>
    </div>
  );
}

function sectionsOf(step: Step): Section[] {
  if (!step.parent) return WORKFLOW_SETTINGS;
  if (isMember(step)) return memberSettings(step.kind, step.parent.kind === 'team');
  return isStepKind(step.kind) ? STEP_SETTINGS[step.kind] : [];
}

function Settings({ step, isOpen }: { step: Step; isOpen: boolean }) {
  const { problems } = useBuilder();
  const sections = sectionsOf(step);
  const isStep = step.parent !== undefined && !isMember(step);
  // Inside an open step, the canvas would lose its level if the step's path changed.
  const isNameable = isStep && !isOpen;
  const placed = [
    ...sections.flatMap(({ settings }) => settings.flatMap(({ key }) => (key.length === 1 ? key : []))),
    ...(isNameable ? ['title', 'id', 'dependsOn'] : []),
    ...(step.parent && step.list ? [step.list] : []),
  ];
  const others = problems.filter(({ at, key = '' }) => at === step.path && !placed.includes(key));
  return (
    <>
      <Heading look={step.parent ? lookOf(step.kind) : WORKFLOW} steps={isOpen ? [] : [step]} />
      <Problems messages={others.map(({ message }) => message)} />
      <Strays step={step} sections={sections} keys={others.flatMap(({ key }) => key ?? [])} />
      {isNameable && <Title step={step} />}
      {sections.map(
        ({ heading, settings }) =>
          heading === undefined &&
          settings.map((setting) => <SettingField key={setting.key.join()} step={step} setting={setting} />),
      )}
      {step.parent && step.list && <Inside step={step} isOpen={isOpen} />}
      <ProblemsInside step={step} />
      {isNameable && <ComesAfter step={step} />}
      <div>
        {sections.map(({ heading, settings }) => {
          const keys = settings.map(({ key }) => key);
          return (
            heading !== undefined && (
              <Fold
                key={heading}
                step={step}
                heading={heading}
                keys={keys}
                count={keys.filter((key) => valueAt(step.value, key) !== undefined).length}
              >
                {settings.map((setting) => (
                  <SettingField key={setting.key.join()} step={step} setting={setting} />
                ))}
              </Fold>
            )
          );
        })}
        {isNameable && <ShortName step={step} />}
      </div>
    </>
  );
}

/** Faulty keys that no setting can put right, such as a misspelt one, can be removed. */
function Strays({ step, sections, keys }: { step: Step; sections: Section[]; keys: string[] }) {
  const link = useLink();
  const { origin } = useBuilder();
  const { path: at, value, list } = step;
  const known = sections.flatMap(({ settings }) => settings.map(({ key }) => key[0]));
  const isStray = (key: string) =>
    key in value && !['id', 'kind', list].includes(key) && !(known.includes(key) && isJson(value[key]));
  return [...new Set(origin === 'own' ? keys.filter(isStray) : [])].map((key) => (
    <button
      key={key}
      className="link"
      onClick={() => link.change([{ op: 'set', at, key: [key], was: value[key] }])}
    >
      <Icon name="trash" />
      Remove {quoted(key)} from the file
    </button>
  ));
}

function Heading({ look, steps }: { look: Look; steps: Step[] }) {
  const link = useLink();
  const { origin } = useBuilder();
  const [first] = steps;
  const paths = steps.map(({ path }) => path);
  const reorder = (by: -1 | 1, label: string, icon: string) =>
    first && (
      <Button
        {...{ label, icon }}
        disabled={!first.parent?.inside[first.place + by]}
        onPress={() =>
          link.change([{ op: 'reorder', at: first.path, by }]) && focusCanvas(link.current().selected[0])
        }
      />
    );
  const remove = () => {
    link.change([{ op: 'remove', steps: paths }]);
    focusCanvas();
  };
  return (
    <div className="inspector-head" data-hue={look.hue}>
      <span className="badge">
        <Icon name={look.icon} />
      </span>
      <h2>{look.name}</h2>
      {origin === 'own' && first && (
        <div className="beside">
          {steps.length === 1 && first.parent?.list !== 'nodes' && (
            <>
              {reorder(-1, 'Move earlier', 'arrow-up')}
              {reorder(1, 'Move later', 'arrow-down')}
            </>
          )}
          <Button
            label="Duplicate"
            icon="copy"
            onPress={() => link.change([{ op: 'duplicate', steps: paths }])}
          />
          <Button label="Delete" icon="trash" onPress={remove} />
        </div>
      )}
      <p className="quiet">{look.about}</p>
    </div>
  );
}

function Title({ step }: { step: Step }) {
  const link = useLink();
  const { choices } = useBuilder();
  const was = textIn(step.value.title);
  const retitle = (title: string) =>
    link.change(
      [{ op: 'retitle', at: step.path, was, title, templates: choices?.templates ?? [] }],
      `title ${step.parent?.path ?? ''} ${step.place}`,
    );
  return (
    <Field step={step} path={['title']} label="Name">
      {(labelled) => <Box {...labelled} placeholder={idOf(step)} text={was} onType={retitle} />}
    </Field>
  );
}

function ShortName({ step }: { step: Step }) {
  const link = useLink();
  const { choices } = useBuilder();
  const rename = (id: string) =>
    link.change([{ op: 'rename', at: step.path, id, templates: choices?.templates ?? [] }]);
  return (
    <Fold step={step} heading="In the file" keys={[['id']]} count={0}>
      <Field
        step={step}
        path={['id']}
        label="Short name"
        help="Other steps know it by this. They follow if you change it."
      >
        {(labelled) => <NameBox {...labelled} text={idOf(step)} onName={rename} />}
      </Field>
    </Fold>
  );
}

interface FoldProps {
  step: Step;
  heading: string;
  keys: string[][];
  /** How many of its settings have a value. */
  count: number;
  children: ReactNode;
}

/** Settings that most steps do without. It opens by itself when one of them has a problem. */
function Fold({ step, heading, keys, count, children }: FoldProps) {
  const { problems } = useBuilder();
  const [isOpen, setOpen] = useState(false);
  const isFaulty = problems.some(({ at, key }) => at === step.path && keys.some(([first]) => first === key));
  return (
    <details open={isOpen || isFaulty} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <Icon name="chevron-right" />
        {heading}
        {count > 0 && <span className="quiet">{count} set</span>}
      </summary>
      {(isOpen || isFaulty) && <div className="folded">{children}</div>}
    </details>
  );
}
