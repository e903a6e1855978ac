import { randomBytes } from 'node:crypto';
import type { Command } from 'commander';
import type { Run, RunEvent, RunInput } from '../agents/run';
import type { Usage } from '../models/exchange';
import type { Story } from '../story/api';
import { positive, storyCommand } from './arguments';
import { settingsOf, withContextOptions, type ContextOptions } from './context-commands';
import { brief, type Output } from './output';
import { renderSuggestions } from './render';
import { colors, count, inert, inertLine } from './terminal';

type Options = ContextOptions &
  Pick<RunInput, 'model' | 'session' | 'instruction' | 'maxSteps' | 'maxSeconds'>;

export function addRun(program: Command, output: Output): void {
  withContextOptions(storyCommand(program, 'run', 'have an agent answer or suggest edits'))
    .argument('<agent>', 'cowriter, editor, lorekeeper, continuity, ask, or one of your own')
    .argument('<prompt>', 'what you want, or your answer to its question')
    .option('--model <provider:name>', 'the model, if not the agent’s own or LORELOOM_MODEL')
    .option('--session <id>', 'start or carry on this conversation')
    .option('--instruction <text>', 'use this in place of the agent’s instructions')
    .option('--max-steps <n>', 'stop after this many model calls', positive)
    .option('--max-seconds <n>', 'stop after this long', positive)
    .action((dir: string, agent: string, prompt: string, options: Options) =>
      output.withStory(dir, undefined, async (story) => {
        const session = options.session ?? `c${randomBytes(6).toString('hex')}`;
        const { at: selection, model, instruction, maxSteps, maxSeconds } = options;
        const own = { selection, model, instruction, maxSteps, maxSeconds, ...settingsOf(options) };
        const panels: string[] = [];
        story.on((event) => {
          if (event.type !== 'panel' || event.kind !== 'drawn' || event.session !== session) return;
          // One that waits is the run's question.
          if (event.waits || event.text === '') return;
          panels.push(event.text);
          if (!output.json) process.stdout.write(`${inert(event.text)}\n\n`);
        });
        const run = await follow(
          story,
          { ...own, agent, prompt, session },
          output.json ? undefined : narrator(),
        );
        const suggestions = (await story.call('suggestions')).suggestions.filter(({ id }) =>
          run.suggestions.includes(id),
        );
        const { status, usage, error, warnings, question, detail } = run;
        if (status !== 'done' && status !== 'waiting') output.status = 1;
        const text = question?.text ?? run.text;
        const result = {
          status,
          text,
          usage,
          suggestions: suggestions.map(brief),
          session,
          warnings,
          question,
          ...(panels.length > 0 && { panels }),
          detail,
          error,
        };
        output.result(result, () =>
          [...(suggestions.length > 0 ? ['', renderSuggestions(suggestions)] : []), ...closing(run)].join(
            '\n',
          ),
        );
        if (error && !output.json) output.failure(error.code, error.message);
      }),
    );
}

/** Ctrl+C stops the run, which may be working in the editor's process. A second one ends the command. */
async function follow(story: Story, input: RunInput, hear?: (event: RunEvent) => void): Promise<Run> {
  const stop = async () => {
    const { runs } = await story.call('runs', { session: input.session });
    const own = runs.find(({ task, ended }) => task === input.prompt && ended === undefined) ?? runs[0];
    if (own) await story.call('intervene', { run: own.id, action: 'stop' });
  };
  // If stopping fails, so does the call below, which says why.
  const onInterrupt = () => void stop().catch(() => undefined);
  process.once('SIGINT', onInterrupt);
  const stopListening = story.on((event) => {
    if (event.type === 'run' && event.session === input.session) hear?.(event);
  });
  try {
    return await story.call('run', input);
  } finally {
    process.off('SIGINT', onInterrupt);
    stopListening();
  }
}

/** Streams the answer to standard output, and notes what else goes on to standard error. */
function narrator(): (event: RunEvent) => void {
  let isMidLine = false;
  return (event) => {
    if (event.kind === 'text') {
      process.stdout.write(inert(event.delta));
      isMidLine = !event.delta.endsWith('\n');
      return;
    }
    const note = noteOn(event);
    if (isMidLine && (note !== undefined || event.kind === 'message' || event.kind === 'final')) {
      process.stdout.write('\n');
      isMidLine = false;
    }
    if (note !== undefined) process.stderr.write(`${colors.dim(inertLine(note))}\n`);
  };
}

function noteOn(event: RunEvent): string | undefined {
  if (event.kind === 'warning') return event.message;
  if (event.kind === 'message' && event.message.role === 'tool') {
    const { name, isError, output } = event.message;
    return `· ${name}${isError ? `: ${output.slice(0, 200)}` : ''}`;
  }
  const isRoutine =
    event.kind !== 'status' ||
    event.status === 'paused' ||
    /^(?:Thinking|Writing)/.test(event.detail ?? 'Thinking');
  return isRoutine ? undefined : event.detail;
}

function closing({ status, question, detail, session, usage }: Run): string[] {
  const carryOn = `--session ${inertLine(session)}`;
  return [
    ...(question
      ? [colors.bold(inert(question.text)), ...question.choices.map((choice) => `  - ${inertLine(choice)}`)]
      : []),
    ...(status === 'paused' ? [inertLine(detail ?? 'Paused.')] : []),
    ...(status === 'cancelled' ? ['Stopped.'] : []),
    colors.dim(`${describeUsage(usage)} ${question ? 'Answer' : 'Carry on'} with ${carryOn}.`),
  ];
}

export function describeUsage({ inputTokens, outputTokens, cost, estimated, unpriced }: Usage): string {
  const price = unpriced ? 'price unknown' : `$${cost.toFixed(4)}`;
  return `${count(inputTokens + outputTokens, 'token')}${estimated ? ' (estimated)' : ''}, ${price}.`;
}
