// Everything that can be known to be wrong with a workflow before it runs.
import type { Agent } from '../../agents/definitions/agent';
import { loadAgent } from '../../agents/definitions/load';
import { isRecord } from '../../agents/tools/arguments';
import type { Book } from '../../lore/book';
import { lineNumber } from '../../markdown/lines';
import type { WorkflowFolder } from './folder';
import { parseJson, rangeOf, repeatedKeys, valueOf, type Fault, type Path } from './json-text';
import type { CheckedWorkflow } from './listing';
import { NodeCheck, TooMany } from './node-check';
import { workflowSchema } from './schema';
import { nodePathOf, removeFaulty, shapeFaults, valueAt } from './shape';

const MOST_PROBLEMS = 100;

/** What the checks of one file share. */
export class FileCheck {
  readonly faults: Fault[] = [];
  nodes = 0;
  /** Some text holds `{{input}}`. */
  usesInput = false;
  private readonly agents = new Map<string, Promise<Agent>>();
  private reading: Promise<Book> | undefined;

  constructor(readonly folder: WorkflowFolder) {}

  agent(name: string): Promise<Agent> {
    const agent = this.agents.get(name) ?? loadAgent(this.folder.story, name);
    this.agents.set(name, agent);
    return agent;
  }

  book(): Promise<Book> {
    return (this.reading ??= this.folder.story.book());
  }
}

/** `salvaged` is the file less whatever has the wrong shape. */
export async function checkText(
  folder: WorkflowFolder,
  given: string,
): Promise<CheckedWorkflow & { salvaged?: unknown; usesInput: boolean }> {
  // Each character stays in its place, so that offsets hold for the text as it was given.
  const text = given.replace(/^\uFEFF/, ' ').replace(/\r(?!\n)/g, '\n');
  const json = parseJson(text);
  if (!('root' in json))
    return { problems: [{ ...json, line: lineNumber(text, json.from) }], usesInput: false };

  const data = valueOf(json.root);
  const parsed = workflowSchema.safeParse(data);
  const misshapen = shapeFaults(data, parsed.error?.issues ?? []);
  const salvaged = valueOf(json.root);
  removeFaulty(salvaged, misshapen);
  const { faults: senseless, usesInput } = await checkMeaning(folder, salvaged);
  const faults = [...repeatedKeys(json.root), ...misshapen, ...senseless];
  if (parsed.success && faults.length === 0) {
    delete parsed.data.$schema;
    return { workflow: parsed.data, problems: [], salvaged, usesInput };
  }
  const distinct = new Map(faults.map((fault) => [JSON.stringify([fault.path, fault.message]), fault]));
  const problems = [...distinct.values()].slice(0, MOST_PROBLEMS).map((fault) => {
    const range = rangeOf(text, json.root, fault);
    return {
      ...placeOf(data, fault.path),
      line: lineNumber(text, range.from),
      ...range,
      message: fault.message,
    };
  });
  return { problems: problems.sort((a, b) => a.from - b.from), salvaged, usesInput };
}

async function checkMeaning(folder: WorkflowFolder, salvaged: unknown): Promise<FileCheck> {
  const file = new FileCheck(folder);
  const nodes = valueAt(salvaged, ['nodes']);
  try {
    if (Array.isArray(nodes)) await new NodeCheck(file, [], []).graph('nodes', nodes);
  } catch (error) {
    if (!(error instanceof TooMany)) throw error;
  }
  return file;
}

/** A node with no id goes by its place in its list, such as `#2`. */
function placeOf(data: unknown, path: Path): { node?: string; key?: string } {
  const ids: string[] = [];
  for (let end = 2; end <= nodePathOf(path).length; end += 2) {
    const node = valueAt(data, path.slice(0, end));
    if (!isRecord(node) && end > 2) break;
    const id = valueAt(node, ['id']);
    ids.push(typeof id === 'string' && id !== '' ? id.slice(0, 60) : `#${Number(path[end - 1]) + 1}`);
  }
  const key = path[ids.length * 2];
  return { ...(ids.length > 0 && { node: ids.join('/') }), ...(typeof key === 'string' && { key }) };
}
