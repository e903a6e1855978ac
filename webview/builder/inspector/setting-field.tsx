import { textIn, type Step } from '../../../src/extension/builder/editing/steps';
import { Button } from '../../controls/button';
import { useBuilder, useLink } from '../link';
import { Box } from './boxes';
import {
  Field,
  LinesBox,
  Menu,
  Problems,
  Tick,
  useProblems,
  useValue,
  type Labelled,
  type Spot,
} from './field';
import { Blanks, CallsPerTool, Facts, NumberField, Tools } from './lists';
import { PromptField } from './prompt-field';
import type { Setting } from './settings';

/** The id of the list of the story's chapters. */
export const CHAPTERS = 'chapters';

const LISTS = { tools: Tools, fields: Facts, values: Blanks, callsPerTool: CallsPerTool };

export function SettingField({ step, setting }: { step: Step; setting: Setting }) {
  const { key: path, ...rest } = setting;
  const spot = { step, path };
  const { choices } = useBuilder();
  const { value, set } = useValue(spot);
  const problems = useProblems(spot);
  switch (rest.as) {
    case 'prompt': {
      const { label, placeholder, isNeeded, isGivenResults } = rest;
      return <PromptField {...spot} {...{ label, placeholder, isNeeded, isGivenResults }} />;
    }
    case 'number':
      return <NumberField {...spot} label={rest.label} placeholder={rest.placeholder} />;
    case 'switch':
      return (
        <>
          <Tick label={rest.label} isOn={value === true} onTick={(isOn) => set(isOn || undefined)} />
          <Problems messages={problems} />
        </>
      );
    case 'tools':
    case 'fields':
    case 'values':
    case 'callsPerTool': {
      const List = LISTS[rest.as];
      return <List {...spot} label={rest.label} />;
    }
    default: {
      const agent = rest.as === 'agent' ? choices?.agents.find(({ name }) => name === value) : undefined;
      return (
        <Field {...spot} label={rest.label} help={agent?.description ?? rest.help}>
          {(labelled) => <Control {...spot} setting={setting} labelled={labelled} />}
        </Field>
      );
    }
  }
}

function Control({ setting, labelled, ...spot }: Spot & { setting: Setting; labelled: Labelled }) {
  const link = useLink();
  const { choices, origin } = useBuilder();
  const { value, set, setTyped, type } = useValue(spot);
  const named = (names: string[] = []) => names.map((name): [string, string] => [name, name]);
  const menu = (options: [unknown, string][]) => (
    <Menu {...labelled} value={value} options={options} onChoose={set} />
  );
  const choose = (key: 'model' | 'template') =>
    link.send({ type: 'choose', at: spot.step.path, key, was: value });
  const templates = choices?.templates.map(([name]) => name);
  switch (setting.as) {
    case 'choice':
      return menu(setting.options);
    case 'agent':
      return menu([...setting.options, ...named(choices?.agents.map(({ name }) => name))]);
    case 'template':
      return (
        <div className="beside">
          {menu(named(templates))}
          {templates?.includes(textIn(value)) && (
            <Button
              label="Open"
              about="the saved prompt"
              onPress={() => link.send({ type: 'openTemplate', name: textIn(value) })}
            />
          )}
          {origin === 'own' && <Button label="New" about="saved prompt" onPress={() => choose('template')} />}
        </div>
      );
    case 'model':
      return (
        <div className="beside">
          <Box {...labelled} placeholder="The usual one" text={textIn(value)} onType={type} />
          {origin === 'own' && <Button label="Choose" about="a model" onPress={() => choose('model')} />}
        </div>
      );
    case 'lines':
      return <LinesBox {...labelled} placeholder={setting.placeholder} value={value} onValue={setTyped} />;
    case 'line':
    case 'paragraph':
    case 'chapter':
      return (
        <Box
          {...labelled}
          isLong={setting.as === 'paragraph'}
          list={setting.as === 'chapter' ? CHAPTERS : undefined}
          placeholder={setting.placeholder}
          text={textIn(value)}
          onType={(text) => type(text, setting.isNeeded)}
        />
      );
    default:
      return null;
  }
}
