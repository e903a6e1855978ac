// Every setting of every kind of step, in a writer's words.
import type { StepKind } from '../../../src/extension/builder/editing/steps';
import { COORDINATOR, SWARM_LIMITS, TEAM_LIMITS } from '../../../src/workflows/teams/members';

type Option = [value: string | boolean | undefined, label: string];

export type Setting = { key: string[]; label: string; help?: string } & (
  | { as: 'line' | 'paragraph' | 'chapter' | 'lines'; placeholder?: string; isNeeded?: boolean }
  /** It may hold the results of earlier steps. */
  | { as: 'prompt'; placeholder?: string; isNeeded?: boolean; isGivenResults?: boolean }
  | { as: 'number'; placeholder: string }
  | { as: 'switch' }
  | { as: 'choice'; options: Option[] }
  /** `options` come before the story's agents. */
  | { as: 'agent'; options: Option[] }
  | { as: 'template' | 'model' | 'tools' | 'fields' | 'values' | 'callsPerTool' }
);

export interface Section {
  /** Without one, it is always open. */
  heading?: string;
  settings: Setting[];
}

const count = (key: string, label: string, usual: string | number): Setting => ({
  as: 'number',
  key: key.split('.'),
  label,
  placeholder: String(usual),
});

const agent = (label: string, ...options: Option[]): Setting => ({
  as: 'agent',
  key: ['agent'],
  label,
  options,
});

const prompt = (label: string, placeholder: string): Setting => ({
  as: 'prompt',
  key: ['prompt'],
  ...{ label, placeholder, isNeeded: true, isGivenResults: true },
});

const yesOrNo = (key: string, label: string, help: string): Setting => ({
  as: 'choice',
  key: [key],
  ...{ label, help },
  options: [
    [undefined, 'As usual'],
    [true, 'Yes'],
    [false, 'No'],
  ],
});

const HOW: Section = {
  heading: 'How the agents work',
  settings: [
    { as: 'model', key: ['model'], label: 'Model' },
    { as: 'chapter', key: ['horizon'], label: 'Knows the story only up to', placeholder: 'As usual' },
    { as: 'tools', key: ['tools'], label: 'Tools' },
    {
      as: 'agent',
      key: ['critic'],
      label: 'A critic approves each action first',
      options: [
        [undefined, 'As usual'],
        [false, 'No critic'],
      ],
    },
    yesOrNo('reflect', 'Thinks again before each action', 'Slower and dearer, but more careful.'),
    yesOrNo(
      'memory',
      'Shares a working memory',
      'It also recalls what worked before. Usual inside a strategy.',
    ),
  ],
};

const UNTIL: Section = {
  heading: 'Send it back until',
  settings: [
    { as: 'switch', key: ['until', 'proposes'], label: 'It has suggested an edit' },
    { as: 'lines', key: ['until', 'contains'], label: 'It includes', placeholder: 'One phrase on each line' },
    { as: 'lines', key: ['until', 'avoids'], label: 'It avoids', placeholder: 'One phrase on each line' },
    count('until.minWords', 'Fewest words', 'Any'),
    count('until.maxWords', 'Most words', 'Any'),
    count('until.attempts', 'Attempts in all', '3'),
  ],
};

const TREE: Section[] = [
  {
    settings: [{ as: 'prompt', key: ['goal'], label: 'Goal', placeholder: 'What the steps inside are for' }],
  },
  HOW,
];

const LEAD = agent('Coordinator', [undefined, `The usual one (${COORDINATOR})`]);

const TEAMWORK: Section = {
  heading: 'Teamwork',
  settings: [
    { as: 'switch', key: ['parallel'], label: 'Members may work side by side' },
    {
      as: 'choice',
      key: ['history'],
      label: 'Each member is told',
      options: [
        [undefined, 'Only its own task'],
        ['isolated', 'Only its own task'],
        ['shared', 'All of the team’s work so far'],
      ],
    },
    count('maxCalls', 'Most calls on members', TEAM_LIMITS.maxCalls),
  ],
};

const HANDOFFS: Section = {
  heading: 'Limits',
  settings: [
    count('maxHandoffs', 'Most handoffs', SWARM_LIMITS.maxHandoffs),
    count('maxSeconds', 'Most seconds', SWARM_LIMITS.maxSeconds),
    count('loopWindow', 'It is going in circles if this many handoffs…', SWARM_LIMITS.loopWindow),
    count('loopAgents', '…went to fewer members than', SWARM_LIMITS.loopAgents),
  ],
};

