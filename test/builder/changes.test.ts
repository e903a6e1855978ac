import { describe, expect, it } from 'vitest';
import { applyChanges } from '../../src/extension/builder/editing/apply-changes';
import { readSteps } from '../../src/extension/builder/editing/steps';
import { shippedTexts } from '../../src/workflows/files/shipped';

const BY_HAND = `// My favourite.
{
    "nodes": [
        // Reads first.
        { "prompt": "Read {{input}}.", "id": "read", "agent": "ask", "colour": "teal" },
        { "id": "notes", "agent": "ask", "prompt": "List {{ read }}.", "dependsOn": ["read"] }, // terse
        { "id": "edit", "agent": "editor", "prompt": "Use {{read}} and {{notes}}", "dependsOn": ["notes"] }
    ],
    "name": "Caf\\u00e9"
}`;

const after = (text, ...changes) => applyChanges(text, changes).text;
const fileOf = (...nodes) => JSON.stringify({ name: 'Test', nodes }, undefined, 2);
const nodesAfter = (nodes, ...changes) => JSON.parse(after(fileOf(...nodes), ...changes)).nodes;
const rename = (at, id, templates = []) => ({ op: 'rename', at, id, templates });

describe('a file written by hand', () => {
  it('gains only a whole-number position when a step is moved', () => {
    const change = { op: 'move', to: [['read', [10.4, -20.6]]] };
    expect(after(BY_HAND, change)).toBe(
      BY_HAND.replace('"ask", "colour"', '"ask", "position": [10, -21], "colour"'),
    );
  });

  it('is as it was once a step is moved and the layout tidied, or connected and disconnected', () => {
    const link = { from: 'read', to: 'edit' };
    const changed = after(BY_HAND, { op: 'move', to: [['edit', [1, 2]]] }, { op: 'connect', ...link });
    expect(changed).toContain('"dependsOn": ["notes", "read"], "position": [1, 2] }');
    expect(after(changed, { op: 'tidy', inside: '' }, { op: 'disconnect', ...link })).toBe(BY_HAND);
  });

  it('gains a step in the style of its neighbours', () => {
    expect(after(BY_HAND, { op: 'add', inside: '', kind: 'output', after: 'notes' })).toBe(
      BY_HAND.replace(
        '// terse\n',
        '// terse\n        { "id": "result", "kind": "output", "title": "Result", "dependsOn": ["notes"] },\n',
      ),
    );
  });

  it.each(
    ['{"nodes": [', '{"nodes": {}}', '[]', '{"a": 1} x', '['.repeat(100_000)].map((text, at) => [at, text]),
  )('is never rewritten if it is no workflow (%i)', (_, text) => {
    expect(readSteps(text)).toHaveProperty('fault');
    expect(() => after(text, { op: 'add', inside: '', kind: 'agent' })).toThrow('it was left alone');
  });

  it('may be empty, and stays so until a step is added', () => {
    expect(after('', { op: 'tidy', inside: '' })).toBe('');
    expect(JSON.parse(after('', { op: 'add', inside: '', kind: 'output' })).nodes).toHaveLength(1);
  });

  it.each(shippedTexts())('$name is as it was once a step is copied and the copy deleted', ({ text }) => {
    for (const { path } of readSteps(text).root.inside) {
      const copied = applyChanges(text, [{ op: 'duplicate', steps: [path] }]);
      expect(copied.text.length).toBeGreaterThan(text.length);
      expect(after(copied.text, { op: 'remove', steps: copied.select })).toBe(text);
    }
  });
});

