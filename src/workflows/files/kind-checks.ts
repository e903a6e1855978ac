// What each kind of node needs beyond its shape. A kind checks every text that it fills and every agent that it runs.
import type { NodeKind, NodeSpec, TemplateNode, TreeNode } from '../definition';
import { readTemplate } from '../kinds/template';
import type { NodeCheck } from './node-check';
import type { Salvaged } from './scope';
import { checkTeam } from './team-checks';

export type KindCheck<Spec extends NodeSpec> = (
  node: Salvaged<Spec>,
  check: NodeCheck,
) => Promise<void> | void;

type SpecOf<Kind, Spec = NodeSpec> = Spec extends NodeSpec
  ? Kind extends Spec['kind']
    ? Spec
    : never
  : never;
type Checks = { [Kind in Exclude<NodeKind, 'group'>]: KindCheck<SpecOf<Kind>> };

const template: KindCheck<TemplateNode> = async ({ template: name, values = {}, agent }, check) => {
  for (const [key, value] of Object.entries(values)) check.text(['values', key], value);
  if (agent !== undefined) await check.agent('agent', agent);
  if (name === undefined) return;
  const text = await check.attempt('template', () => readTemplate(check.file.folder.story, name));
  if (text === '') check.problem('template', `The template “${name}” is empty. Write the prompt in it.`);
  check.text('template', text, Object.keys(values), `In the template “${name}”: `);
};

const tree: KindCheck<TreeNode> = ({ kind, goal, steps }, check) => {
  check.text('goal', goal);
  return check.steps('steps', steps, kind === 'parallel' ? 'together' : 'inOrder');
};

const CHECKS: Checks = {
  async input(node, check) {
    if (!check.isAtTop)
      check.problem('kind', 'An input cannot be inside another step. Move it to the top of the workflow.');
    check.text(node.question === undefined ? 'title' : 'question', node.question ?? node.title);
    if (node.type === 'chapter') await check.chapter('default', node.default);
  },
  async agent({ agent, prompt }, check) {
    await check.agent('agent', agent);
    check.text('prompt', prompt);
  },
  template,
  async extract({ agent = 'ask', prompt, fields }, check) {
    await check.agent('agent', agent);
    check.text('prompt', prompt);
    if (fields && Object.keys(fields).length === 0)
      check.problem('fields', 'There is nothing to find. Add a field, such as {"narrator": "Who tells it"}.');
  },
  approval: ({ prompt }, check) => check.text('prompt', prompt),
  async forEachChapter(node, check) {
    for (const end of ['from', 'to'] as const) {
      check.text(end, node[end]);
      await check.chapter(end, node[end]);
    }
    await check.graph('nodes', node.nodes, ['chapter']);
  },
  async output({ text, file }, check) {
    check.text('text', text);
    if (file?.includes('{{'))
      check.problem('file', 'A file’s name cannot hold a variable. Write it out, such as "notes/report.md".');
    else if (file !== undefined) await check.attempt('file', () => check.file.folder.checkOutput(file));
  },
  sequence: tree,
  fallback: tree,
  parallel: tree,
  team: checkTeam,
  swarm: checkTeam,
};

export async function checkKind(node: Salvaged, check: NodeCheck): Promise<void> {
  const { kind = 'agent' } = node;
  if (kind !== 'group') await (CHECKS[kind] as KindCheck<NodeSpec>)(node, check);
}
