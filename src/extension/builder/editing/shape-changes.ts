// The changes that add, remove and connect steps.
import { LoreloomError } from '../../../errors';
import { listed, quoted } from '../../../markdown/wording';
import type { Changes, Outcome } from './change';
import type { Json } from './json-text';
import { changeId, namesIn, ownsId, rewriteVariables, slugOf, unusedName } from './references';
import {
  everyStep,
  idOf,
  isMember,
  listIn,
  positionOf,
  setKey,
  stepAt,
  stepsOf,
  textIn,
  textsIn,
  titleOf,
  upstreamOf,
  type Step,
  type StepKind,
} from './steps';

const NEW_STEPS: Record<StepKind, { title: string } & Json> = {
  input: { title: 'Question', question: 'What shall it work on?' },
  agent: { title: 'Agent step', agent: 'ask', prompt: '' },
  template: { title: 'Saved prompt', agent: 'ask', template: '' },
  extract: { title: 'Facts', prompt: '', fields: { summary: 'What happens, in one sentence' } },
  approval: { title: 'Approval', prompt: 'Shall the workflow go on?' },
  forEachChapter: { title: 'Each chapter', nodes: [] },
  output: { title: 'Result' },
  sequence: { title: 'In order', steps: [] },
  fallback: { title: 'First that works', steps: [] },
  parallel: { title: 'Vote', steps: [] },
  team: { title: 'Team', prompt: '', members: [] },
  swarm: { title: 'Swarm', prompt: '', members: [] },
};

/** How far a copy lies from its original. */
const COPY_OFFSET = 40;

export const isStepKind = (kind: string): kind is StepKind => Object.hasOwn(NEW_STEPS, kind);

/** The id that the Builder gives a step with this title, before any number that makes it unique. */
export function idFor(kind: string, title: string): string {
  return slugOf(title) || slugOf(isStepKind(kind) ? NEW_STEPS[kind].title : 'step');
}

export function required(root: Step, path: string): Step {
  const step = stepAt(root, path);
  if (step) return step;
  throw new LoreloomError('stale', 'That step has just been renamed or removed, so nothing was changed.');
}

function itemsOf({ list, value }: Step): unknown[] {
  if (!list || !Array.isArray(value[list] ?? []))
    throw new LoreloomError('invalid', 'The steps inside this one are not a list. Put that right as text.');
  if (!value[list]) setKey(value, list, []);
  return listIn(value[list]);
}

/** Selects these items, wherever they now are. */
function selecting(root: Step, items: unknown[]): Outcome {
  const steps = everyStep(stepsOf(root.value));
  return { select: steps.filter(({ value }) => items.includes(value)).map(({ path }) => path) };
}

const titlesIn = ({ inside }: Step): Set<string> => new Set(inside.map(titleOf));

export function add(root: Step, { inside, kind, agent, after, position }: Changes['add']): Outcome {
  const parent = required(root, inside);
  const earlier = parent.inside.find(({ path }) => path === after);
  const place = earlier ? earlier.place + 1 : parent.inside.length;
  const { title: usual, ...rest } = structuredClone(NEW_STEPS[kind]);
  let item: Json | string;
  if (parent.list === 'members') {
    const name = unusedName(agent ?? usual, titlesIn(parent), ' ');
    item = agent === undefined ? { name, kind, members: [] } : name === agent ? agent : { name, agent };
  } else {
    const title = unusedName(usual, titlesIn(parent), ' ');
    item = {
      id: unusedName(slugOf(title), namesIn(root)),
      ...(kind !== 'agent' && { kind }),
      title,
      ...rest,
    };
    if (parent.list === 'nodes' && kind !== 'input' && earlier && ownsId(earlier))
      setKey(item, 'dependsOn', [idOf(earlier)]);
    setKey(item, 'position', position?.map(Math.round));
  }
  itemsOf(parent).splice(place, 0, item);
  return { select: [stepAt(stepsOf(root.value), inside)?.inside[place]?.path ?? inside] };
}

