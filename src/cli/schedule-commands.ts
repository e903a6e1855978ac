import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ScheduleList } from '../story/schedules/api';
import type { Schedule, ScheduledWork, ScheduleTurn } from '../workflows/schedules/schedule';
import {
  capOf,
  isUnfinished,
  localZone,
  momentOf,
  NOT_FIRING,
  UNAPPROVED,
  whenOf,
} from '../workflows/schedules/wording';
import { positive, storyCommand } from './arguments';
import type { Output } from './output';
import { colors, count, inertLine } from './terminal';

const TURNS_SHOWN = 3;

const STEERING = {
  pause: 'skip its turns until it is resumed',
  resume: 'let a paused schedule run again',
  approve: 'let a schedule run that was made by someone else, or in another folder',
  stop: 'stop its unfinished run, which holds up its turns',
} as const;

interface Flags {
  cron: string;
  agent?: string;
  prompt?: string;
  workflow?: string;
  input?: string;
  name?: string;
  zone?: string;
  model?: string;
  maxTokens?: number;
  maxDollars?: number;
}

export function addSchedules(program: Command, output: Output): void {
  storyCommand(program, 'schedules', 'list the schedules, with their next and latest runs').action(
    async (dir: string) => {
      const list = await output.withStory(dir, undefined, (story) => story.call('schedules'));
      output.result(list, () => renderList(list));
    },
  );
  const schedule = program.command('schedule').description('add, pause, resume or remove a schedule');
  addAdding(schedule, output);
  const ofOne = (name: string, description: string) =>
    storyCommand(schedule, name, description).argument('<schedule>', 'its name or id');
  for (const action of Object.keys(STEERING) as (keyof typeof STEERING)[]) {
    ofOne(action, STEERING[action]).action(async (dir: string, id: string) => {
      const result = await output.withStory(dir, undefined, (story) =>
        story.call('steerSchedule', { id, action }),
      );
      output.result(result, () => render(result));
    });
  }
  ofOne('remove', 'remove it, and stop its run').action(async (dir: string, id: string) => {
    await output.withStory(dir, undefined, (story) => story.call('removeSchedule', { id }));
    output.result({}, () => inertLine(`Removed ${id}.`));
  });
}

function addAdding(schedule: Command, output: Output): void {
  storyCommand(schedule, 'add', 'run an agent or a workflow at set times')
    .requiredOption('--cron <pattern>', 'minute, hour, day, month, weekday; "0 2 * * *" is 02:00 every day')
    .option('--agent <name>', 'the agent to run')
    .option('--prompt <text>', 'what to ask of the agent')
    .addOption(new Option('--workflow <name>', 'the workflow to run').conflicts(['agent', 'prompt']))
    .addOption(new Option('--input <text>', "the workflow's input").conflicts('agent'))
    .option('--name <name>', 'by default, that of the agent or workflow')
    .option('--zone <zone>', "a time zone such as Europe/Lisbon; by default, this computer's")
    .option('--model <provider:name>', 'by default, the usual one')
    .option('--max-tokens <n>', 'stop a run at this many tokens', positive)
    .option('--max-dollars <sum>', 'stop a run at this cost', sum)
    .action(async (dir: string, flags: Flags, command: Command) => {
      const { cron, name, zone = localZone(), model, maxTokens: tokens, maxDollars: dollars } = flags;
      const work = workOf(flags) ?? command.error('error: give --agent with --prompt, or --workflow');
      const cap = (tokens ?? dollars) === undefined ? undefined : { tokens, dollars };
      const [saved, { isFiring }] = await output.withStory(
        dir,
        undefined,
        async (story) =>
          [
            await story.call('saveSchedule', { cron, name, zone, model, work, cap }),
            await story.call('schedules'),
          ] as const,
      );
      output.result(saved, () => renderList({ schedules: [saved], isFiring }));
    });
}

function workOf({ agent, prompt, workflow, input }: Flags): ScheduledWork | undefined {
  if (workflow !== undefined) return { workflow, input };
  return agent === undefined || prompt === undefined ? undefined : { agent, prompt };
}

function sum(value: string): number {
  if (/^\d*\.?\d+$/.test(value) && Number(value) > 0) return Number(value);
  throw new InvalidArgumentError('It must be a sum above 0, such as 0.50.');
}

function renderList({ schedules, isFiring }: ScheduleList): string {
  if (schedules.length === 0) return 'This story has no schedules. Add one with "loreloom schedule add".';
  return [...schedules.map(render), ...(isFiring ? [] : [colors.dim(NOT_FIRING)])].join('\n\n');
}

function render(schedule: Schedule): string {
  const { id, name, work, model, state, next, problem, turns, zone } = schedule;
  const task = 'agent' in work ? [work.agent, work.prompt] : [work.workflow, work.input];
  const isHeldUp = turns.some((turn) => isUnfinished(turn) && turn.status !== 'running');
  const lines = [
    task.filter(Boolean).join(': '),
    [whenOf(schedule), model, capOf(schedule)].filter(Boolean).join(', '),
    state === 'paused' && 'Paused',
    state === 'unapproved' && `${UNAPPROVED} Use "loreloom schedule approve".`,
    next !== undefined && `Next: ${next > Date.now() ? momentOf(next, zone) : 'overdue'}`,
    problem,
    ...turns.slice(0, TURNS_SHOWN).map((turn) => renderTurn(turn, zone)),
    isHeldUp && 'To give up its unfinished run, use "loreloom schedule stop".',
  ];
  const title = `${colors.bold(inertLine(name))} ${colors.dim(inertLine(id))}`;
  return [title, ...lines.flatMap((line) => (line ? `  ${inertLine(line)}` : []))].join('\n');
}

function renderTurn(
  { time, cause, status, skips = 1, usage, suggestions, detail }: ScheduleTurn,
  zone: string,
) {
  const facts = [
    skips > 1 ? `${status} ${skips} times` : status,
    cause === 'late' && 'late',
    usage && count(usage.inputTokens + usage.outputTokens, 'token'),
    usage && usage.cost > 0 && `$${usage.cost.toFixed(4)}`,
    suggestions > 0 && count(suggestions, 'suggestion'),
  ];
  return `${momentOf(time, zone)}: ${facts.filter(Boolean).join(', ')}. ${detail ?? ''}`.trimEnd();
}
