import { listed } from '../markdown/wording';
import type { Estimate, PlannedAgent, PlannedStep, Range, WorkflowPlan } from '../workflows/plan';
import { colors, count, inertLine } from './terminal';

/** A dry run for people. Of the chapters that get the same steps, only the first is spelled out. */
export function renderPlan({ name, nodes, estimate, notes }: WorkflowPlan): string {
  const inside = new Map<string | undefined, PlannedStep[]>();
  for (const step of Object.values(nodes))
    inside.set(step.parent, [...(inside.get(step.parent) ?? []), step]);
  const linesOf = (step: PlannedStep): string[] => {
    const all = inside.get(step.path) ?? [];
    const shown = step.kind === 'forEachChapter' ? all.slice(0, 1) : all;
    const rest =
      all.length > shown.length ? [`And the same for ${count(all.length - 1, 'more chapter')}.`] : [];
    const who = step.agent === undefined ? KINDS[step.kind] : workerOf({ ...step, agent: step.agent });
    const below = [
      ...detailsOf(step).map((line) => colors.dim(inertLine(line))),
      ...shown.flatMap(linesOf),
      ...rest,
    ];
    return [
      `${colors.bold(inertLine(step.title))}${who ? ` - ${inertLine(who)}` : ''}`,
      ...below.map((line) => `  ${line}`),
    ];
  };
  return [
    `${inertLine(name)}: a dry run. No model was called, and none of your files was changed.`,
    (inside.get(undefined) ?? []).flatMap(linesOf).join('\n'),
    [inertLine(`In all: ${costOf(estimate)}.`), ...notes.map((note) => colors.dim(inertLine(note)))].join(
      '\n',
    ),
  ].join('\n\n');
}

const KINDS: Partial<Record<PlannedStep['kind'], string>> = {
  input: 'you give it',
  approval: 'you approve it',
  output: 'the result',
  sequence: 'in order',
  fallback: 'until one succeeds',
  parallel: 'side by side, with a vote',
};

const workerOf = ({ agent, model }: Omit<PlannedAgent, 'tools'>): string =>
  model === undefined ? agent : `${agent} on ${model}`;
const toolsOf = (tools: readonly string[]): string => tools.join(', ') || 'none';

function detailsOf({ tools, helpers = [], detail, estimate }: PlannedStep): string[] {
  return [
    ...(tools ? [`Tools: ${toolsOf(tools)}`] : []),
    ...new Set(helpers.map((helper) => `May call ${workerOf(helper)}. Tools: ${toolsOf(helper.tools)}`)),
    ...(detail === undefined ? [] : [detail]),
    ...(estimate.modelCalls[1] > 0 ? [costOf(estimate)] : []),
  ];
}

function costOf({ modelCalls, tokens, cost, unpriced }: Estimate): string {
  const span = (range: Range, write: (value: number) => string) =>
    [...new Set(range.map(write))].join(' to ');
  const whole = (value: number) => Math.round(value).toLocaleString('en');
  const known = cost[1] > 0 || unpriced.length === 0;
  return [
    `${span(modelCalls, whole)} model calls`,
    `${span(tokens, whole)} tokens`,
    ...(known ? [span(cost, (dollars) => `$${dollars.toFixed(cost[1] < 0.1 ? 4 : 2)}`)] : []),
    ...(unpriced.length > 0 ? [`price unknown for ${listed(unpriced, String)}`] : []),
  ].join(', ');
}
