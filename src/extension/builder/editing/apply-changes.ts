// The page and the host both apply a change with this, the one at once and the other to the document.
import { LoreloomError } from '../../../errors';
import { quoted } from '../../../markdown/wording';
import type { Change, Changes, Outcome } from './change';
import { emptyJson, isJson, type Json } from './json-text';
import { changeId, isId, namesIn, rewriteVariables, unusedName, variableFor } from './references';
import { add, connect, disconnect, duplicate, idFor, remove, reorder, required } from './shape-changes';
import {
  begun,
  idOf,
  isMember,
  listIn,
  parentPath,
  readSteps,
  setKey,
  spelt,
  stepsOf,
  textIn,
  type Step,
} from './steps';
import { mergeTyping } from './typing';

const NAME_RULE = 'Use up to 60 letters, digits, - and _, with no spaces.';

const CHANGES: { [Op in keyof Changes]: (root: Step, change: Changes[Op]) => Outcome } = {
  add,
  duplicate,
  remove,
  connect,
  disconnect,
  reorder,

  set(root, { at, key, was, value }) {
    const step = required(root, at);
    const now = JSON.stringify(valueAt(step.value, key));
    if (now !== JSON.stringify(was) && now !== JSON.stringify(value))
      throw new LoreloomError('stale', 'That setting has just been changed elsewhere, so it was left so.');
    put(step, key, structuredClone(value));
    return {};
  },

  type(root, { at, key, was, text, isNeeded }) {
    const step = required(root, at);
    const merged = mergeTyping(was, text, textIn(valueAt(step.value, key)));
    put(step, key, merged === '' && !isNeeded ? undefined : merged);
    return {};
  },

  retitle(root, { at, was, title: typed, templates }) {
    const step = required(root, at);
    const [id, old] = [idOf(step), textIn(step.value.title)];
    const title = mergeTyping(was, typed, old);
    setKey(spelt(step), 'title', title === '' ? undefined : title);
    const follows = id === '' || [id, id.replace(/-\d+$/, '')].includes(idFor(step.kind, old));
    if (!follows || id === 'input' || id === 'chapter') return {};
    const taken = namesIn(root, templates);
    taken.delete(id);
    return rename(step, unusedName(idFor(step.kind, title), taken), templates);
  },

  rename(root, { at, id, templates }) {
    const step = required(root, at);
    if (id === idOf(step)) return {};
    if (!isId(id)) throw new LoreloomError('invalid', `${quoted(id)} cannot be a short name. ${NAME_RULE}`);
    const isUsed = (each: Step): boolean => idOf(each) === id || each.inside.some(isUsed);
    if (isUsed(root) || (step.kind !== 'input' && ['input', 'chapter'].includes(id)))
      throw new LoreloomError('invalid', `${quoted(id)} already means something else in this workflow.`);
    return rename(step, id, templates);
  },

  renameKey(root, { at, key, from, to }) {
    const step = required(root, at);
    const object = step.value[key];
    if (from === to || !isJson(object) || !(from in object)) return {};
    if (!isId(to)) throw new LoreloomError('invalid', `${quoted(to)} cannot be its name. ${NAME_RULE}`);
    if (to in object) throw new LoreloomError('invalid', `This step already has ${quoted(to)}.`);
    const entries = Object.entries(object).map(([name, value]) => [name === from ? to : name, value]);
    step.value[key] = Object.assign(emptyJson(), Object.fromEntries(entries));
    if (key === 'fields')
      rewriteVariables(step, (field) => (field === from ? variableFor(idOf(step), to) : undefined));
    return {};
  },

  move(root, { to }) {
    for (const [path, at] of to) setKey(spelt(required(root, path)), 'position', at.map(Math.round));
    return {};
  },

  tidy(root, { inside }) {
    for (const { value } of required(root, inside).inside) setKey(value, 'position', undefined);
    return {};
  },
};

function rename(step: Step, id: string, templates: Changes['rename']['templates']): Outcome {
  spelt(step);
  changeId(step, id, templates);
  return { select: [step.parent?.parent ? `${parentPath(step.path)}/${id}` : id] };
}

export function valueAt(value: unknown, key: readonly string[]): unknown {
  return key.reduce((outer, name) => (isJson(outer) ? outer[name] : undefined), value);
}

/** An object that is left empty goes too, and a member with nothing but its agent is only that name. */
function put(step: Step, key: string[], value: unknown): void {
  const within = (object: Json, [name = '', ...rest]: string[], isStep: boolean): void => {
    let next = value;
    if (rest.length > 0) {
      const inner = isJson(object[name]) ? object[name] : emptyJson();
      within(inner, rest, false);
      next = Object.keys(inner).length > 0 ? inner : undefined;
    }
    if (isStep || next === undefined) setKey(object, name, next);
    else object[name] = next;
  };
  const members = listIn(step.parent?.value.members);
  const wasName = isMember(step) && typeof members[step.place] === 'string';
  within(spelt(step), key, true);
  if (wasName && Object.keys(step.value).join() === 'agent') members[step.place] = step.value.agent;
}

function applyChange<Op extends keyof Changes>(root: Step, change: Change<Op>): Outcome {
  return CHANGES[change.op](root, change);
}

/** Applies them all, or throws the reason why not. A text that is no workflow is never rewritten. */
export function applyChanges(text: string, changes: readonly Change[]): Outcome & { text: string } {
  const read = readSteps(text);
  if ('fault' in read)
    throw new LoreloomError(
      'invalid',
      `The workflow’s file cannot be read, so it was left alone. ${read.fault}`,
    );
  const outcome: Outcome = {};
  for (const change of changes) Object.assign(outcome, applyChange(stepsOf(read.root.value), change));
  const changed = read.written();
  return { ...outcome, text: changed === begun(text) ? text : changed };
}
