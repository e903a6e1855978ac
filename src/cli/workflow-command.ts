import { setTimeout as delay } from 'node:timers/promises';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Story } from '../story/api';
import type { WorkflowInput } from '../story/workflows/api';
import { ownerOf } from '../workflows/engine/conversation';
import type { Steering, WorkflowRun } from '../workflows/run';
import { variablesIn } from '../workflows/variables';
import { storyCommand } from './arguments';
import { brief, type Output } from './output';
import { renderSuggestions } from './render';
import { renderPlan } from './render-plan';
import { narrator, renderLog, renderRun, renderWorkflows } from './render-workflow';
import { colors, inert, inertLine } from './terminal';
import { typedWorkflow } from './workflow-file';

/** Progress is looked at no more often than this, since a run over a long book has hundreds of steps. */
const LOOK_MS = 150;

interface Options {
  input?: string;
  set?: Record<string, string>;
  model?: string;
  dryRun?: true;
  export?: true;
  run?: string;
  approve?: string | true;
  reject?: string | true;
  answer?: string;
  step?: string;
  retry?: string | true;
  skip?: string;
  stop?: true;
  log?: true;
}

const FOR_A_FILE = ['input', 'set', 'dryRun', 'export'];
const FOR_A_RUN = ['approve', 'reject', 'answer', 'retry', 'skip', 'stop', 'log'] as const;

export function addWorkflow(program: Command, output: Output): void {
  const action = (flags: string, description: string) => {
    const option = new Option(flags, description);
    return option.conflicts(FOR_A_RUN.filter((name) => name !== option.attributeName()));
  };
  storyCommand(program, 'workflow', 'run a workflow, or carry one on')
    .argument('[file]', 'a workflow’s name, or the path of its file')
    .option('--input <text>', 'what it starts with, such as the chapter')
    .option('--set <id=text>', 'the value of a further input; may be repeated', withValue)
    .option('--model <provider:name>', 'for steps that name no model; with --retry, the model to swap to')
    .option('--dry-run', 'list the steps, their tools and the likely cost, and run nothing')
    .addOption(new Option('--export', 'describe it in a new AGENTS.md, and run nothing').conflicts('dryRun'))
    .optionsGroup('Carrying on:')
    .addOption(
      new Option('--run <id>', 'an earlier run; alone, it is resumed or shown').conflicts(FOR_A_FILE),
    )
    .addOption(action('--approve [note]', 'approve what is waiting'))
    .addOption(action('--reject [why]', 'reject what is waiting'))
    .addOption(action('--answer <text>', 'answer its question'))
    .option('--step <step>', 'which step to approve, reject or answer, if several are waiting')
    .addOption(action('--retry [step]', 'do that step again, or else whatever failed'))
    .addOption(action('--skip <step>', 'go on without that step'))
    .addOption(action('--stop', 'end the run'))
    .addOption(action('--log', 'print its audit log'))
    .action((dir: string, file: string | undefined, options: Options, command: Command) => {
      const misuse = misuseOf(file, options);
      if (misuse !== undefined) command.error(`error: ${misuse}`);
      return output.withStory(dir, undefined, async (story) => {
        if (options.run !== undefined) return carryOn(story, output, options.run, options);
        return begin(story, output, await typedWorkflow(dir, file ?? ''), options);
      });
    });

  storyCommand(program, 'workflows', 'list the workflows and their runs').action((dir: string) =>
    output.withStory(dir, undefined, async (story) => {
      const [{ workflows }, { runs }] = [await story.call('workflows'), await story.call('workflowRuns')];
      output.result({ workflows, runs }, () => renderWorkflows(workflows, runs));
    }),
  );
}

function withValue(pair: string, values: Record<string, string> = {}): Record<string, string> {
  const at = pair.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Write it as ID=TEXT, such as tone=wry.');
  return { ...values, [pair.slice(0, at)]: pair.slice(at + 1) };
}

function misuseOf(file: string | undefined, options: Options): string | undefined {
  const { run, model, retry, step, approve, reject, answer } = options;
  const action = FOR_A_RUN.find((name) => options[name] !== undefined);
  if (run === undefined && action)
    return `--${action} goes with --run ID; "loreloom workflows" lists the runs`;
  if ((file === undefined) === (run === undefined))
    return 'give either a workflow or --run ID; "loreloom workflows" lists both';
  if (run !== undefined && model !== undefined && retry === undefined)
    return 'with --run, --model goes with --retry';
  if (step !== undefined && (approve ?? reject ?? answer) === undefined)
    return '--step goes with --approve, --reject or --answer';
  return undefined;
}

async function begin(story: Story, output: Output, wanted: WorkflowInput, options: Options): Promise<void> {
  if (options.export) {
    const result = await story.call('exportWorkflow', wanted);
    output.result(result, () => inertLine(`Wrote ${result.file}.`));
    return;
  }
  const input = { ...wanted, input: options.input, values: options.set, model: options.model };
  if (options.input === undefined) await warnOfEmptyInput(story, wanted);
  if (options.dryRun) {
    const plan = await story.call('planWorkflow', input);
    const nodes = Object.values(plan.nodes).map((step) => [step.path, { ...step, output: '' }] as const);
    output.result({ ...plan, nodes: Object.fromEntries(nodes) }, () => renderPlan(plan));
    return;
  }
  await report(story, output, await follow(story, output, () => story.call('startWorkflow', input)));
}

