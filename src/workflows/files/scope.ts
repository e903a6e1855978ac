// Which variables a node can count on. It follows `sourceOf` in engine/prompts.ts, for every order that a run may take.
import { listed, quoted } from '../../markdown/wording';
import type { NodeSpec } from '../definition';
import type { Variable } from '../variables';

/** A node less whatever was wrong in it. */
export type Salvaged<Spec extends NodeSpec = NodeSpec> = Partial<Spec>;

/** One list of nodes, as seen from one of them. */
export interface Level {
  own: Salvaged;
  siblings: readonly Salvaged[];
  /** The siblings that are sure to be over before it starts. */
  before: () => ReadonlySet<Salvaged>;
  /** How to make it wait for a sibling. */
  advice: (id: string) => string;
  /** What the node around them gives them, such as `chapter`. */
  given: readonly string[];
}

/** Innermost first. */
export type Scope = readonly Level[];

/** The input node that gives `{{input}}` or `{{chapter}}` its value. */
export function giverOf(top: readonly Salvaged[], name: string): Salvaged | undefined {
  if (name !== 'input' && name !== 'chapter') return undefined;
  return top.find((node) => node.kind === 'input' && (name === 'input' || node.type === 'chapter'));
}

/** Why the variable may have no value when the node starts, and the fix. */
export function variableProblem(scope: Scope, { name, field }: Variable): string | undefined {
  const written = `{{${name}${field === undefined ? '' : `.${field}`}}}`;
  const plain =
    field === undefined
      ? undefined
      : `${written} asks for a field, but only an extract step has fields. Write {{${name}}}.`;
  for (const level of scope) {
    if (level.given.includes(name)) return plain;
    const source =
      level.siblings.find((each) => each.id === name && each !== level.own) ??
      (level === scope.at(-1) ? giverOf(level.siblings, name) : undefined);
    if (!source || (source === level.own && name === 'chapter')) continue;
    if (source === level.own) return plain;
    const id = source.id ?? name;
    if (!level.before().has(source))
      return `${written} is used before ${quoted(id)} is sure to have finished. ${level.advice(id)}`;
    if (field === undefined || source.kind !== 'extract') return plain;
    const fields = Object.keys(source.fields ?? { [field]: '' });
    if (fields.includes(field)) return undefined;
    return `${quoted(name)} has no field ${quoted(field)}. It has ${listed(fields, String) || 'none'}.`;
  }
  if (name === 'input') return plain;
  if (name === 'chapter')
    return `${written} has no chapter to stand for here. Put this step inside a forEachChapter, or after an input whose type is "chapter".`;
  if (scope.some(({ own }) => own.id === name))
    return `${written} is the result of this very step, which it does not have yet. Use an earlier step’s.`;
  return `Nothing gives ${written} a value. Here you can use ${listed(namesIn(scope), (each) => `{{${each}}}`)}.`;
}

function namesIn(scope: Scope): string[] {
  const names = scope.flatMap(({ given, before }) => [
    ...given,
    ...[...before()].flatMap(({ id }) => id ?? []),
  ]);
  return [...new Set([...names, 'input', 'chapter'])].filter(
    (name) => names.includes(name) || variableProblem(scope, { name }) === undefined,
  );
}
