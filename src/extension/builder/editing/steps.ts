// Finds the steps of a workflow that is being edited, in which any value may be missing or of the wrong kind.
import { lineNumber } from '../../../markdown/lines';
import type { NodeKind } from '../../../workflows/definition';
import { emptyJson, isJson, readJson, type Json } from './json-text';

export type StepKind = Exclude<NodeKind, 'group'>;

export type ListName = 'nodes' | 'steps' | 'members';

/** A step, a member of a team, or the workflow itself. */
export interface Step {
  /** As in a run: ids with `/` between them. A member, or a step with no id of its own, is `#` and its place. */
  path: string;
  /** A member that the file gives as an agent's name is `{ agent }` here. */
  value: Json;
  /** The file's own word, which may be no kind at all. `workflow` for the whole. */
  kind: string;
  parent?: Step;
  /** Its place in its parent's list. */
  place: number;
  /** The key under which it holds others, if it is of a kind that does. */
  list?: ListName;
  inside: Step[];
  /** Those inside it that have an id of their own. */
  byId: Map<string, Step>;
}

const LISTS = new Map<string, ListName>([
  ['forEachChapter', 'nodes'],
  ['sequence', 'steps'],
  ['fallback', 'steps'],
  ['parallel', 'steps'],
  ['team', 'members'],
  ['swarm', 'members'],
]);

export const textIn = (value: unknown): string => (typeof value === 'string' ? value : '');

export const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

export const textsIn = (value: unknown): string[] => listIn(value).filter((each) => typeof each === 'string');

export function workflowText(name: string): string {
  return `${JSON.stringify({ name, nodes: [] }, undefined, 2)}\n`;
}

/** A file with nothing in it is a workflow that has not been begun. */
export const begun = (text: string): string => (text.trim() === '' ? workflowText('New Workflow') : text);

export function readSteps(text: string): { root: Step; written: () => string } | { fault: string } {
  const read = readJson(begun(text));
  if ('faultAt' in read)
    return { fault: `Something is missing or out of place on line ${lineNumber(text, read.faultAt)}.` };
  if (isJson(read.value) && Array.isArray(read.value.nodes ?? []))
    return { root: stepsOf(read.value), written: read.written };
  return { fault: 'It does not hold a name and a list of steps, as a workflow does.' };
}

export function stepsOf(value: Json): Step {
  return filled({ path: '', value, kind: 'workflow', place: 0, list: 'nodes' });
}

function filled(bare: Omit<Step, 'inside' | 'byId'>): Step {
  const parent: Step = { ...bare, inside: [], byId: new Map() };
  for (const [place, item] of listIn(parent.list && parent.value[parent.list]).entries()) {
    const value = isJson(item) ? item : Object.assign(emptyJson(), { agent: item });
    const id = parent.list === 'members' ? '' : textIn(value.id);
    const isOwn = /^[^#/][^/]*$/.test(id) && !parent.byId.has(id);
    const key = isOwn ? id : `#${place}`;
    const kind = textIn(value.kind) || 'agent';
    const path = parent.parent ? `${parent.path}/${key}` : key;
    const step = filled({ path, value, kind, parent, place, list: LISTS.get(kind) });
    parent.inside.push(step);
    if (isOwn) parent.byId.set(id, step);
  }
  return parent;
}

export function stepAt(root: Step, path: string): Step | undefined {
  if (root.path === path) return root;
  const next = root.inside.find((step) => isWithin(path, step.path));
  return next && stepAt(next, path);
}

export const isWithin = (path: string, outer: string): boolean =>
  outer === '' || path === outer || path.startsWith(`${outer}/`);

export const parentPath = (path: string): string => path.slice(0, Math.max(path.lastIndexOf('/'), 0));

export const everyStep = (step: Step): Step[] => [step, ...step.inside.flatMap(everyStep)];

export const idOf = ({ value }: Step): string => textIn(value.id);

export const isMember = ({ parent }: Step): boolean => parent?.list === 'members';

export function titleOf(step: Step): string {
  const { title, id, name, agent } = step.value;
  const names = isMember(step) ? [name, agent] : step.parent ? [title, id] : [name];
  return names.map(textIn).find((each) => each.trim() !== '') ?? 'Unnamed';
}

/** The siblings that it is connected to and comes after. */
export function needsOf({ value, parent }: Step): Step[] {
  if (parent?.list !== 'nodes') return [];
  const ids = new Set(textsIn(value.dependsOn));
  return [...ids].flatMap((id) => parent.byId.get(id) ?? []);
}

/** Each step that leads to this one, with the step that it leads to on the way. */
export function upstreamOf(step: Step): Map<Step, Step> {
  const found = new Map(needsOf(step).map((need) => [need, step]));
  for (const [each] of found) for (const need of needsOf(each)) if (!found.has(need)) found.set(need, each);
  return found;
}

/** The siblings that it could come after without making a circle. */
export function possibleNeedsOf(step: Step): Step[] {
  const siblings = step.parent?.inside ?? [];
  const needs = siblings.map((each) => new Set(needsOf(each)));
  const later = new Set([step]);
  for (const each of later) for (const other of siblings) if (needs[other.place]?.has(each)) later.add(other);
  return [...(step.parent?.byId.values() ?? [])].filter((each) => !later.has(each));
}

export function positionOf({ value }: Step): [number, number] | undefined {
  const [x, y] = listIn(value.position);
  return typeof x === 'number' && typeof y === 'number' && Number.isFinite(x + y) ? [x, y] : undefined;
}

/** The order in which keys are written, where the writer has not chosen another. */
const KEY_ORDER = (
  'id name kind title description type question default agent role template values goal prompt text file fields ' +
  'from to atOnce parallel history final model tools horizon critic reflect memory until maxCalls maxHandoffs ' +
  'maxSeconds loopWindow loopAgents limits dependsOn position nodes steps members'
).split(' ');

/** Sets a key of a step, or with `undefined` removes it. */
export function setKey(object: Json, key: string, value: unknown): void {
  const rank = KEY_ORDER.indexOf(key);
  const keys = Object.keys(object);
  const isNew = !keys.includes(key);
  object[key] = value;
  if (value === undefined) Reflect.deleteProperty(object, key);
  if (!isNew || value === undefined || rank < 0) return;
  const before = keys.findLastIndex((each) => KEY_ORDER.slice(0, rank).includes(each));
  for (const later of keys.slice(before + 1)) {
    const kept = object[later];
    Reflect.deleteProperty(object, later);
    object[later] = kept;
  }
}

/** The step's value in the file. A member that was only an agent's name is spelt out first. */
export function spelt(step: Step): Json {
  const { parent, place, value } = step;
  if (parent?.list) listIn(parent.value[parent.list])[place] = value;
  return value;
}
