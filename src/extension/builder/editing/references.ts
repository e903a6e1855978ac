// The places where one step names another: `dependsOn`, and the variables in prompts.
import { variablesIn } from '../../../workflows/variables';
import { emptyJson, isJson, type Json } from './json-text';
import { everyStep, idOf, listIn, setKey, textIn, textsIn, type Step } from './steps';

/** The variables of each file in `prompts/`, by its name. The Builder never edits those files. */
export type TemplateVariables = [name: string, variables: string[]][];

const FILLED_KEYS = ['prompt', 'question', 'text', 'goal', 'horizon', 'from', 'to'];

const ID = /^[\p{L}\p{M}\p{N}_-]{1,60}$/u;

/** Leaves room in an id for the number that makes it unique. */
const SLUG = /^.{0,48}/u;

export const isId = (text: string): boolean => ID.test(text);

export function slugOf(title: string): string {
  const words = title.normalize('NFC').toLowerCase().replace(/['’]/g, '');
  const slug = (words.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join('-');
  return SLUG.exec(slug)?.[0].replace(/-$/, '') ?? '';
}

/** Each text of the step in which variables are filled in, as its object and key. */
function filledTexts({ value }: Step): [Json, string][] {
  const { values } = value;
  const own = isJson(values) ? Object.keys(values).map((key): [Json, string] => [values, key]) : [];
  return [...FILLED_KEYS.map((key): [Json, string] => [value, key]), ...own];
}

function templateVariablesOf({ kind, value }: Step, templates: TemplateVariables): string[] {
  const bare = (name: string) => name.toLowerCase().replace(/^prompts\/|\.md$/g, '');
  const used = kind === 'template' && templates.find(([name]) => bare(name) === bare(textIn(value.template)));
  return used ? used[1].filter((name) => !isJson(value.values) || !(name in value.values)) : [];
}

/** The steps in which `{{id}}` means this step. */
function readersOf(step: Step): Step[] {
  const id = idOf(step);
  const within = (reader: Step): Step[] => {
    const isHidden =
      (reader.list !== 'members' && reader.inside.some((inner) => idOf(inner) === id)) ||
      (reader.kind === 'forEachChapter' && id === 'chapter');
    // To a step of the same name, the name cannot mean itself.
    const inner = isHidden
      ? reader.inside.filter((each) => idOf(each) === id && id !== 'chapter')
      : reader.inside;
    return [reader, ...inner.flatMap(within)];
  };
  return (step.parent?.inside ?? []).filter((each) => each !== step).flatMap(within);
}

/** Rewrites each variable that means this step, and gives the steps that had one. */
export function rewriteVariables(step: Step, rewrite: (field?: string) => string | undefined): Step[] {
  const rewritten = (text: string) =>
    text.replace(/\{\{[^{}]*\}\}/g, (whole) => {
      const [variable] = variablesIn(whole);
      return variable?.name === idOf(step) ? (rewrite(variable.field) ?? whole) : whole;
    });
  return readersOf(step).filter((reader) => {
    const changed = filledTexts(reader).filter(([object, key]) => {
      const old = textIn(object[key]);
      const text = rewritten(old);
      if (text !== old) object[key] = text === '' && key !== 'prompt' ? undefined : text;
      return text !== old;
    });
    return changed.length > 0;
  });
}

export const variableFor = (id: string, field?: string): string => `{{${field ? `${id}.${field}` : id}}}`;

/** With a twin, what names the id still means the twin. */
export const ownsId = (step: Step): boolean => !/(?:^|\/)#\d+$/.test(step.path);

export function changeId(step: Step, id: string, templates: TemplateVariables): void {
  const old = idOf(step);
  if (id === old) return;
  if (ownsId(step)) {
    rewriteVariables(step, (field) => variableFor(id, field));
    for (const reader of readersOf(step)) {
      if (!templateVariablesOf(reader, templates).includes(old)) continue;
      const values = isJson(reader.value.values) ? reader.value.values : emptyJson();
      setKey(reader.value, 'values', Object.assign(values, { [old]: variableFor(id) }));
    }
    for (const { value } of step.parent?.inside ?? [])
      if (textsIn(value.dependsOn).includes(old))
        value.dependsOn = listIn(value.dependsOn).map((each) => (each === old ? id : each));
  }
  setKey(step.value, 'id', id);
}

/** Every name that means something in the workflow, or would as soon as a step had it for its id. */
export function namesIn(root: Step, templates: TemplateVariables = []): Set<string> {
  const named = everyStep(root).flatMap((step) => [
    idOf(step),
    ...textsIn(step.value.dependsOn),
    ...templateVariablesOf(step, templates),
    ...filledTexts(step).flatMap(([object, key]) => variablesIn(textIn(object[key])).map(({ name }) => name)),
  ]);
  return new Set(['input', 'chapter', ...named]);
}

/** The first of `name`, `name-2` and so on that is not taken. */
export function unusedName(name: string, taken: { has(name: string): boolean }, joint = '-'): string {
  for (let count = 1; ; count++) {
    const candidate = count === 1 ? name : `${name}${joint}${count}`;
    if (!taken.has(candidate)) return candidate;
  }
}
