// A server's JSON Schema, in the part of the language that OpenAI, Anthropic and Google all accept.
// It only guides the model. The server checks each call against its own.
import { clip } from '../context/excerpt';
import { isRecord } from '../tools/arguments';

type Schema = Record<string, unknown>;

const TYPES = ['string', 'number', 'integer', 'boolean', 'array', 'object'];
/** These are told in the description instead. */
const HINTS = 'format pattern minimum maximum minLength maxLength minItems maxItems default'.split(' ');
const DEEPEST = 6;
const MOST_PARTS = 2000;

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const recordOf = (value: unknown): Schema => (isRecord(value) ? value : {});
const variantsOf = (schema: Schema): unknown[] => [...listOf(schema.anyOf), ...listOf(schema.oneOf)];

function merged(parts: Schema[]): Schema {
  const properties = parts.flatMap((part) => Object.entries(recordOf(part.properties)));
  return {
    ...Object.fromEntries(parts.flatMap((part) => Object.entries(part))),
    ...(properties.length > 0 && { properties: Object.fromEntries(properties) }),
    required: parts.flatMap(({ required }) => listOf(required)),
  };
}

function describedBy(schema: Schema, others: unknown[]): Schema {
  const hints = HINTS.filter((key) => (schema[key] ?? undefined) !== undefined)
    .filter((key) => Math.abs(Number(schema[key])) !== Number.MAX_SAFE_INTEGER)
    .map((key) => `(${key}: ${clip(JSON.stringify(schema[key]), 80)})`);
  const own = typeof schema.description === 'string' ? clip(schema.description, 400) : '';
  const values = others.length > 0 ? `(one of: ${clip(JSON.stringify(others), 200)})` : '';
  const description = [own, ...hints, values].filter(Boolean).join(' ').toWellFormed();
  return description === '' ? {} : { description };
}

function typesOf(schema: Schema, values: unknown[]): string[] {
  const named = TYPES.filter((type) => [schema.type].flat().includes(type));
  if (named.length > 0) return named;
  if (schema.properties ?? schema.additionalProperties) return ['object'];
  if (schema.items ?? schema.prefixItems) return ['array'];
  return [TYPES.find((type) => type === typeof values[0]) ?? 'string'];
}

class Simplifier {
  /** References can multiply a small schema without end. */
  partsLeft = MOST_PARTS;

  constructor(private readonly root: Schema) {}

  /** No provider takes a choice at the top, so the arguments of every variant are offered together. */
  top(): Schema {
    const own = this.flattened(this.root);
    const variants = variantsOf(own).map((each) => ({ properties: this.flattened(each).properties }));
    return this.object(merged([...variants, own]), 0);
  }

  /** With what it refers to and its `allOf` written into it. */
  private flattened(given: unknown, hops = 0): Schema {
    if (--this.partsLeft < 0 || hops > DEEPEST) return {};
    const { $ref, allOf, ...own } = recordOf(given);
    const parts = [...(typeof $ref === 'string' ? [this.target($ref)] : []), ...listOf(allOf)];
    return merged([...parts.map((part) => this.flattened(part, hops + 1)), own]);
  }

  private target(reference: string): unknown {
    const [file, ...path] = reference
      .split('/')
      .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
    const step = (at: unknown, key: string) =>
      Array.isArray(at) ? listOf(at)[Number(key)] : recordOf(at)[key];
    return file === '#' ? path.reduce(step, this.root) : undefined;
  }

  private part(given: unknown, depth: number): Schema {
    const schema = this.flattened(given);
    const values = ('const' in schema ? [schema.const] : listOf(schema.enum)).filter((each) => each !== null);
    const isWords = values.length > 0 && values.every((each) => typeof each === 'string' && each !== '');
    const variants = variantsOf(schema).filter((each) => recordOf(each).type !== 'null');
    const shapes =
      variants.length > 0 && depth < DEEPEST && !schema.properties
        ? variants.map((each) => this.part({ type: schema.type, ...recordOf(each) }, depth + 1))
        : typesOf(schema, values).map((type) =>
            this.shape(type, schema, isWords ? values : undefined, depth),
          );
    return {
      ...(shapes.length === 1 ? shapes[0] : { anyOf: shapes }),
      ...describedBy(schema, isWords ? [] : values),
    };
  }

  private shape(type: string, schema: Schema, words: unknown[] | undefined, depth: number): Schema {
    const isCut = depth >= DEEPEST || this.partsLeft < 0;
    if (type === 'object') return isCut ? { type } : this.object(schema, depth);
    if (type !== 'array') return type === 'string' && words ? { type, enum: words } : { type };
    const items = [schema.prefixItems ?? schema.items].flat();
    return { type, items: isCut ? { type: 'string' } : this.part({ anyOf: items }, depth) };
  }

  private object(schema: Schema, depth: number): Schema {
    const fields = Object.entries(recordOf(schema.properties)).filter(([, each]) => each !== false);
    const wanted = new Set(listOf(schema.required));
    const required = fields.map(([name]) => name).filter((name) => wanted.has(name));
    return {
      type: 'object',
      properties: Object.fromEntries(fields.map(([name, each]) => [name, this.part(each, depth + 1)])),
      ...(required.length > 0 && { required }),
    };
  }
}

export interface PortableSchema {
  schema: Schema;
  /** The server's own name for each argument that a provider would have refused. */
  renamed: Map<string, string>;
}

/** Undefined for one with too many parts. */
export function portableSchema(given: unknown): PortableSchema | undefined {
  const simplifier = new Simplifier(recordOf(given));
  const top = simplifier.top();
  if (simplifier.partsLeft < 0) return undefined;
  const fields = recordOf(top.properties);
  const renamed = new Map<string, string>();
  const names = new Map<unknown, string>();
  for (const own of Object.keys(fields).filter((name) => !/^[A-Za-z_]\w{0,63}$/.test(name))) {
    const stem = own
      .replace(/\W/g, '_')
      .replace(/^(?=\d|$)/, '_')
      .slice(0, 58);
    let name = stem;
    for (let n = 2; Object.hasOwn(fields, name) || renamed.has(name); n++) name = `${stem}_${n}`;
    renamed.set(name, own);
    names.set(own, name);
  }
  const properties = Object.entries(fields).map(([own, each]) => [names.get(own) ?? own, each] as const);
  const required = listOf(top.required).map((own) => names.get(own) ?? own);
  return {
    schema: {
      type: 'object',
      properties: Object.fromEntries(properties),
      ...(required.length > 0 && { required }),
    },
    renamed,
  };
}
