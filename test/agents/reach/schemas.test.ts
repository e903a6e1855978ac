import fc from 'fast-check';
import { expect, it } from 'vitest';
import { portableSchema } from '../../../src/agents/reach/portable-schema';
import { portableNames, toolsOf } from '../../../src/agents/reach/server-tools';
import { MODELS } from '../../support/agents';
import { notesStory, use } from './support';

const AWKWARD = {
  $schema: 'https://json-schema.org/draft/2020-12/schema',
  type: 'object',
  $defs: {
    node: { type: 'object', properties: { children: { type: 'array', items: { $ref: '#/$defs/node' } } } },
  },
  properties: {
    tree: { $ref: '#/$defs/node' },
    'filter[by]': { type: ['string', 'null'], format: 'uri' },
    level: { enum: [1, 2] },
    mode: { oneOf: [{ const: 'a' }, { type: 'integer', minimum: 1 }, { type: 'null' }] },
    list: { type: 'array' },
    anything: true,
  },
  anyOf: [{ properties: { id: { type: 'string' } }, required: ['id'] }],
  required: ['filter[by]', 'absent'],
  additionalProperties: false,
};

/** The rules that the three providers' references give, taken together. */
function expectPortable(schema, isTop = true) {
  const {
    type,
    description = '',
    properties = {},
    required = [],
    items,
    anyOf,
    enum: words,
    ...rest
  } = schema;
  expect([rest, typeof description]).toEqual([{}, 'string']);
  if (isTop) {
    expect([type, anyOf]).toEqual(['object', undefined]);
    for (const name of Object.keys(properties)) expect(name).toMatch(/^[A-Za-z_]\w{0,63}$/);
  }
  if (!anyOf) expect(type).toMatch(/^(?:string|number|integer|boolean|array|object)$/);
  expect(items !== undefined).toBe(type === 'array');
  if (words)
    expect([type, ...words.map((word) => typeof word)].every((each) => each === 'string')).toBe(true);
  for (const name of required) expect(Object.keys(properties)).toContain(name);
  for (const part of [...Object.values(properties), ...(anyOf ?? []), ...(items ? [items] : [])])
    expectPortable(part, false);
}

it('sends OpenAI, Anthropic and Google names and schemas that they accept, and the server its own', async () => {
  const names = ['files/read.all', 'propose_edit', '検索', 'x'.repeat(90), 'a.b', 'a_b', 'a__b'];
  const s = await notesStory(
    { autoApprove: true },
    { tools: names.map((name) => ({ name, inputSchema: AWKWARD })) },
  );
  for (const model of MODELS) {
    await s.ask([use('files_read_all', { filter_by_: 'x' })], { model });
    const { tools } = s.server.requests.at(-1).body;
    const declared = (tools[0].functionDeclarations ?? tools).map((tool) => tool.function ?? tool);
    const theirs = declared.filter(({ name }) => name.startsWith('mcp__'));
    expect(new Set(theirs.map(({ name }) => name)).size, model).toBe(names.length);
    expect(declared.filter(({ name }) => name === 'propose_edit')).toHaveLength(1);
    for (const { name, parameters, input_schema } of theirs) {
      expect(name).toMatch(/^[A-Za-z][\w-]{0,63}$/);
      expectPortable(parameters ?? input_schema);
    }
  }
  expect(s.notes.calls).toEqual(MODELS.map(() => ({ name: 'files/read.all', input: { 'filter[by]': 'x' } })));
});

it('keeps what a schema means', () => {
  const { properties, required } = portableSchema(AWKWARD).schema;
  expect(required).toEqual(['filter_by_']);
  expect(properties).toMatchObject({
    id: { type: 'string' },
    tree: { properties: { children: { items: { properties: { children: { type: 'array' } } } } } },
    filter_by_: { type: 'string', description: '(format: "uri")' },
    level: { type: 'number', description: '(one of: [1,2])' },
    mode: {
      anyOf: [
        { type: 'string', enum: ['a'] },
        { type: 'integer', description: '(minimum: 1)' },
      ],
    },
  });
});

it('makes any schema portable, and any names distinct', () => {
  const key = fc.constantFrom(
    ...'type properties items anyOf oneOf allOf enum const required $ref a 1.x'.split(' '),
  );
  const leaf = fc.constantFrom('object', 'array', 'string', 'null', '#', '#/items', 'a', '', 3, true, null);
  const { any } = fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 4 },
      leaf,
      fc.array(tie('any'), { maxLength: 3 }),
      fc.dictionary(key, tie('any')),
    ),
  }));
  const options = { seed: 7, numRuns: 150 };
  fc.assert(
    fc.property(fc.dictionary(key, any), (properties) =>
      expectPortable(portableSchema({ properties })?.schema ?? { type: 'object' }),
    ),
    options,
  );
  fc.assert(
    fc.property(fc.uniqueArray(fc.string({ unit: fc.constantFrom(...'a_.é-'), maxLength: 30 })), (names) => {
      const made = portableNames(names, 12);
      expect(new Set(made).size).toBe(names.length);
      for (const name of made) expect(name).toMatch(/^(?!_|.*__|.*_$)[\w-]{1,12}$/);
    }),
    options,
  );
});

it('leaves out tools that are malformed or too large, and offers no more than fit', async () => {
  const endless = { properties: Object.fromEntries([...'abcdefgh'].map((name) => [name, { $ref: '#' }])) };
  const huge = { properties: { a: { enum: Array.from({ length: 5000 }, (_, n) => `v${n}`) } } };
  const odd = [
    null,
    { name: 3 },
    { name: 'a', inputSchema: endless },
    { name: 'b', inputSchema: huge },
    { name: 'c' },
  ];
  expect(toolsOf('notes', odd)).toMatchObject({ tools: [{ own: 'c' }], leftOut: 4 });

  const tools = Array.from({ length: 70 }, (_, n) => ({ name: `t${n}`, inputSchema: { type: 'object' } }));
  const s = await notesStory({}, { tools });
  expect((await s.ask()).warnings).toEqual([expect.stringContaining('70 tools, and only the first 64 fit')]);
  expect(s.offered()).toHaveLength(64);
});