/** An input node would ask for it. Without one, nothing else says that a prompt has a gap. */
async function warnOfEmptyInput(story: Story, { file, text }: WorkflowInput): Promise<void> {
  const { workflow } = await story.call('checkWorkflow', text === undefined ? { file } : { text });
  if (!workflow || workflow.nodes.some(({ kind }) => kind === 'input')) return;
  if (!variablesIn(JSON.stringify(workflow.nodes)).some(({ name }) => name === 'input')) return;
  process.stderr.write(`${colors.yellow('Warning:')} {{input}} is empty, since no --input was given.\n`);
}

async function carryOn(story: Story, output: Output, run: string, options: Options): Promise<void> {
  if (options.log) {
    const result = await story.call('workflowLog', { run });
    output.result(result, () => renderLog(result.entries));
    return;
  }
  const before = await story.call('workflowRun', { run });
  const isHeld =
    Object.values(before.nodes).some(({ status }) => status === 'paused') || before.status === 'paused';
  const steering = steeringOf(options) ?? (isHeld ? { action: 'resume' } : undefined);
  const steer = async () => (steering ? story.call('steerWorkflow', { run, ...steering }) : before);
  await report(story, output, await follow(story, output, steer, before));
  if (options.stop) output.status = 0;
}

function steeringOf({
  approve,
  reject,
  answer,
  step,
  retry,
  skip,
  stop,
  model,
}: Options): Steering | undefined {
  const textOf = (value: string | true) => (value === true ? undefined : value);
  if (approve !== undefined) return { action: 'approve', node: step, text: textOf(approve) };
  if (reject !== undefined) return { action: 'reject', node: step, text: textOf(reject) };
  if (answer !== undefined) return { action: 'answer', node: step, text: answer };
  if (skip !== undefined) return { action: 'skip', node: skip };
  if (retry === undefined) return stop && { action: 'stop' };
  const node = textOf(retry);
  return model === undefined ? { action: 'retry', node } : { action: 'swapModel', node, model };
}

/** Waits until the run rests. Ctrl+C stops it, also in the editor's process. A second one ends the command. */
async function follow(
  story: Story,
  output: Output,
  setGoing: () => Promise<WorkflowRun>,
  before?: WorkflowRun,
): Promise<WorkflowRun> {
  const narrate = output.json ? undefined : narrator(before);
  const going = setGoing();
  // If stopping or looking fails, so does the wait below, which says why.
  const onInterrupt = () =>
    void going
      .then(({ id }) => story.call('steerWorkflow', { run: id, action: 'stop' }))
      .catch(() => undefined);
  process.once('SIGINT', onInterrupt);
  let [isLooking, isOver] = [false, false];
  const look = async (run: string) => {
    await delay(LOOK_MS, undefined, { ref: false });
    isLooking = false;
    const now = isOver ? undefined : await story.call('workflowRun', { run });
    if (now && !isOver) narrate?.(now);
  };
  let stopListening: (() => void) | undefined;
  try {
    const { id } = await going;
    stopListening = story.on((event) => {
      const isShown = narrate && event.type === 'panel' && event.kind === 'drawn' && !event.waits;
      if (isShown && ownerOf(event.session)?.run === id) process.stdout.write(`${inert(event.text)}\n\n`);
      if (!narrate || event.type !== 'workflow' || event.run !== id || isLooking) return;
      isLooking = true;
      look(id).catch(() => undefined);
    });
    const run = await story.call('workflowRun', { run: id, wait: true });
    narrate?.(run);
    return run;
  } finally {
    isOver = true;
    process.off('SIGINT', onInterrupt);
    stopListening?.();
  }
}

async function report(story: Story, output: Output, run: WorkflowRun): Promise<void> {
  const { id, status, detail, usage } = run;
  const { suggestions: open } = await story.call('suggestions');
  const suggestions = open.filter((each) => run.suggestions.includes(each.id));
  const steps = Object.values(run.nodes);
  const cause = status === 'failed' ? steps.find((step) => step.status === 'failed')?.error : undefined;
  const nodes = steps.map(
    ({ path, status, output = '', title, detail, error, question, blockedBy }) =>
      [path, { status, output, title, detail, error, question, blockedBy }] as const,
  );
  if (status !== 'done' && status !== 'waiting') output.status = 1;
  const result = {
    status,
    nodes: Object.fromEntries(nodes),
    run: id,
    output: run.output,
    usage,
    suggestions: suggestions.map(brief),
    detail,
    error: status === 'failed' ? { code: cause?.code ?? 'unavailable', message: detail ?? '' } : undefined,
  };
  output.result(result, () => renderRun(run, suggestions.length > 0 ? renderSuggestions(suggestions) : ''));
}
