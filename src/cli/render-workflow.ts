import type { RunStatus } from '../agents/run';
import { listed } from '../markdown/wording';
import { stemOf } from '../workflows/files/find';
import type { WorkflowFile } from '../workflows/files/listing';
import type { LogEntry, NodeRun, WorkflowRun, WorkflowRunSummary } from '../workflows/run';
import { describeUsage } from './run-command';
import { colors, count, inert, inertLine } from './terminal';

const MOST_SHOWN = 10;

const STATUSES: Record<RunStatus, [word: string, paint: (text: string) => string]> = {
  pending: ['pending', colors.dim],
  running: ['working', colors.dim],
  paused: ['paused', colors.yellow],
  waiting: ['waiting', colors.yellow],
  done: ['done', colors.green],
  failed: ['failed', colors.red],
  skipped: ['skipped', colors.dim],
  cancelled: ['stopped', colors.yellow],
};

const badge = (status: RunStatus): string => STATUSES[status][1](STATUSES[status][0].padEnd(7));
const paragraphs = (...parts: string[]): string => parts.filter((part) => part !== '').join('\n\n');
const clock = (time: number): string => new Date(time).toLocaleString('sv');

/** Its title, after those of the steps that it is inside. */
function nameOf(run: WorkflowRun, { title, parent }: NodeRun): string {
  const around = parent === undefined ? undefined : run.nodes[parent];
  return `${around ? `${nameOf(run, around)} › ` : ''}${inertLine(title)}`;
}

function firstFew(lines: string[], what: string): string[] {
  const more = lines.length - MOST_SHOWN;
  return more > 0
    ? [...lines.slice(0, MOST_SHOWN), colors.dim(`And ${count(more, `more ${what}`)}.`)]
    : lines;
}

/** Notes on standard error each step whose status has changed since it last looked. */
export function narrator(before?: WorkflowRun): (run: WorkflowRun) => void {
  const known = new Map(Object.values(before?.nodes ?? {}).map(({ path, status }) => [path, status]));
  return (run) => {
    const changed = Object.values(run.nodes).filter(({ path, status }) => known.get(path) !== status);
    // What has ended comes before what that set going.
    for (const node of changed.sort(
      (a, b) => (a.ended ?? Number.MAX_VALUE) - (b.ended ?? Number.MAX_VALUE),
    )) {
      known.set(node.path, node.status);
      if (node.status !== 'pending' && node.kind !== 'group')
        process.stderr.write(`${badge(node.status)} ${nameOf(run, node)}\n`);
    }
  };
}

export function renderRun(run: WorkflowRun, suggestions: string): string {
  const steps = Object.values(run.nodes);
  const around = new Set(steps.filter(({ status }) => status === 'failed').map(({ parent }) => parent));
  const failed = steps.filter(
    ({ status, path }) => run.status !== 'done' && status === 'failed' && !around.has(path),
  );
  const asking = steps.filter(({ question }) => question !== undefined);
  const failures = failed.map(
    (node) =>
      `${colors.red(`${nameOf(run, node)} failed`)} (${inertLine(node.path)}): ${inert(node.error?.message ?? '')}`,
  );
  const blocked = steps.filter(({ blockedBy }) => blockedBy);
  const held = blocked.length > 0 ? [`Blocked: ${listed(blocked, (node) => nameOf(run, node))}.`] : [];
  return paragraphs(
    run.status === 'done' ? inert(run.output ?? '') : '',
    suggestions,
    [...firstFew(failures, 'failure'), ...held].join('\n'),
    ...firstFew(
      asking.map((node) => questionOf(run, node, asking.length > 1)),
      'question',
    ),
    [
      `${inertLine(run.name)}: ${STATUSES[run.status][0]}. ${describeUsage(run.usage)}`,
      ...(run.status === 'paused' && run.detail ? [inertLine(run.detail)] : []),
      ...nextSteps(run, failed[0]).map((line) => colors.dim(inertLine(line))),
    ].join('\n'),
  );
}

function questionOf(run: WorkflowRun, { question, kind, path }: NodeRun, isOneOfSeveral: boolean): string {
  const flags = `--run ${run.id}${isOneOfSeveral ? ` --step ${path}` : ''}`;
  const how = kind === 'approval' ? `${flags} --approve, or --reject` : `${flags} --answer TEXT`;
  return [
    colors.bold(inert(question?.text ?? '')),
    ...firstFew(question?.choices.map((choice) => `  - ${inertLine(choice)}`) ?? [], 'choice'),
    colors.dim(inertLine(`Carry on with ${how}.`)),
  ].join('\n');
}

function nextSteps({ id, status }: WorkflowRun, failed: NodeRun | undefined): string[] {
  if (failed)
    return [
      `Carry on with --run ${id} --retry, adding --model to swap the model, or with --run ${id} --skip ${failed.path}.`,
    ];
  if (status === 'cancelled' || status === 'failed') return [`Carry on with --run ${id} --retry.`];
  if (status === 'paused') return [`Carry on with --run ${id}.`];
  return status === 'done' ? [`See what happened with --run ${id} --log.`] : [];
}

export function renderLog(entries: readonly LogEntry[]): string {
  return entries
    .map(
      ({ time, node, event, text }) =>
        `${colors.dim(clock(time))} ${inertLine(`${node ?? '(workflow)'} ${event}${text && `: ${text}`}`)}`,
    )
    .join('\n');
}

export function renderWorkflows(
  workflows: readonly WorkflowFile[],
  runs: readonly WorkflowRunSummary[],
): string {
  const files = workflows.map(({ file, isShipped, name, description, inputs, problems }) =>
    [
      `${colors.bold(inertLine(name))} ${colors.dim(inertLine(isShipped ? `${stemOf(file)}, comes with Loreloom` : file))}`,
      ...(description ? [inertLine(description)] : []),
      ...inputs.map(({ id, question }, at) =>
        inertLine(`${at === 0 ? '--input' : `--set ${id}=`}: ${question}`),
      ),
      ...problems.map(({ line, node, message }) =>
        colors.red(inertLine(`Line ${line}${node === undefined ? '' : `, step “${node}”`}: ${message}`)),
      ),
    ].join('\n  '),
  );
  const lines = runs.map(
    ({ id, status, started, name, input }) =>
      `${id}  ${badge(status)}  ${colors.dim(clock(started))}  ${inertLine(`${name}${input && `: ${input.slice(0, 60)}`}`)}`,
  );
  return paragraphs(...files, lines.length > 0 ? [colors.bold('Runs'), ...lines].join('\n') : 'No runs yet.');
}