export const STEP_SETTINGS: Record<StepKind, Section[]> = {
  agent: [
    { settings: [agent('Agent'), prompt('What should it do?', 'Read the chapter and list where it drags.')] },
    UNTIL,
    HOW,
  ],
  input: [
    {
      settings: [
        { as: 'prompt', key: ['question'], label: 'What should it ask you?' },
        {
          as: 'choice',
          key: ['type'],
          label: 'The answer is',
          options: [
            [undefined, 'Any words'],
            ['text', 'Any words'],
            ['chapter', 'One of the chapters'],
          ],
        },
        { as: 'line', key: ['default'], label: 'Usual answer', help: 'It is used when you give none.' },
      ],
    },
  ],
  template: [
    {
      settings: [
        { as: 'template', key: ['template'], label: 'Saved prompt' },
        agent('Agent', [undefined, 'None: pass the words on as they are']),
        { as: 'values', key: ['values'], label: 'Blanks to fill in' },
      ],
    },
    HOW,
  ],
  extract: [
    {
      settings: [
        agent('Agent', [undefined, 'The usual one (ask)']),
        prompt('Where should it look?', 'Read the chapter.'),
        { as: 'fields', key: ['fields'], label: 'Facts to find' },
      ],
    },
    HOW,
  ],
  approval: [
    {
      settings: [
        {
          as: 'prompt',
          key: ['prompt'],
          label: 'What should it ask you?',
          placeholder: 'Shall the workflow go on?',
        },
      ],
    },
  ],
  forEachChapter: [
    {
      settings: [
        { as: 'chapter', key: ['from'], label: 'From', placeholder: 'The first chapter' },
        { as: 'chapter', key: ['to'], label: 'To', placeholder: 'The last chapter' },
        count('atOnce', 'Chapters at a time', '3'),
      ],
    },
    HOW,
  ],
  output: [
    {
      settings: [
        {
          as: 'prompt',
          key: ['text'],
          label: 'Text',
          placeholder: 'The results of the steps that lead here',
        },
        {
          as: 'line',
          key: ['file'],
          label: 'Suggest it for the end of a file',
          placeholder: 'notes/revision.md',
        },
      ],
    },
  ],
  sequence: TREE,
  fallback: TREE,
  parallel: TREE,
  team: [{ settings: [LEAD, prompt('What should the team do?', 'Plan the next chapter.')] }, TEAMWORK, HOW],
  swarm: [{ settings: [prompt('What should the swarm do?', 'Polish the opening scene.')] }, HANDOFFS, HOW],
};

const MEMBER: Setting[] = [
  {
    as: 'paragraph',
    key: ['role'],
    label: 'Good for',
    help: 'The others read this to choose whom to call on.',
  },
  { as: 'prompt', key: ['prompt'], label: 'Told before every task' },
];

const FINAL: Setting = { as: 'switch', key: ['final'], label: 'Its answer is the team’s answer' };

export function memberSettings(kind: string, isInTeam: boolean): Section[] {
  const name: Setting = { as: 'line', key: ['name'], label: 'Name', help: 'What the others call it.' };
  const lead = kind === 'team' ? [LEAD] : kind === 'swarm' ? [] : [agent('Agent')];
  const more = kind === 'team' ? [TEAMWORK] : kind === 'swarm' ? [HANDOFFS] : [];
  return [{ settings: [name, ...lead, ...MEMBER, ...(isInTeam ? [FINAL] : [])] }, ...more, HOW];
}

export const WORKFLOW_SETTINGS: Section[] = [
  {
    settings: [
      { as: 'line', key: ['name'], label: 'Name', isNeeded: true },
      { as: 'paragraph', key: ['description'], label: 'What it is for' },
    ],
  },
  {
    heading: 'Limits for a whole run',
    settings: [
      count('limits.modelCalls', 'Most calls to a model', 'As usual'),
      count('limits.seconds', 'Most seconds', 'As usual'),
      count('limits.depth', 'Most times over that a goal is split', 'As usual'),
      count('limits.nodes', 'Most steps that agents may add', 'As usual'),
      { as: 'callsPerTool', key: ['limits', 'callsPerTool'], label: 'Most uses of each tool' },
    ],
  },
];