/** Copies that were connected to each other are connected likewise, and read each other's results. */
export function duplicate(root: Step, { steps }: Changes['duplicate']): Outcome {
  const originals = steps.map((path) => required(root, path)).sort((a, b) => a.place - b.place);
  const last = originals.at(-1);
  if (!last?.parent) return {};
  const [names, titles] = [namesIn(root), titlesIn(last.parent)];
  const values = originals.map(({ value }) => structuredClone(value));
  for (const copy of stepsOf({ nodes: values }).inside) {
    const original = originals[copy.place] ?? last;
    const title = unusedName(`${titleOf(original)} copy`, titles, ' ');
    titles.add(title);
    setKey(copy.value, isMember(original) ? 'name' : 'title', title);
    if (isMember(original)) continue;
    changeId(copy, unusedName(idFor(copy.kind, title), names), []);
    names.add(idOf(copy));
    const position = positionOf(copy)?.map((each) => Math.round(each + COPY_OFFSET));
    setKey(copy.value, 'position', position);
  }
  itemsOf(last.parent).splice(last.place + 1, 0, ...values);
  return selecting(root, values);
}

/** What came after a removed step comes after what led to it, so a chain stays whole. */
export function remove(root: Step, { steps }: Changes['remove']): Outcome {
  const gone = steps.flatMap((path) => stepAt(root, path) ?? []).sort((a, b) => b.place - a.place);
  const readers = new Set<Step>();
  for (const step of gone) {
    if (!step.parent) continue;
    itemsOf(step.parent).splice(step.place, 1);
    if (!ownsId(step) || step.parent.inside.some((each) => each !== step && idOf(each) === idOf(step)))
      continue;
    // With no step of that name, {{input}} is what the writer types at the start.
    if (idOf(step) !== 'input') for (const reader of rewriteVariables(step, () => '')) readers.add(reader);
    for (const later of step.parent.inside) {
      const needs = listIn(later.value.dependsOn);
      if (later === step || !needs.includes(idOf(step))) continue;
      const inherited = textsIn(step.value.dependsOn).filter((id) => id !== idOf(later) && id !== idOf(step));
      setNeeds(later, [...new Set(needs.flatMap((id) => (id === idOf(step) ? inherited : [id])))]);
    }
  }
  const left = [...readers].filter((reader) => !gone.includes(reader));
  const names = listed(left, (reader) => quoted(titleOf(reader)));
  const note = `The deleted ${gone.length === 1 ? 'step’s result was' : 'steps’ results were'} taken out of ${names}.`;
  return { select: [], note: left.length > 0 ? note : undefined };
}

function setNeeds({ value }: Step, ids: unknown[]): void {
  setKey(value, 'dependsOn', ids.length > 0 ? ids : undefined);
}

export function connect(root: Step, link: Changes['connect']): Outcome {
  const [from, to] = [required(root, link.from), required(root, link.to)];
  const name = (step: Step) => quoted(titleOf(step));
  if (from === to) throw new LoreloomError('invalid', `${name(to)} cannot come after itself.`);
  if (from.parent !== to.parent || to.parent?.list !== 'nodes' || !ownsId(from))
    throw new LoreloomError('invalid', `${name(from)} needs a short name of its own before it is connected.`);
  const upstream = upstreamOf(from);
  if (upstream.has(to)) {
    const way: Step[] = [];
    for (let step = upstream.get(to); step && step !== from; step = upstream.get(step)) way.push(step);
    const through = way.length > 0 ? `, by way of ${listed(way, name)}` : '';
    const reason = `${name(from)} already comes after ${name(to)}${through}, so each would wait for the other`;
    throw new LoreloomError('invalid', `That would make a circle. ${reason}.`);
  }
  const { dependsOn } = to.value;
  const needs = textIn(dependsOn) === '' ? listIn(dependsOn) : [dependsOn];
  if (!needs.includes(idOf(from))) setNeeds(to, [...needs, idOf(from)]);
  return {};
}

export function disconnect(root: Step, link: Changes['disconnect']): Outcome {
  const [id, to] = [idOf(required(root, link.from)), required(root, link.to)];
  const needs = listIn(to.value.dependsOn).filter((each) => each !== id);
  setNeeds(to, needs);
  return {};
}

export function reorder(root: Step, { at, by }: Changes['reorder']): Outcome {
  const { parent, place } = required(root, at);
  if (!parent?.inside[place + by]) return {};
  const items = itemsOf(parent);
  items.splice(place + by, 0, ...items.splice(place, 1));
  return { select: [stepAt(stepsOf(root.value), parent.path)?.inside[place + by]?.path ?? at] };
}
