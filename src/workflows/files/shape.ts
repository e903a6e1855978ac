// What zod finds wrong with a file, in a writer's words. No message repeats a value that may be a secret.
import { z } from 'zod';
import { CONNECTION_KEY } from '../../agents/definitions/agent-file';
import { isRecord } from '../../agents/tools/arguments';
import { quoted } from '../../markdown/wording';
import type { Fault, Path } from './json-text';
import { NODE_LISTS, workflowSchema } from './schema';

type Issue = z.core.$ZodIssue;

/** For what is yet to be filled in, which a writer meets in the builder, with no JSON in sight. */
const UNFILLED = new Map([
  ['prompt', 'It has no prompt yet. Write what this step should do.'],
  ['agent', 'It has no agent yet. Choose who does this step, such as editor.'],
  ['template', 'It has no template yet. Choose a file from the prompts folder.'],
  ['nodes', 'There are no steps in “nodes” yet. Add one.'],
  ['steps', 'It has no steps yet. Add one.'],
  ['members', 'It has no members yet. Add the agents that belong in it.'],
]);

/** The values of `kind` that choose this form, with `undefined` if it may be left out. */
const kindsOf = (form: unknown): unknown[] => {
  const kind = form instanceof z.ZodObject ? valueAt(form.shape, ['kind']) : undefined;
  return kind instanceof z.ZodType ? [...(kind._zod.values ?? [])] : [];
};

export function valueAt(value: unknown, [part, ...rest]: Path): unknown {
  if (part === undefined) return value;
  const has = typeof value === 'object' && value !== null && Object.hasOwn(value, part);
  return has ? valueAt(Reflect.get(value, part), rest) : undefined;
}

/** The part of `path` that leads to the innermost node on it. */
export function nodePathOf(path: Path): Path {
  let length = 0;
  while (NODE_LISTS.includes(path[length] ?? '') && typeof path[length + 1] === 'number') length += 2;
  return path.slice(0, length);
}

export function shapeFaults(data: unknown, issues: readonly Issue[]): Fault[] {
  return issues.flatMap(meant).flatMap((issue): Fault[] => {
    const { path } = issue;
    if (issue.code !== 'unrecognized_keys') return [{ path, message: valueProblem(data, issue) }];
    const schema = bare(schemasAlong(data, path).at(-1), valueAt(data, path));
    const known = keysOf(schema).filter((key) => key !== '$schema');
    return issue.keys.map((key) => ({ path: [...path, key], isKey: true, message: keyProblem(key, known) }));
  });
}

/** Takes the fields at fault out of `data`, so that what is left has the right types and can be checked further. */
export function removeFaulty(data: unknown, faults: readonly Fault[]): void {
  for (const { path } of faults) {
    const around = nodePathOf(path);
    const [node, key] = [valueAt(data, around), path[around.length]];
    if (!isRecord(node) || key === undefined) continue;
    if (key !== 'kind' || around.length === 0) Reflect.deleteProperty(node, key);
    else {
      // Nothing in a node of an unknown kind has been looked at. Others may still wait for it.
      const id = typeof node.id === 'string' ? node.id : undefined;
      for (const each of Object.keys(node)) Reflect.deleteProperty(node, each);
      node.id = id;
    }
  }
}

/** Of a value that may take several forms, the issues of the form that it comes nearest to. */
function meant(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const nearest = issue.errors.find((form) =>
    form.every(({ code, path }) => code !== 'invalid_type' || path.length > 0),
  );
  return nearest?.flatMap((each) => meant({ ...each, path: [...issue.path, ...each.path] })) ?? [issue];
}

/** The schema without its wrappers, or the one of its forms that fits an object. */
function bare(schema: unknown, value: unknown): unknown {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodLazy) return bare(schema.unwrap(), value);
  if (schema instanceof z.ZodDiscriminatedUnion)
    return schema.options.find((form) => kindsOf(form).includes(valueAt(value, ['kind']))) ?? schema;
  if (!(schema instanceof z.ZodUnion)) return schema;
  return schema.options
    .map((form) => bare(form, value))
    .find(
      (form) =>
        form instanceof z.ZodObject || form instanceof z.ZodDiscriminatedUnion || form instanceof z.ZodRecord,
    );
}