describe('references', () => {
  it('follow a new short name, and nothing else does', () => {
    expect(after(BY_HAND, rename('read', 'skim'))).toBe(
      BY_HAND.replaceAll('"read"', '"skim"').replace(/\{\{ ?read ?\}\}/g, '{{skim}}'),
    );
  });

  it('follow it into the steps inside, unless a nearer step has the name', () => {
    const inner = (id) => ({ id, kind: 'output', text: '{{a.mood}}' });
    const nodes = [
      { id: 'a', kind: 'extract', fields: { mood: '' } },
      { id: 'each', kind: 'forEachChapter', to: '{{a}}', nodes: [inner('x')] },
      { id: 'tree', kind: 'sequence', goal: '{{a}}', steps: [{ id: 'a' }, inner('y')] },
      { id: 'team', kind: 'team', members: ['ask', { agent: 'ask', prompt: '{{a}}' }] },
      { id: 'saved', kind: 'template', template: 'Notes' },
    ];
    const changes = [
      rename('a', 'b', [['notes', ['a']]]),
      { op: 'renameKey', at: 'b', key: 'fields', from: 'mood', to: 'tone' },
    ];
    expect(nodesAfter(nodes, ...changes)).toMatchObject([
      { id: 'b', fields: { tone: '' } },
      { to: '{{b}}', nodes: [{ text: '{{b.tone}}' }] },
      { goal: '{{b}}', steps: [{ id: 'a' }, { text: '{{a.mood}}' }] },
      { members: ['ask', { prompt: '{{b}}' }] },
      { values: { a: '{{b}}' } },
    ]);
  });

  it.each(['notes', 'two words', 'input', ''])('are not put at risk by the short name %j', (id) => {
    expect(() => after(BY_HAND, rename('read', id))).toThrow(/already means|cannot be a short name/);
  });

  it('follow a title as it is typed, without capturing the names that it passes through', () => {
    let text = fileOf(
      { id: 'facts', title: 'Facts' },
      { id: 'b', prompt: '{{facts}} {{chapter}} {{ch}}', dependsOn: ['facts'] },
    );
    let [at, was] = ['facts', 'Facts'];
    for (let length = 0; length <= 'Chapter notes'.length; length++) {
      const title = 'Chapter notes'.slice(0, length);
      const result = applyChanges(text, [{ op: 'retitle', at, was, title, templates: [] }]);
      [text, at, was] = [result.text, result.select[0], title];
    }
    expect(JSON.parse(text).nodes).toEqual([
      { id: 'chapter-notes', title: 'Chapter notes' },
      { id: 'b', prompt: '{{chapter-notes}} {{chapter}} {{ch}}', dependsOn: ['chapter-notes'] },
    ]);
  });

  it('keep a short name that the writer chose when the title changes', () => {
    const change = { op: 'retitle', at: 'read', was: '', title: 'First look', templates: [] };
    expect(after(BY_HAND, change)).toBe(
      BY_HAND.replace('"read", "agent"', '"read", "title": "First look", "agent"'),
    );
  });

  it('to a deleted step go, and the chain closes over it', () => {
    const { text, note } = applyChanges(BY_HAND, [{ op: 'remove', steps: ['notes'] }]);
    expect(text).toContain(
      '// terse\n        { "id": "edit", "agent": "editor", "prompt": "Use {{read}} and ", "dependsOn": ["read"] }',
    );
    expect(note).toBe('The deleted step’s result was taken out of “edit”.');
    expect(after(BY_HAND, { op: 'remove', steps: ['read', 'notes'] })).not.toContain('dependsOn');
  });

  it('between copies stay between the copies', () => {
    const { root } = readSteps(after(BY_HAND, { op: 'duplicate', steps: ['edit', 'notes'] }));
    expect(root.inside.slice(3).map(({ value }) => value)).toMatchObject([
      { id: 'notes-copy', prompt: 'List {{ read }}.', dependsOn: ['read'] },
      { id: 'edit-copy', prompt: 'Use {{read}} and {{notes-copy}}', dependsOn: ['notes-copy'] },
    ]);
  });
});

describe('a change', () => {
  it('that would make a circle is refused with the way round', () => {
    expect(() => after(BY_HAND, { op: 'connect', from: 'edit', to: 'read' })).toThrow(
      'That would make a circle. “edit” already comes after “read”, by way of “notes”, so each would wait for the other.',
    );
  });

  it('never overwrites what was changed meanwhile', () => {
    const set = { op: 'set', at: 'edit', key: ['agent'], was: 'ask', value: 'cowriter' };
    expect(() => after(BY_HAND, set)).toThrow('changed elsewhere');
    expect(() => after(BY_HAND, { ...set, at: 'gone' })).toThrow('renamed or removed');
    const typed = { op: 'type', at: 'read', key: ['prompt'], was: 'Read.', text: 'Read. Be brief.' };
    expect(after(BY_HAND, typed)).toBe(BY_HAND.replace('{{input}}.', '{{input}}. Be brief.'));
  });

  it('makes and removes the object that a setting lies in', () => {
    const set = { op: 'set', at: 'edit', key: ['until', 'maxWords'] };
    const changed = after(BY_HAND, { ...set, value: 90 });
    expect(changed).toContain('{{notes}}", "until": { "maxWords": 90 }, "dependsOn"');
    expect(after(changed, { ...set, was: 90 })).toBe(BY_HAND);
  });

  it('spells a member out only when it has more than an agent', () => {
    const changes = [
      { op: 'set', at: 'room/#0', key: ['agent'], was: 'ask', value: 'editor' },
      { op: 'type', at: 'room/#1', key: ['role'], was: '', text: 'Pace' },
      { op: 'add', inside: 'room', kind: 'agent', agent: 'editor' },
      { op: 'reorder', at: 'room/#2', by: -1 },
    ];
    expect(
      nodesAfter([{ id: 'room', kind: 'team', members: ['ask', 'pacing'] }], ...changes)[0].members,
    ).toEqual(['editor', { name: 'editor 2', agent: 'editor' }, { agent: 'pacing', role: 'Pace' }]);
  });

  it('reaches the right one of two steps that share an id', () => {
    const nodes = [{ id: 'a' }, { id: 'a' }, { id: 'b', dependsOn: ['a'] }];
    expect(nodesAfter(nodes, rename('#1', 'c'))).toEqual([{ id: 'a' }, { id: 'c' }, nodes[2]]);
    expect(nodesAfter(nodes, { op: 'remove', steps: ['#1'] })).toEqual([nodes[0], nodes[2]]);
  });
});
