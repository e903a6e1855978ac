// `show_panel`: a fixed registry of blocks, each translated to components of A2UI's standard catalog.
import { z } from 'zod';
import { asList, isBlank, isRecord, parseJson, readInput } from '../agents/tools/arguments';
import { LoreloomError } from '../errors';
import { listed, quoted } from '../markdown/wording';
import { checkLimit, refuse } from './limits';
import type { A2uiMessage, Component, Properties } from './panel';
import type { Surface } from './surface';

export const OPERATIONS = ['append', 'replace', 'remove', 'toast'] as const;
export const BLOCK_TYPES = ['table', 'card', 'stat', 'text', 'board'] as const;
export const TOAST = 'toast';

const ROOT = 'blocks';
const WIDEST_PADDING = 40;

const words = z.preprocess(
  (value) => (typeof value === 'number' || typeof value === 'boolean' ? String(value) : (value ?? '')),
  z.string(),
);
const list = z.preprocess(asList, z.array(words));
export const flag = z.preprocess(
  (value) => (typeof value === 'string' ? value === 'true' : value),
  z.boolean(),
);

const blockShape = {
  type: z.enum(BLOCK_TYPES),
  title: words.optional(),
  text: words.optional(),
  value: words.optional(),
  columns: list.optional(),
  rows: z.preprocess(asList, z.array(list)).optional(),
  buttons: list.optional(),
};

type Block = z.infer<z.ZodObject<typeof blockShape>>;

function readBlock(given: unknown, position: number): Block {
  try {
    if (!isRecord(given)) refuse('It must be an object with a "type".');
    const block = readInput(given, blockShape);
    const { type, title, text, value, columns = [], rows = [] } = block;
    if (type === 'table' || type === 'board') {
      if (columns.length === 0) refuse(`A ${type} needs "columns".`);
      if (type === 'board' && rows.length > columns.length)
        refuse('A board takes one list in "rows" for each column.');
      if (type === 'table' && rows.some(({ length }) => length > columns.length))
        refuse('A row has more cells than there are columns.');
      checkLimit('cells', columns.length * Math.max(1, rows.length), `The ${type} has # cells. Show fewer.`);
    } else if (isBlank([title, text, value]))
      refuse(`A ${type} needs ${type === 'stat' ? '"value"' : '"text"'}.`);
    return block;
  } catch (error) {
    if (!(error instanceof LoreloomError)) throw error;
    throw new LoreloomError(error.code, `Block ${position + 1}: ${error.message}`);
  }
}

function asBlocks(value: unknown): unknown {
  return [typeof value === 'string' && /^\s*[[{]/.test(value) ? parseJson(value) : value].flat();
}

/** `revision` is the one that the change will have, which keeps new ids apart from old. */
export function messagesOfBlocks(
  input: Record<string, unknown>,
  surfaces: Surface[],
  revision: number,
): A2uiMessage[] {
  const {
    op = 'append',
    id,
    text,
    blocks = [],
  } = readInput(input, {
    op: z.enum(OPERATIONS).optional(),
    id: words.optional(),
    blocks: z.preprocess(asBlocks, z.array(z.unknown())).optional(),
    text: words.optional(),
    wait: flag.optional(),
  });
  const surfaceId = op === 'toast' ? TOAST : (id ?? `panel-${revision}`);
  const old = surfaces.find((surface) => surface.id === surfaceId);
  if (!old && (op === 'remove' || (op === 'replace' && id === undefined && surfaces.length > 0))) {
    const known = surfaces.length > 0 ? listed(surfaces, (each) => quoted(each.id)) : 'none';
    throw new LoreloomError('not_found', `Give the "id" of the panel to ${op}. The panels here: ${known}.`);
  }
  const clear = old && op !== 'append' ? [{ deleteSurface: { surfaceId } }] : [];
  if (op === 'remove') return clear;

  const given = [...(text === undefined ? [] : [{ type: 'text', text } as const]), ...blocks.map(readBlock)];
  if (given.length === 0)
    refuse(op === 'toast' ? 'A toast needs "text".' : 'Give at least one block in "blocks".');
  const drawing = new Drawing(`r${revision}`);
  const kept = op === 'append' && old ? topOf(old) : [];
  const explicitList = [...kept, ...given.map((block) => drawing.block(block))];
  const root = { id: ROOT, component: { Column: { children: { explicitList } } } };
  return [
    ...clear,
    { surfaceUpdate: { surfaceId, components: [root, ...drawing.components] } },
    { beginRendering: { surfaceId, root: ROOT } },
  ];
}

function topOf({ root, components }: Surface): string[] {
  if (root !== ROOT) return root === undefined ? [] : [root];
  return components.find(({ id }) => id === ROOT)?.component.Column?.children?.explicitList ?? [];
}

/** Each method adds components and returns the id of the outermost. */
class Drawing {
  readonly components: Component[] = [];

  constructor(private readonly prefix: string) {}

  block(block: Block): string {
    const { type, title, text, value, columns = [], rows = [], buttons = [] } = block;
    const body = [
      ...this.text(title, type === 'stat' ? 'caption' : 'h4'),
      ...this.text(value, 'h1'),
      ...this.text(text),
      ...(type === 'table' ? this.text(markdownTable(columns, rows)) : []),
      ...(type === 'board'
        ? [
            this.group(
              'Row',
              columns.map((name, n) => this.lane(name, rows[n] ?? [])),
            ),
          ]
        : []),
      ...(buttons.length > 0
        ? [
            this.group(
              'Row',
              buttons.map((label) => this.button(label, block)),
            ),
          ]
        : []),
    ];
    const child = this.group('Column', body);
    return type === 'card' || type === 'stat' ? this.add('Card', { child }) : child;
  }

  private lane(name: string, cards: string[]): string {
    const items = cards.flatMap((card) => this.text(card).map((child) => this.add('Card', { child })));
    return this.group('Column', [...this.text(name, 'h5'), ...items], 1);
  }

  /** A card with no title is known to the agent by its first words. */
  private button(label: string, { title, text = '' }: Block): string {
    const child = this.add('Text', { text: { literalString: label } });
    const card = title ?? text.slice(0, 80).toWellFormed();
    const context = Object.entries({ button: label, card }).map(([key, literalString]) => ({
      key,
      value: { literalString },
    }));
    return this.add('Button', { child, action: { name: 'choose', context } });
  }

  private text(literalString: string | undefined, usageHint?: string): string[] {
    return literalString ? [this.add('Text', { text: { literalString }, usageHint })] : [];
  }

  private group(type: 'Row' | 'Column', explicitList: string[], weight?: number): string {
    return this.add(type, { children: { explicitList } }, weight);
  }

  private add(type: string, properties: Properties, weight?: number): string {
    const id = `${this.prefix}-${this.components.length + 1}`;
    this.components.push({ id, weight, component: { [type]: properties } });
    return id;
  }
}

/** The catalog has no table, but its Text takes Markdown. The padding is for a terminal. */
function markdownTable(columns: string[], rows: string[][]): string {
  const cell = (text = '') => text.replace(/\s+/g, ' ').replace(/[\\|]/g, '\\$&').trim();
  const widths = columns
    .map((name, n) =>
      rows.reduce((widest, row) => Math.max(widest, cell(row[n]).length), Math.max(3, cell(name).length)),
    )
    .map((width) => Math.min(width, WIDEST_PADDING));
  const line = (row: string[]) => `| ${widths.map((width, n) => cell(row[n]).padEnd(width)).join(' | ')} |`;
  return [columns, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
