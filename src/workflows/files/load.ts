import { isRecord } from '../../agents/tools/arguments';
import { LoreloomError } from '../../errors';
import { listed, quoted } from '../../markdown/wording';
import type { InputNode, Workflow } from '../definition';
import { checkText } from './check';
import { findSource, sourcesOf, stemOf, type Source } from './find';
import type { WorkflowFolder } from './folder';
import type { FileProblem, WorkflowFile } from './listing';
import type { Salvaged } from './scope';

/** With `text`, that is the workflow, and `file` only names it. */
export interface Wanted {
  file: string;
  text?: string;
  values?: Record<string, string>;
}

export async function readWorkflow(folder: WorkflowFolder, { file, text }: Wanted) {
  if (text !== undefined) return { file, text };
  const source = await findSource(folder, file);
  return { file: source.file, text: await source.read() };
}

/** Reads and checks a workflow. Throws `invalid` with every problem, by node. */
export async function loadWorkflow(
  folder: WorkflowFolder,
  wanted: Wanted,
): Promise<{ file: string; workflow: Workflow }> {
  const { file, text } = await readWorkflow(folder, wanted);
  const { workflow, problems } = await checkText(folder, text);
  if (!workflow) throw new LoreloomError('invalid', report(file, problems));
  const inputs = workflow.nodes.filter(({ kind }) => kind === 'input').map(({ id }) => id);
  const unknown = Object.keys(wanted.values ?? {}).filter((id) => !inputs.includes(id));
  if (unknown.length === 0) return { file, workflow };
  throw new LoreloomError(
    'invalid',
    `${file} has no input ${listed(unknown, quoted)}. ` +
      (inputs.length > 0 ? `It has ${listed(inputs, String)}.` : 'It has none, so leave that out.'),
  );
}

function report(file: string, problems: readonly FileProblem[]): string {
  const lines = problems.map(
    ({ node, line, message }) =>
      `line ${line}${node === undefined ? '' : `, step ${quoted(node)}`}: ${message}`,
  );
  if (lines.length === 1) return `${file}, ${lines.join()}`;
  return [`${file} has ${lines.length} problems.`, ...lines.map((line) => `- ${line}`)].join('\n');
}

/** One that has problems is listed with them. */
export function listWorkflows(folder: WorkflowFolder): Promise<WorkflowFile[]> {
  return Promise.all(sourcesOf(folder).map((source) => summarise(folder, source)));
}

async function summarise(folder: WorkflowFolder, source: Source): Promise<WorkflowFile> {
  const { file, isShipped } = source;
  const blank = { file, isShipped, name: stemOf(file), inputs: [] };
  try {
    const { problems, salvaged, usesInput } = await checkText(folder, await source.read());
    const {
      name = blank.name,
      description,
      nodes = [],
    }: Partial<Workflow> = isRecord(salvaged) ? salvaged : {};
    const inputs = nodes
      .filter((node): node is InputNode => isRecord(node) && node.kind === 'input')
      .map(asked);
    if (usesInput && inputs.length === 0) inputs.push(asked({ id: 'input' }));
    return { ...blank, name, description, inputs, problems };
  } catch (error) {
    if (!(error instanceof LoreloomError)) throw error;
    return { ...blank, problems: [{ line: 1, from: 0, to: 0, message: error.message }] };
  }
}

function asked({ id = '', type = 'text', title, question = title, ...node }: Salvaged<InputNode>) {
  const usual = type === 'chapter' ? 'Which chapter?' : 'What shall it work on?';
  return { id, type, question: question ?? usual, default: node.default };
}
