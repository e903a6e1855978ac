// The settings that are lists: tools, their limits, the facts to find and a template's blanks.
import { TOOL_NAMES, TOOL_TITLES } from '../../../src/agents/tools/names';
import type { Change } from '../../../src/extension/builder/editing/change';
import { isJson, type Json } from '../../../src/extension/builder/editing/json-text';
import { unusedName } from '../../../src/extension/builder/editing/references';
import { listIn, textIn } from '../../../src/extension/builder/editing/steps';
import { Button } from '../../controls/button';
import { Icon } from '../../controls/icon';
import { useBuilder, useLink } from '../link';
import { sourceOf } from '../scene';
import { Box, NameBox } from './boxes';
import { Field, Group, LinesBox, Menu, NumberBox, Tick, useValue, type Spot } from './field';
import { PromptField } from './prompt-field';

type ListProps = Spot & { label: string };

const FACT_TYPES: [unknown, string][] = [
  [undefined, 'Words'],
  ['text', 'Words'],
  ['number', 'A number'],
  ['boolean', 'Yes or no'],
  ['list', 'A list'],
];

export function Tools({ label, ...spot }: ListProps) {
  const { value, set } = useValue(spot);
  const tools = listIn(value);
  const known: unknown[] = TOOL_NAMES;
  const titles = [
    ...Object.entries(TOOL_TITLES),
    ...tools.filter((name) => !known.includes(name)).map((name) => [textIn(name), textIn(name)]),
  ];
  return (
    <Group {...spot} label={label}>
      <Tick
        label="Allow only some of its tools"
        isOn={value !== undefined}
        onTick={(isOn) => set(isOn ? ['outline', 'read_section', 'search', 'lookup_lore'] : undefined)}
      />
      {value !== undefined && (
        <div className="nested">
          {titles.map(([name, title = '']) => (
            <Tick
              key={name}
              label={title}
              isOn={tools.includes(name)}
              onTick={(isOn) => set(isOn ? [...tools, name] : tools.filter((each) => each !== name))}
            />
          ))}
        </div>
      )}
    </Group>
  );
}

export function NumberField({ label, placeholder, ...spot }: ListProps & { placeholder: string }) {
  const { value, setTyped } = useValue(spot);
  return (
    <Field {...spot} label={label}>
      {(labelled) => <NumberBox {...labelled} placeholder={placeholder} value={value} onValue={setTyped} />}
    </Field>
  );
}

export function CallsPerTool({ label, ...spot }: ListProps) {
  const { value, set } = useValue(spot);
  const each = typeof value === 'number' ? Object.fromEntries(TOOL_NAMES.map((name) => [name, value])) : {};
  return (
    <>
      {!isJson(value) && <NumberField {...spot} label={label} placeholder="As usual" />}
      <Tick
        label="A limit of its own for each tool"
        isOn={isJson(value)}
        onTick={(isOn) => set(isOn ? each : undefined)}
      />
      {isJson(value) &&
        TOOL_NAMES.map((name) => (
          <NumberField
            key={name}
            step={spot.step}
            path={[...spot.path, name]}
            label={TOOL_TITLES[name]}
            placeholder="Any"
          />
        ))}
    </>
  );
}

export function Facts({ label, ...spot }: ListProps) {
  const link = useLink();
  const { origin } = useBuilder();
  const { value } = useValue(spot);
  const names = Object.keys(isJson(value) ? value : {});
  const added: Change = {
    op: 'set',
    at: spot.step.path,
    key: ['fields', unusedName('fact', new Set(names))],
    value: '',
  };
  return (
    <Group {...spot} label={label}>
      {names.map((name, at) => (
        <Fact key={at} step={spot.step} name={name} />
      ))}
      {origin === 'own' && (
        <button className="link" onClick={() => link.change([added])}>
          <Icon name="add" />
          Add a fact
        </button>
      )}
    </Group>
  );
}

/** A fact that is only described is a text in the file, and becomes an object once more is said of it. */
function Fact({ step, name }: { step: Spot['step']; name: string }) {
  const link = useLink();
  const { origin } = useBuilder();
  const path = ['fields', name];
  const { value, set, setTyped } = useValue({ step, path });
  const described = useValue({ step, path: isJson(value) ? [...path, 'description'] : path });
  const fact: Json = isJson(value) ? value : { description: textIn(value) || undefined };
  const rename = (to: string) =>
    link.change([{ op: 'renameKey', at: step.path, key: 'fields', from: name, to }]);
  return (
    <div className="fact" role="group" aria-label={name}>
      <div className="beside">
        <NameBox aria-label="Name of the fact" text={name} onName={rename} />
        <Menu
          aria-label="Kind of answer"
          value={fact.type}
          options={FACT_TYPES}
          onChoose={(type) => set({ ...fact, type })}
        />
        {origin === 'own' && (
          <Button label="Remove" about={name} icon="trash" onPress={() => set(undefined)} />
        )}
      </div>
      <Box
        isLong
        aria-label="What to find"
        placeholder="What to find"
        text={textIn(described.value)}
        onType={(text) => described.type(text, true)}
      />
      <LinesBox
        aria-label="Allowed answers"
        placeholder="Allowed answers, one on each line"
        value={fact.choices}
        onValue={(choices) => setTyped({ ...fact, choices })}
      />
      <Tick
        label="It may be left out"
        isOn={fact.optional === true}
        onTick={(isOn) => set({ ...fact, optional: isOn || undefined })}
      />
    </div>
  );
}

/** The template's variables that no step gives a value, and those that this step already fills in. */
export function Blanks({ label, ...spot }: ListProps) {
  const { choices } = useBuilder();
  const { value } = useValue(spot);
  const { step } = spot;
  const variables = choices?.templates.find(([name]) => name === step.value.template)?.[1] ?? [];
  const blanks = variables.filter((name) => !['input', 'chapter'].includes(name) && !sourceOf(step, name));
  const names = [...new Set([...blanks, ...Object.keys(isJson(value) ? value : {})])];
  return (
    <Group {...spot} label={label}>
      {names.map((name) => (
        <PromptField key={name} step={step} path={['values', name]} label={name} />
      ))}
      {names.length === 0 && (
        <p className="quiet">Write a word as {'{{tone}}'} in the saved prompt, and fill it in here.</p>
      )}
    </Group>
  );
}
