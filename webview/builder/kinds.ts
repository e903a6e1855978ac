// Each kind of step, and each status, as a writer sees it.
import type { RunStatus } from '../../src/agents/run';
import type { StepKind } from '../../src/extension/builder/editing/steps';

export interface Look {
  name: string;
  icon: string;
  hue: 'blue' | 'purple' | 'green' | 'orange' | 'yellow';
  about: string;
}

export const KINDS: Record<StepKind, Look> = {
  agent: { name: 'Agent', icon: 'sparkle', hue: 'blue', about: 'An agent does what you ask of it.' },
  input: {
    name: 'Question',
    icon: 'comment',
    hue: 'green',
    about: 'You give it a chapter or some words to work on.',
  },
  approval: {
    name: 'Approval',
    icon: 'thumbsup',
    hue: 'green',
    about: 'The workflow waits until you approve.',
  },
  output: {
    name: 'Result',
    icon: 'output',
    hue: 'green',
    about: 'Gathers what you get at the end, and can suggest it for a file.',
  },
  template: {
    name: 'Saved prompt',
    icon: 'file-text',
    hue: 'blue',
    about: 'Uses a prompt that you keep in the prompts folder.',
  },
  extract: {
    name: 'Facts',
    icon: 'list-unordered',
    hue: 'blue',
    about: 'An agent fills in the facts that you name, for later steps to use one by one.',
  },
  forEachChapter: {
    name: 'Each chapter',
    icon: 'book',
    hue: 'orange',
    about: 'The steps inside run once for every chapter.',
  },
  sequence: {
    name: 'In order',
    icon: 'list-ordered',
    hue: 'orange',
    about: 'The steps inside run in turn, until one fails or the goal is met.',
  },
  fallback: {
    name: 'First that works',
    icon: 'debug-step-over',
    hue: 'orange',
    about: 'The steps inside are tried in turn, until one succeeds.',
  },
  parallel: {
    name: 'Vote',
    icon: 'law',
    hue: 'orange',
    about: 'The steps inside run side by side, and more than half must succeed.',
  },
  team: {
    name: 'Team',
    icon: 'organization',
    hue: 'purple',
    about: 'A coordinator calls on its members as it sees fit.',
  },
  swarm: {
    name: 'Swarm',
    icon: 'arrow-swap',
    hue: 'purple',
    about: 'The first member begins, and each hands the work on or ends it.',
  },
};

const OTHER_KINDS: Record<'group' | 'unknown', Look> = {
  group: { name: 'Chapter', icon: 'bookmark', hue: 'orange', about: 'One chapter’s share of the work.' },
  unknown: { name: 'Unknown', icon: 'question', hue: 'yellow', about: 'Loreloom has no step of this kind.' },
};

const LOOKS = new Map(Object.entries({ ...KINDS, ...OTHER_KINDS }));

export const lookOf = (kind: string): Look => LOOKS.get(kind) ?? OTHER_KINDS.unknown;

export type Status = RunStatus | 'blocked';

export const STATUSES: Record<Status, { word: string; icon: string }> = {
  pending: { word: 'Not started', icon: 'circle-large-outline' },
  running: { word: 'Running', icon: 'sync' },
  waiting: { word: 'Waiting for you', icon: 'bell' },
  paused: { word: 'Paused', icon: 'debug-pause' },
  done: { word: 'Done', icon: 'pass-filled' },
  failed: { word: 'Failed', icon: 'error' },
  blocked: { word: 'Blocked', icon: 'circle-slash' },
  skipped: { word: 'Skipped', icon: 'debug-step-over' },
  cancelled: { word: 'Stopped', icon: 'debug-stop' },
};
