import { expect, it } from 'vitest';
import schema from '../../media/schemas/workflow.schema.json';
import { memberSettings, STEP_SETTINGS, WORKFLOW_SETTINGS } from '../../webview/builder/inspector/settings';

/** The canvas and the inspector's own parts edit these. */
const ELSEWHERE = ['$schema', 'id', 'kind', 'title', 'dependsOn', 'position', 'nodes', 'steps', 'members'];

function keysIn({ properties }) {
  return Object.entries(properties)
    .filter(([key]) => !ELSEWHERE.includes(key))
    .flatMap(([key, { properties: inner }]) =>
      inner ? Object.keys(inner).map((each) => `${key}.${each}`) : key,
    )
    .sort();
}

const keysOf = (sections) =>
  sections.flatMap(({ settings }) => settings.map(({ key }) => key.join('.'))).sort();

/** Each object in the schema that has a `kind`: steps have an `id`, and members have none. */
function shapesIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return [...(value.properties?.kind ? [value] : []), ...Object.values(value).flatMap(shapesIn)];
}

it('has a setting for everything that a workflow file can say', () => {
  expect(keysOf(WORKFLOW_SETTINGS)).toEqual(keysIn(schema));
  const shapes = shapesIn(schema).flatMap((shape) => {
    const { kind } = shape.properties;
    return (kind.enum ?? [kind.const]).map((each) => [each, shape]);
  });
  for (const [kind, shape] of shapes)
    expect(keysOf(shape.properties.id ? STEP_SETTINGS[kind] : memberSettings(kind, true)), kind).toEqual(
      keysIn(shape),
    );
  expect(new Set(shapes.map(([kind]) => kind))).toEqual(new Set(Object.keys(STEP_SETTINGS)));
});