/** The schema of the file, then that of each value on the way down `path`. */
function schemasAlong(data: unknown, path: Path): unknown[] {
  const schemas: unknown[] = [workflowSchema];
  for (const [at, part] of path.entries()) {
    const schema = bare(schemas.at(-1), valueAt(data, path.slice(0, at)));
    if (schema instanceof z.ZodObject) schemas.push(valueAt(schema.shape, [part]));
    else if (schema instanceof z.ZodArray) schemas.push(schema.element);
    else schemas.push(schema instanceof z.ZodRecord ? schema.valueType : undefined);
  }
  return schemas;
}

function keysOf(schema: unknown): string[] {
  if (schema instanceof z.ZodObject) return Object.keys(schema.shape);
  return schema instanceof z.ZodRecord && schema.keyType instanceof z.ZodEnum
    ? schema.keyType.options.map(String)
    : [];
}

function keyProblem(key: string, known: readonly string[]): string {
  const plain = (name: string) => name.replace(/[\s_-]|s$/g, '').toLowerCase();
  const like = known.find((each) => plain(each) === plain(key));
  if (like !== undefined) return `${quoted(key)} is not a setting here. Write "${like}".`;
  const why = CONNECTION_KEY.test(key)
    ? ' Keys and endpoints never come from the story folder: remove this line and run Set Up Model.'
    : '';
  return `${quoted(key)} is not a setting here.${why} The settings are ${known.join(', ')}.`;
}

function valueProblem(data: unknown, issue: Issue): string {
  const { path } = issue;
  const value = valueAt(data, path);
  const key = path.slice(nodePathOf(path).length).findLast((part) => typeof part === 'string');
  if (path.length === 0) return 'A workflow looks like {"name": "My workflow", "nodes": [...]}.';
  if (key === undefined) return 'A step looks like {"id": "read", "agent": "ask", "prompt": "Sum it up."}.';
  const around = bare(schemasAlong(data, path).at(-2), valueAt(data, path.slice(0, -1)));
  if (around instanceof z.ZodDiscriminatedUnion) {
    const kinds = around.options.flatMap(kindsOf).filter((kind) => typeof kind === 'string');
    return `${typeof value === 'string' ? quoted(value) : 'This'} is not a kind of step here. The kinds are ${kinds.join(', ')}.`;
  }
  const isEmpty =
    value === undefined || issue.code === 'invalid_format' || (Array.isArray(value) && value.length === 0);
  const unfilled = isEmpty ? UNFILLED.get(key) : undefined;
  if (unfilled !== undefined && path.at(-1) === key) return unfilled;
  if (issue.code === 'invalid_key')
    return `${quoted(key)} cannot be used as a name. Use only letters, digits, - and _.`;
  if (key === 'tools' && issue.code === 'invalid_value' && typeof value === 'string')
    return `There is no tool ${quoted(value)}. The tools are ${issue.values.join(', ')}.`;
  const fix = schemasAlong(data, path)
    .map((schema) => (schema instanceof z.ZodType ? schema.description : undefined))
    .findLast((description) => description !== undefined)
    ?.replace(/^./, (first) => ` What goes there: ${first.toLowerCase()}`);
  return `${quoted(key)} ${causeOf(issue, value)}.${fix ?? ''}`;
}

function causeOf(issue: Issue, value: unknown): string {
  if (value === undefined) return 'is missing';
  if (issue.code === 'invalid_format') return issue.message;
  if (issue.code === 'custom') return `cannot be used, as ${issue.message}`;
  if (Array.isArray(value) && value.length === 0 && issue.code === 'too_small') return 'is empty';
  if (issue.code === 'invalid_type' && issue.expected === 'array')
    return 'must be a list in [square brackets]';
  if (issue.code === 'invalid_type' && issue.expected === 'string') return 'must be text in quotation marks';
  return 'has a value that cannot be used';
}
