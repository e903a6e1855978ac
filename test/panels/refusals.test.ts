import { expect, it } from 'vitest';
import { Catalog } from '../../src/panels/catalog';
import { draw } from '../../src/panels/drawing';
import { button, column, field, linesOf, literal, part, repeat, surface, text } from './examples';

const catalog = await Catalog.load();
const NOTHING = { revision: 0, panels: [] };
const call = (tool, input, before = NOTHING) =>
  draw(before, tool, input, { agent: 'cowriter', run: 'r1', turn: 1 }, catalog);
const drawn = (messages, before?) => call('draw_panel', { lines: linesOf(messages) }, before);

const times = (count, each) => Array.from({ length: count }, (_, n) => each(n));
const chain = (count, each) => [
  ...times(count, (n) => each(n === 0 ? 'root' : `c${n}`, `c${n + 1}`)),
  text(`c${count}`, 'End'),
];
const items = (count) => JSON.stringify(times(count, () => 1));

it.each([
  ['an unknown component', surface([part('root', 'Script')]), /unknown type “Script”. Use Text, Image/],
  ['an inherited name', surface([part('root', 'constructor')]), /unknown type “constructor”/],
  ['two types', surface([{ id: 'root', component: { Divider: {}, Card: {} } }]), /with one type/],
  [
    'a bad property',
    surface([part('root', 'Text', { text: 'Hi' })]),
    /component “root”, component.Text.text: Expected object/,
  ],
  ['a bad CheckBox', surface([part('root', 'CheckBox', { label: literal('A') })]), /value: Required/],
  ['an unknown message', [{ runScript: {} }], /Line 1 is not valid A2UI.*runScript/],
  ['a repeated id', surface([text('root', 'A'), text('root', 'B')]), /Duplicate component ID/],
  ['a missing child', surface([column('root', 'gone')]), /no component “gone” \(a child of “root”\)/],
  ['a missing root', surface([text('other', 'A')]), /no component “root” \(the root\)/],
  ['a missing template', surface([repeat('root', 'gone', '/none')]), /no component “gone”/],
  [
    'a cycle',
    surface([column('root', 'a'), part('a', 'Card', { child: 'root' })]),
    /cycle: “root” > “a” > “root”/,
  ],
  ['a cycle through a template with no data', surface([repeat('root', 'root', '/none')]), /cycle/],
  ['a cycle out of sight', surface([text('root', 'A'), column('a', 'a')]), /cycle: “a” > “a”/],
  ['many components', surface(times(501, (n) => text(`t${n}`, 'A'))), /more than 500 components/],
  ['depth', surface(chain(24, column)), /more than 24 levels/],
  ['bytes', surface([text('root', '雪'.repeat(40_000))]), /more than 100,000 bytes/],
  [
    'shared children',
    surface(chain(20, (id, next) => column(id, ...times(9, () => next)))),
    /more than 2,000 parts/,
  ],
  [
    'nested templates',
    surface(
      chain(6, (id, next) => repeat(id, next, '/all')),
      { all: items(40) },
    ),
    /more than 2,000 parts/,
  ],
  [
    'a long text repeated',
    surface([repeat('root', 'a', '/all'), text('a', { path: '/long' })], {
      all: items(50),
      long: 'a'.repeat(50_000),
    }),
    /more than 400,000 bytes/,
  ],
  ['a long path', surface([text('root', { path: '/a'.repeat(17) })]), /more than 16 steps/],
  [
    'many panels',
    times(41, (n) => surface([text('root', 'A')], undefined, `s${n}`)).flat(),
    /more than 40 panels/,
  ],
  [
    'a field in a button',
    surface([button('root', 'Go')[0], field('root-label', 'Name')]),
    /is inside “root”/,
  ],
  [
    'a broken pattern',
    surface([field('root', 'Name', { validationRegexp: '(' })]),
    /validationRegexp of “root”/,
  ],
])('refuses %s, and says why', (_, messages, reason) => {
  expect(() => drawn(messages)).toThrow(reason);
});

it('counts what earlier calls drew, and leaves it as it was', () => {
  const { kept } = drawn(surface([column('root', 'a'), column('a')], { long: 'a'.repeat(60_000) }));
  const copy = structuredClone(kept);
  expect(() => drawn(surface([column('a', 'root')]), kept)).toThrow(/cycle/);
  expect(() => drawn(surface([text('a', 'b'.repeat(60_000))]), kept)).toThrow(/would take more than/);
  expect(kept).toEqual(copy);
});

it('will not wait on a form whose entries no button sends', () => {
  const lines = linesOf(
    surface([column('root', 'name', 'go'), field('name', 'Name'), ...button('go', 'Go')]),
  );
  expect(() => call('draw_panel', { lines, wait: true })).toThrow(/“Name” cannot reach you/);
  expect(call('draw_panel', { lines }).outcome.output).toMatch(/“Name” cannot reach you/);
});

it('takes __proto__ and huge indexes for ordinary keys', () => {
  const set = (path, key, valueString) => ({
    dataModelUpdate: { surfaceId: 'form', path, contents: [{ key, valueString }] },
  });
  const paths = [
    '/__proto__/bad',
    '/a/constructor/prototype/bad',
    '/json/__proto__/bad',
    '/toString',
    '/json/constructor/name',
  ];
  const { text: shown, kept } = drawn([
    set('/__proto__', 'bad', 'one'),
    set('/a', 'constructor.prototype.bad', 'two'),
    set('/json', '.', '{"__proto__":{"bad":"three"}}'),
    set('/list', '.', '["four"]'),
    set('/list/4000000000', '.', 'five'),
    ...surface([
      column('root', ...paths, 'list'),
      ...paths.map((path) => text(path, { path })),
      repeat('list', 'item', '/list'),
      text('item', { path: '.' }),
    ]),
  ]);
  expect(shown.split('\n\n')).toEqual(['one', 'two', 'three', 'four', 'five']);
  expect({}).not.toHaveProperty('bad');
  expect(drawn(surface([text('other', 'A')]), JSON.parse(JSON.stringify(kept))).text).toBe(shown);
});

it.each([
  [
    { op: 'append', blocks: [{ type: 'chart' }] },
    /Block 1: "type".*"table"\|"card"\|"stat"\|"text"\|"board"/,
  ],
  [{ op: 'append', blocks: [{ type: 'table', rows: [['a']] }] }, /needs "columns"/],
  [{ op: 'append', blocks: [{ type: 'table', columns: ['A'], rows: [['a', 'b']] }] }, /more cells than/],
  [
    { op: 'append', blocks: [{ type: 'table', columns: times(50, String), rows: times(50, () => ['a']) }] },
    /2,000 cells/,
  ],
  [{ op: 'append' }, /at least one block/],
  [{ op: 'remove', id: 'gone' }, /The panels here: none/],
])('refuses short call %#', (input, reason) => {
  expect(() => call('show_panel', input)).toThrow(reason);
});
