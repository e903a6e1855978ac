// The results that a step's prompt can use.
import type { Change } from '../../../src/extension/builder/editing/change';
import { isJson } from '../../../src/extension/builder/editing/json-text';
import { isId, ownsId, variableFor } from '../../../src/extension/builder/editing/references';
import {
  idOf,
  needsOf,
  possibleNeedsOf,
  titleOf,
  upstreamOf,
  type Step,
} from '../../../src/extension/builder/editing/steps';
import { listed, quoted } from '../../../src/markdown/wording';
import { variablesIn } from '../../../src/workflows/variables';
import { lookOf } from '../kinds';
import { sourceOf } from '../scene';

export interface Result {
  label: string;
  icon: string;
  variable: string;
  /** What makes sure that it is there in time. */
  changes: Change[];
}

const lineageOf = (step: Step): Step[] => (step.parent ? [step, ...lineageOf(step.parent)] : []);

function earlierThan(step: Step): Step[] {
  const { parent, place } = step;
  if (parent?.list === 'nodes') return possibleNeedsOf(step);
  return parent?.kind === 'sequence' || parent?.kind === 'fallback' ? parent.inside.slice(0, place) : [];
}

/** Those of its siblings first, then those of the steps around it. */
export function resultsFor(step: Step): Result[] {
  const lineage = lineageOf(step);
  const results = lineage.flatMap((reader) => {
    const upstream = upstreamOf(reader);
    const isMeant = (source: Step) =>
      ownsId(source) && isId(idOf(source)) && sourceOf(step, idOf(source)) === source;
    return earlierThan(reader)
      .filter(isMeant)
      .flatMap((source) => {
        const isSure = reader.parent?.list !== 'nodes' || upstream.has(source);
        const changes: Change[] = isSure ? [] : [{ op: 'connect', from: source.path, to: reader.path }];
        const { fields } = source.value;
        const names = source.kind === 'extract' && isJson(fields) ? Object.keys(fields) : [];
        return [undefined, ...names].map((field) => ({
          label: field ? `${titleOf(source)}: ${field}` : titleOf(source),
          icon: lookOf(source.kind).icon,
          variable: variableFor(idOf(source), field),
          changes,
        }));
      });
  });
  const given = (label: string, icon: string, name: string) => ({
    label,
    icon,
    variable: variableFor(name),
    changes: [],
  });
  const isPerChapter = lineage.slice(1).some(({ kind }) => kind === 'forEachChapter');
  const isAsked = lineage.at(-1)?.parent?.inside.some(({ kind }) => kind === 'input');
  return [
    ...(isPerChapter ? [given('The chapter being worked on', 'book', 'chapter')] : []),
    ...results,
    ...(isAsked ? [] : [given('What you type when you start it', 'comment', 'input')]),
  ];
}

/** Says what the prompt's variables stand for, or what a prompt without any is given. */
export function explained(step: Step, text: string, isGivenResults: boolean): string | undefined {
  const names = [...new Set(variablesIn(text).map(({ name }) => name))];
  const meanings = names.flatMap((name) => {
    const source = sourceOf(step, name);
    const given = { input: 'what you type when you start it', chapter: 'the chapter being worked on' };
    if (name === 'chapter' && source?.kind === 'input') return `{{chapter}} becomes ${given.chapter}.`;
    if (source) return `${variableFor(name)} becomes the result of ${quoted(titleOf(source))}.`;
    return name === 'input' || name === 'chapter' ? `${variableFor(name)} becomes ${given[name]}.` : [];
  });
  const needs = needsOf(step);
  if (names.length > 0 || !isGivenResults || needs.length === 0) return meanings.join(' ') || undefined;
  const titles = listed(needs, (need) => quoted(titleOf(need)));
  return `It is also given the ${needs.length === 1 ? 'result' : 'results'} of ${titles}.`;
}
