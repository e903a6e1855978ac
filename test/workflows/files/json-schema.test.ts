// After a change to the zod schema, run this file with `-u` to write media/schemas/workflow.schema.json again.
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { ROOT } from '../../../scripts/programs.mjs';
import { nodeSchema, workflowSchema } from '../../../src/workflows/files/schema';

const FILE = join(ROOT, 'media', 'schemas', 'workflow.schema.json');

/** What VS Code offers for a new node: one of each kind, with the fields that it needs. */
const defaultSnippets = nodeSchema.options.flatMap(({ shape }) =>
  [...shape.kind._zod.values].filter(Boolean).map((kind) => {
    const needed = Object.keys(shape).filter(
      (key) => key !== 'kind' && !shape[key].safeParse(undefined).success,
    );
    const blank = (key, at) => ({ array: [], record: {} })[shape[key].type] ?? `$${at + 1}`;
    const { id, ...rest } = Object.fromEntries(needed.map((key, at) => [key, blank(key, at)]));
    return {
      label: kind,
      description: shape.kind.description ?? shape.kind.unwrap().description,
      body: { id, ...(kind !== 'agent' && { kind }), ...rest },
    };
  }),
);

const schema = {
  title: 'Loreloom workflow',
  allowComments: true,
  allowTrailingCommas: true,
  ...z.toJSONSchema(workflowSchema, {
    target: 'draft-7',
    override({ zodSchema, jsonSchema }) {
      if (zodSchema === nodeSchema) jsonSchema.defaultSnippets = defaultSnippets;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  }),
};

it('is the one that ships', async () => {
  const text = await format(JSON.stringify(schema), { ...(await resolveConfig(FILE)), parser: 'json' });
  await expect(text).toMatchFileSnapshot(FILE);
});

it('describes every field', () => {
  const fieldsIn = (part) =>
    part && typeof part === 'object'
      ? [...Object.entries(part.properties ?? {}), ...Object.values(part).flatMap(fieldsIn)]
      : [];
  const fields = fieldsIn(schema);
  expect(fields.map(([name]) => name)).toEqual(
    expect.arrayContaining(['prompt', 'minWords', 'role', 'choices']),
  );
  const resolved = (field) => (field.$ref ? schema.definitions[field.$ref.split('/').at(-1)] : field);
  expect(fields.filter(([, field]) => !resolved(field).description).map(([name]) => name)).toEqual([]);
});
