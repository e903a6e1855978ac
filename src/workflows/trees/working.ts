import treesText from '../../../media/prompts/trees.md';
import { templatesIn } from '../../agents/context/template';
import type { AgentSettings, NodeSpec, TreeNode } from '../definition';
import type { LiveNode } from '../engine/live-node';
import type { Working } from './records';

export const treePrompt = templatesIn(treesText);

export function isTree(spec: NodeSpec): spec is TreeNode {
  return spec.kind === 'sequence' || spec.kind === 'fallback' || spec.kind === 'parallel';
}

export function keep(node: LiveNode, change: Working): void {
  node.save({ working: { ...node.record.working, ...change } });
}

/** What the innermost of these nodes that says anything says. They come innermost first. */
export function settingOf<Name extends keyof AgentSettings>(
  specs: readonly (NodeSpec | AgentSettings)[],
  name: Name,
): AgentSettings[Name] {
  return specs.map((spec) => (spec as AgentSettings)[name]).find((value) => value !== undefined);
}

export const specsAround = (node: LiveNode): NodeSpec[] => node.lineage.map(({ spec }) => spec);

/** What a model wrote, as a node's prompt or goal, in which it must not pass for a variable. */
export const literal = (text: string): string => text.replace(/\{(?=\{)/g, '{ ');

export const hasMemory = (specs: readonly NodeSpec[]): boolean =>
  settingOf(specs, 'memory') ?? specs.some(isTree);
