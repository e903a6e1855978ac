import { LoreloomError } from '../../errors';
import { listed, quoted } from '../../markdown/wording';
import type { GroupNode } from '../definition';
import { Stopped, type Kind } from '../engine/kind';
import type { LiveNode } from '../engine/live-node';
import { dependenciesOf, joined } from '../engine/prompts';

/** Each node starts as soon as those that it depends on have passed. A failure blocks only what depends on it. */
export const group: Kind<GroupNode> = {
  async perform(node, signal) {
    const children = node.spec.nodes.map((spec) => node.child(spec));
    const passes = new Map<LiveNode, Promise<boolean>>();
    const attempt = async (child: LiveNode): Promise<boolean> => {
      const isFree = (await Promise.all(dependenciesOf(child).map(passed))).every(Boolean);
      return isFree && (await child.finish(signal)).hasPassed;
    };
    const passed = (child: LiveNode): Promise<boolean> => {
      const result = passes.get(child) ?? Promise.resolve(child).then(attempt);
      passes.set(child, result);
      return result;
    };
    await Promise.all(children.map(passed));
    failIfAnyDid(children);
    const needed = new Set(children.flatMap(dependenciesOf));
    const outputs = children.filter(({ kind }) => kind === 'output');
    return joined(outputs.length > 0 ? outputs : children.filter((child) => !needed.has(child)));
  },

  builtOn(node, child) {
    const found = new Set([child]);
    const siblings = [...node.children.values()];
    for (const { spec } of found)
      for (const each of siblings) if (each.spec.dependsOn?.includes(spec.id)) found.add(each);
    return [...found].slice(1);
  },
};

export function failIfAnyDid(nodes: readonly LiveNode[]): void {
  const failed = nodes.filter(({ record }) => record.status === 'failed');
  const error = failed[0]?.record.error;
  if (error)
    throw new LoreloomError(
      error.code,
      `${listed(failed, ({ title }) => quoted(title))} failed. ${error.message}`,
    );
  if (nodes.some(({ hasPassed }) => !hasPassed)) throw new Stopped();
}
