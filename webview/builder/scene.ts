// What the canvas shows: the steps at one level of the file, or of a run where the file does not tell its story.
import type { Position } from '../../src/extension/builder/editing/change';
import { isJson } from '../../src/extension/builder/editing/json-text';
import {
  isMember,
  isWithin,
  needsOf,
  parentPath,
  positionOf,
  stepAt,
  textIn,
  titleOf,
  type Step,
} from '../../src/extension/builder/editing/steps';
import type { Choices } from '../../src/extension/builder/messages';
import type { NodeRun, WorkflowRun } from '../../src/workflows/run';
import { withValues } from '../../src/workflows/variables';
import { countOf } from '../agents/wording';
import { lookOf, type Status } from './kinds';
import type { BuilderState } from './link';

export interface Card {
  path: string;
  kind: string;
  title: string;
  agent?: string;
  summary: string;
  /** What it holds, in words, if it can be opened. */
  inside?: string;
  status?: Status;
  /** Its own, and those of the steps inside it. */
  problems: string[];
  position?: Position;
}

export interface Arrow {
  from: string;
  to: string;
  label?: string;
}

export interface Scene {
  level: string;
  /** The step or workflow whose inside this is. Undefined if the cards are drawn from a run alone. */
  holder?: Step;
  /** From the whole workflow down to this level. */
  trail: { path: string; title: string }[];
  cards: Card[];
  arrows: Arrow[];
  isEditable: boolean;
  /** The writer can connect and place its steps. Elsewhere their order is that of a list. */
  isFree: boolean;
}

const SUMMARY_LENGTH = 160;

type RunsByParent = Map<string, NodeRun[]>;

export function sceneOf(state: BuilderState, run: WorkflowRun | undefined): Scene {
  const root = state.origin === 'run' ? undefined : state.root;
  const runs: RunsByParent = Map.groupBy(Object.values(run?.nodes ?? {}), ({ parent }) => parent ?? '');
  const showsRun = run !== undefined && (state.tab === 'run' || !root);
  const holderAt = (path: string) => {
    const step = root && stepAt(root, path);
    return step?.list ? step : undefined;
  };
  let { level } = state;
  while (level !== '' && !holderAt(level) && !(showsRun && runs.has(level))) level = parentPath(level);

  const holder = holderAt(level);
  const nodes = runs.get(level) ?? [];
  const isAsRun = holder !== undefined && isSameShape(holder, nodes);
  const trail = trailTo(level).map((path) => {
    const step = root && stepAt(root, path);
    return { path, title: step ? titleOf(step) : (run?.nodes[path]?.title ?? run?.name ?? '') };
  });
  if (!holder || (showsRun && !isAsRun)) {
    const cards = nodes.map((node) => runCard(node, runs));
    const arrows = arrowsIn(run?.nodes[level]?.kind, nodes, ({ dependsOn }) => dependsOn ?? []);
    return { level, trail, cards, arrows, isEditable: false, isFree: false };
  }
  const cards = holder.inside.map((step) => {
    const node = isAsRun ? run?.nodes[step.path] : undefined;
    const card = stepCard(step, state);
    if (!node) return card;
    const { status, summary, inside } = runCard(node, runs);
    return {
      ...card,
      status,
      ...(showsRun && { summary: summary || card.summary, inside: inside ?? card.inside }),
    };
  });
  const arrows = arrowsIn(holder.kind, holder.inside, (step) => needsOf(step).map(({ path }) => path));
  const isEditable = state.origin === 'own';
  return { level, holder, trail, cards, arrows, isEditable, isFree: isEditable && holder.list === 'nodes' };
}

const trailTo = (path: string): string[] => (path === '' ? [''] : [...trailTo(parentPath(path)), path]);

/** Whether each node that ran here is a step of the file, connected alike. Inner nodes join a run as they start. */
function isSameShape({ inside, parent }: Step, nodes: NodeRun[]): boolean {
  const steps = new Map(inside.map((step) => [step.path, step]));
  const isAlike = ({ path, kind, dependsOn = [] }: NodeRun) => {
    const step = steps.get(path);
    const needs = step ? needsOf(step).map((need) => need.path) : [];
    return step?.kind === kind && needs.sort().join() === [...new Set(dependsOn)].sort().join();
  };
  return (parent !== undefined || nodes.length === inside.length) && nodes.every(isAlike);
}

function arrowsIn<Item extends { path: string }>(
  kind: string | undefined,
  items: Item[],
  needs: (item: Item) => string[],
): Arrow[] {
  const isRunOfSwarm = kind === 'swarm' && items.every((item) => 'status' in item);
  if (kind !== 'sequence' && kind !== 'fallback' && !isRunOfSwarm)
    return items.flatMap((item) => needs(item).map((from) => ({ from, to: item.path })));
  const label = kind === 'fallback' ? 'if that fails' : undefined;
  return items.slice(1).map(({ path }, at) => ({ from: items[at]?.path ?? '', to: path, label }));
}

function runCard(node: NodeRun, runs: RunsByParent): Card {
  const { path, kind, title, agent, error, question, detail } = node;
  const inside = runs.get(path);
  const done = inside?.filter(({ status }) => status === 'done' || status === 'skipped').length;
  return {
    ...{ path, kind, title, agent, problems: [] },
    status: node.blockedBy?.length ? 'blocked' : node.status,
    summary: (error?.message ?? question?.text ?? detail ?? '').slice(0, SUMMARY_LENGTH),
    inside: inside && `${done ?? 0} of ${inside.length}`,
  };
}

function stepCard(step: Step, { problems, choices }: BuilderState): Card {
  const { path, kind, value, list, inside } = step;
  return {
    ...{ path, kind, title: titleOf(step) },
    agent: textIn(value.agent) || undefined,
    summary: readable(step, summaryOf(step, choices)).slice(0, SUMMARY_LENGTH),
    inside: list && countOf(inside.length, list === 'members' ? 'member' : 'step'),
    problems: problems.filter(({ at }) => isWithin(at, path)).map(({ message }) => message),
    position: step.parent?.list === 'nodes' ? positionOf(step) : undefined,
  };
}

function summaryOf(step: Step, choices: Choices | undefined): string {
  const { role, prompt, question, template, goal, text, file, fields } = step.value;
  const facts = isJson(fields) ? Object.keys(fields).join(', ') : '';
  const own = [role, prompt, question, template, goal, text, file, facts].map(textIn).find(Boolean);
  if (step.kind !== 'agent') return own ?? lookOf(step.kind).about;
  const agent = isMember(step) ? choices?.agents.find(({ name }) => name === step.value.agent) : undefined;
  return own ?? agent?.description ?? '';
}

/** Variables read as the names of the steps that they stand for. */
function readable(step: Step, text: string): string {
  return withValues(text.slice(0, 2 * SUMMARY_LENGTH), ({ name, field }) => {
    const source = sourceOf(step, name);
    return `‹${source ? titleOf(source) : name}${field ? `: ${field}` : ''}›`;
  });
}

/** The step that `{{name}}` means here. */
export function sourceOf({ parent }: Step, name: string): Step | undefined {
  return parent && (parent.byId.get(name) ?? sourceOf(parent, name));
}
