// The tools as a model is told of them, in the part of JSON Schema that every provider accepts.
import toolsText from '../../../media/prompts/tools.md';
import type { ToolSpec } from '../../models/exchange';
import { templatesIn } from '../context/template';
import type { Agent } from '../definitions/agent';
import { OPERATIONS } from './edit-input';
import type { GivenToolName, ToolName } from './names';

export type OwnToolName = Exclude<ToolName, GivenToolName>;

type Schema = Record<string, unknown>;

const prompt = templatesIn(toolsText);
const FIELD_LINE = /^- `(\w+)`: (.*)\n?/gm;

const string = { type: 'string' };
const integer = { type: 'integer' };
const strings = { type: 'array', items: string };

/** An object whose fields are described by the "- `field`: …" lines of one part of the prompt file. */
function object(part: string, fields: Record<string, Schema>, required: string[] = []): Schema {
  const descriptions = new Map([...prompt(part).matchAll(FIELD_LINE)].map(([, name, text]) => [name, text]));
  const properties = Object.entries(fields).map(
    ([name, schema]) => [name, { ...schema, description: descriptions.get(name) }] as const,
  );
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
  };
}

/** Models write fields in this order, and the live preview needs the place before the new text. */
function editSchema({ needsEvidence }: Agent): Schema {
  const fields = {
    op: { ...string, enum: Object.keys(OPERATIONS) },
    file: string,
    section: strings,
    find: string,
    with: string,
    markdown: string,
    to: string,
    after: strings,
    key: string,
    value: string,
    cells: strings,
    done: { type: 'boolean' },
    ...(needsEvidence && { quote: string }),
  };
  return object('edit', fields, ['op', 'file']);
}

function schemaOf(name: OwnToolName, agent: Agent): Schema {
  switch (name) {
    case 'outline':
      return object(name, { file: string, skip: integer });
    case 'read_section':
      return object(name, {
        file: string,
        section: strings,
        fromLine: integer,
        toLine: integer,
        skip: integer,
      });
    case 'search':
      // A filter nests to any depth, which not every provider's schemas can say, so it is sent as JSON in a string.
      return object(name, { query: string, file: string, filter: string, skip: integer }, ['query']);
    case 'lookup_lore':
      return object(name, { name: string, skip: integer });
    case 'propose_edit':
      return object(name, { edits: { type: 'array', items: editSchema(agent) }, reason: string }, [
        'edits',
        'reason',
      ]);
    case 'ask_writer':
      return object(name, { question: string, choices: strings }, ['question']);
    case 'remember':
      return object(name, { preference: string }, ['preference']);
    case 'load_skill':
      return object(name, { name: string }, ['name']);
  }
}

export function specOf(name: OwnToolName, agent: Agent): ToolSpec {
  return { name, description: prompt(name).replace(FIELD_LINE, '').trim(), schema: schemaOf(name, agent) };
}
