// Fills a node's variables from the run.
import workflowText from '../../../media/prompts/workflow.md';
import { templatesIn } from '../../agents/context/template';
import { isRecord } from '../../agents/tools/arguments';
import { LoreloomError } from '../../errors';
import { withoutNotes } from '../../markdown/private-notes';
import { kindOf } from '../kinds/kinds';
import { isTree } from '../trees/working';
import { variablesIn, withValues, type Variable } from '../variables';
import { withNotesClosed } from './closed-notes';
import type { LiveNode } from './live-node';
import { chapterOf } from './settings';

export const workflowPrompt = templatesIn(workflowText);

/** The nearest node's own values come first, then its finished siblings, and so on outwards. */
function sourceOf(node: LiveNode, name: string): LiveNode | string | undefined {
  for (const { record, parent } of node.lineage) {
    if (record.values && Object.hasOwn(record.values, name)) return record.values[name];
    if (record.chapter && name === 'chapter') return record.chapter.label;
    const sibling = parent?.children.get(name);
    // A chapter's share has a number for its key, and must not hide a node that has that number for its id.
    if (sibling?.isSettled && sibling.kind !== 'group') return sibling;
  }
  if (name === 'chapter') return chapterOf(node)?.label;
  return name === 'input' ? node.workflow.record.input : undefined;
}

export function outputOf({ record, title }: LiveNode): string {
  if (record.status === 'done') return record.output ?? '';
  if (record.error) return workflowPrompt('failed', { title, reason: record.error.message });
  return workflowPrompt(record.status === 'skipped' ? 'skipped' : 'unfinished', { title });
}

function valueOf(node: LiveNode, { name, field }: Variable): string {
  const source = sourceOf(node, name);
  if (source === undefined) throw new LoreloomError('not_found', `Nothing has given {{${name}}} a value.`);
  if (typeof source === 'string') return source;
  if (field === undefined || source.record.status !== 'done') return outputOf(source);
  const fields: unknown = source.kind === 'extract' ? JSON.parse(outputOf(source)) : undefined;
  if (!isRecord(fields)) throw new LoreloomError('invalid', `{{${name}}} has no field “${field}”.`);
  const value = Object.hasOwn(fields, field) ? fields[field] : '';
  return Array.isArray(value) ? value.map((item) => `- ${String(item)}`).join('\n') : String(value);
}

export function fill(node: LiveNode, text: string, more: Record<string, string> = {}): string {
  return withValues(text, (variable) =>
    withNotesClosed(
      (Object.hasOwn(more, variable.name) ? more[variable.name] : undefined) ?? valueOf(node, variable),
    ),
  );
}

export function dependenciesOf({ spec, parent }: LiveNode): LiveNode[] {
  return (spec.dependsOn ?? []).flatMap((id) => parent?.children.get(id) ?? []);
}

/** The nodes whose work leads to this one. */
export function earlierOf(node: LiveNode): LiveNode[] {
  return (node.parent && kindOf(node.parent).earlier?.(node.parent, node)) ?? dependenciesOf(node);
}

export const underTitle = (node: LiveNode): string =>
  `## ${node.title}\n\n${withNotesClosed(outputOf(node))}`;

/** The nodes' outputs as one text, each under its title if there are several. */
export function joined(nodes: readonly LiveNode[]): string {
  if (nodes.length === 1) return nodes.map(outputOf).join();
  return nodes.map(underTitle).join('\n\n');
}

/** A prompt with no variable is followed by what leads to its node, so a chain works without any. */
export function promptOf(node: LiveNode, prompt: string, more?: Record<string, string>): string {
  const text = withoutNotes(prompt);
  if (variablesIn(text).length > 0) return fill(node, text, more);
  const earlier = earlierOf(node).map((each) =>
    workflowPrompt('earlier', { title: each.title, output: withNotesClosed(outputOf(each)) }),
  );
  const { input } = node.workflow.record;
  const isFirst =
    earlier.length === 0 && node.lineage.slice(1, -1).every(({ spec }) => isTree(spec)) && input !== '';
  return [text, ...(isFirst ? [workflowPrompt('input', { input })] : earlier)].join('\n\n');
}
