// What the Builder asks of the story: what is wrong with a workflow, and what its steps can choose from.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findNodeAtOffset, getNodePath, parseTree } from 'jsonc-parser';
import { spellingOnDisk } from '../../documents/paths';
import { variablesIn } from '../../workflows/variables';
import type { OpenFolder } from '../open-folder';
import { begun, readSteps } from './editing/steps';
import type { Choices, StepProblem } from './messages';

export async function problemsIn({ story }: OpenFolder, given: string): Promise<StepProblem[]> {
  const text = begun(given);
  const read = readSteps(text);
  if ('fault' in read) return [];
  const { problems } = await story.call('checkWorkflow', { text });
  const tree = parseTree(text, [], { allowTrailingComma: true });
  // Its place in the text also tells apart the members of a team, and steps that share an id.
  return problems.map(({ from, message, key: named }) => {
    const node = tree && findNodeAtOffset(tree, from);
    let [step, path] = [read.root, node ? getNodePath(node) : []];
    for (let inner; path[0] === step.list && (inner = step.inside[Number(path[1])]); path = path.slice(2))
      step = inner;
    return { at: step.path, key: typeof path[0] === 'string' ? path[0] : named, message };
  });
}

export async function choicesIn({ story }: OpenFolder, log: (error: unknown) => void): Promise<Choices> {
  const [{ agents }, { templates, chapters }] = await Promise.all([
    story.call('agents'),
    story.call('workflows'),
  ]);
  const variablesOf = async (name: string): Promise<[string, string[]]> => {
    const source = await story.call('read', { file: templateFile(story.root, name) }).catch(log);
    return [name, variablesIn(source?.text ?? '').map((variable) => variable.name)];
  };
  return { agents, chapters, templates: await Promise.all(templates.map(variablesOf)) };
}

export function templateFile(root: string, name: string): string {
  const files = ['md', 'markdown'].map((ending) => spellingOnDisk(root, `prompts/${name}.${ending}`));
  return files.find((file) => existsSync(join(root, file))) ?? `prompts/${name}.md`;
}
