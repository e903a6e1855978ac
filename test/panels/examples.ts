import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { agentStory } from '../support/agents';

export const SESSION = 'c1';

export const literal = (literalString) => ({ literalString });
export const part = (id, type, properties = {}) => ({ id, component: { [type]: properties } });
export const text = (id, words) =>
  part(id, 'Text', { text: typeof words === 'string' ? literal(words) : words });
export const column = (id, ...explicitList) => part(id, 'Column', { children: { explicitList } });
export const repeat = (id, componentId, dataBinding) =>
  part(id, 'List', { children: { template: { componentId, dataBinding } } });
export const field = (id, label, more = {}) =>
  part(id, 'TextField', { label: literal(label), text: { path: `/${id}` }, ...more });

export const button = (id, label, paths = {}) => [
  part(id, 'Button', {
    child: `${id}-label`,
    primary: true,
    action: { name: id, context: Object.entries(paths).map(([key, path]) => ({ key, value: { path } })) },
  }),
  text(`${id}-label`, label),
];

export const entries = (data) =>
  Object.entries(data).map(([key, value]) => {
    if (typeof value === 'object') return { key, valueMap: entries(value) };
    return {
      key,
      [{ string: 'valueString', number: 'valueNumber', boolean: 'valueBoolean' }[typeof value]]: value,
    };
  });

export const surface = (components, data?, surfaceId = 'form') => [
  { surfaceUpdate: { surfaceId, components } },
  ...(data ? [{ dataModelUpdate: { surfaceId, contents: entries(data) } }] : []),
  { beginRendering: { surfaceId, root: 'root' } },
];

export const linesOf = (messages) => messages.map((message) => JSON.stringify(message)).join('\n');
export const drawing = (messages, wait = false) => ({
  name: 'draw_panel',
  input: { lines: linesOf(messages), wait },
});
export const showing = (input) => ({ name: 'show_panel', input });

export const FORM = surface(
  [
    column('root', 'heading', 'name', 'past', 'role', 'age', 'alive', 'save'),
    part('heading', 'Text', { text: literal('A new character'), usageHint: 'h3' }),
    field('name', 'Name'),
    field('past', 'Her past', { textFieldType: 'longText' }),
    part('role', 'MultipleChoice', {
      label: literal('Role'),
      selections: { path: '/role' },
      maxAllowedSelections: 1,
      options: ['Ally', 'Rival'].map((name) => ({ label: literal(name), value: name.toLowerCase() })),
    }),
    part('age', 'Slider', { label: literal('Age'), value: { path: '/age' }, minValue: 10, maxValue: 90 }),
    part('alive', 'CheckBox', { label: literal('Survives the book'), value: { path: '/alive' } }),
    ...button('save', 'Add her', {
      name: '/name',
      past: '/past',
      role: '/role',
      age: '/age',
      alive: '/alive',
    }),
  ],
  { age: 30 },
);

export const OPENINGS = {
  op: 'append',
  id: 'openings',
  wait: true,
  blocks: [
    ['The storm', 'The rain came sideways the night they took the *Heron*.'],
    ['The letter', 'Mara had read it four times, and it still said the same thing.'],
    ['The bell', 'Nobody rang the harbour bell. It rang anyway.'],
  ].map(([title, words]) => ({ type: 'card', title, text: words, buttons: ['Use this'] })),
};

export const TABLE = {
  type: 'table',
  title: 'Where it is heard',
  columns: ['Chapter', 'Who hears it', 'Words'],
  rows: [
    ['One', 'Mara', '1,840'],
    ['Four', 'The harbour master', '2,215'],
  ],
};

/** A story in which the co-writer makes the given calls, and then says "Done." */
export async function panelStory(options?) {
  const s = await agentStory(options);
  s.server.answer(() => ({ text: 'Done.' }));
  return withPanels(s, s.server);
}

export function withPanels(s, server) {
  const heard = [];
  s.story.on((event) => event.type === 'panel' && heard.push(event));
  const request = { agent: 'cowriter', prompt: 'Show me.', session: SESSION };
  const panels = async (session = SESSION) => (await s.call('panels', { session })).panels;
  return {
    ...s,
    server,
    heard,
    panels,
    begin: () => s.call('startRun', request),
    make(...toolCalls) {
      server.reply({ toolCalls });
      return s.call('run', request);
    },
    /** What the model was last told by a tool. */
    told: () => server.requests.at(-1).toolResults.at(-1),
    press: (button, values?, more = {}) =>
      s.call('pressPanel', { session: SESSION, panel: 'form', button, values, ...more }),
    async rest() {
      await expect.poll(async () => (await s.call('runs')).runs[0].status).toBe('done');
    },
  };
}

/** The official samples, as [name, messages]. */
export function samplesIn(corpus) {
  const folder = join(corpus, 'a2ui-v0.8');
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => /(?:examples|restaurant_finder)[\\/].*\.json$/.test(file))
    .sort()
    .map((file) => [file, JSON.parse(readFileSync(join(folder, file), 'utf8'))]);
}
