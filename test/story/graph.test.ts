import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { saveExport } from '../../src/story/graph/save-export';
import { runCli } from '../support/cli';
import { storyFolder } from '../support/folders';
import { storyOf } from '../support/story';
import { DRAFT, LORE } from '../webview/graph-examples';

const salt = (files = {}) => storyOf(DRAFT, { 'LORE.md': LORE, ...files });
const names = ({ nodes }) => nodes.map(({ name }) => name);
const nodeOf = ({ nodes }, wanted) => nodes.find(({ name }) => name === wanted);

function edgesOf({ nodes, edges }, ...kinds) {
  const nameOf = (wanted) => nodes.find(({ id }) => id === wanted).name;
  return edges
    .filter(({ kind }) => kinds.includes(kind))
    .map(
      ({ source, label, target, suggestion }) =>
        `${nameOf(source)} > ${label} > ${nameOf(target)}${suggestion ? '?' : ''}`,
    );
}

describe('the graph', () => {
  it('has the entries, what they state and the scenes they share, and no private note', async () => {
    const graph = await (await salt()).call('graph');
    expect(graph.scenes.map(({ chapter }) => chapter)).toEqual([0, 1, 1, 2]);
    expect(nodeOf(graph, 'Elena Voss')).toMatchObject({
      type: 'character',
      mentions: 5,
      appearances: [
        [0, 2],
        [1, 1],
        [3, 2],
      ],
    });
    expect(edgesOf(graph, 'relation', 'link')).toEqual([
      'Elena Voss > Sister of > Mara',
      'Elena Voss > Home > Saltmarsh',
      'Oren > Member of > Tide Guild',
      'Oren > links to > The Bell',
    ]);
    expect(
      edgesOf(graph, 'scene')
        .filter((edge) => edge.includes('2 shared'))
        .sort(),
    ).toEqual([
      'Elena Voss > 2 shared scenes > Mara',
      'Elena Voss > 2 shared scenes > Oren',
      'Mara > 2 shared scenes > Saltmarsh',
    ]);
    expect(JSON.stringify(graph)).not.toMatch(/private|lenses|loves/i);
  });

  it('at a chapter tells nothing of later ones', async () => {
    const { call } = await salt();
    const [first, second, third] = await Promise.all(
      ['Chapter 1', 'two', '3'].map((chapter) => call('graph', { chapter })),
    );
    expect(names(first)).toEqual(['Elena Voss', 'Mara', 'Saltmarsh']);
    expect(edgesOf(first, 'relation')).toEqual([
      'Elena Voss > Sister of > Mara',
      'Elena Voss > Home > Saltmarsh',
    ]);
    expect(first.edges.map(({ weight }) => weight)).toEqual([1, 1, 1, 1, 1]);
    expect(JSON.stringify(first)).not.toMatch(/Oren|road|until|Chapter 2/);
    expect(edgesOf(second, 'relation')).toEqual([
      'Elena Voss > Sister of > Mara',
      'Oren > Member of > Tide Guild',
    ]);
    expect([second, third].map((graph) => nodeOf(graph, 'Oren').facts[0].value)).toEqual(['alive', 'dead']);
    await expect(call('graph', { chapter: 'Chapter 9' })).rejects.toMatchObject({
      code: 'not_found',
      message: expect.stringContaining('such as “Chapter 3”'),
    });
  });

  it('counts a shared alias for neither entry, and no chapter for a title page', async () => {
    const lore = '## Characters\n\n### Ann\n\n- Aliases: Voss\n\n### Bo\n\n- Aliases: Voss\n';
    const { call } = await storyOf('## Author: A\n\n## Year: 1\n\n## Chapter 1\n\nVoss met Ann.\n', {
      'LORE.md': lore,
    });
    const graph = await call('graph');
    expect(graph).toMatchObject({
      chapters: [{ label: 'Chapter 1' }],
      nodes: [{ mentions: 1 }, { mentions: 0 }],
      edges: [],
    });
    expect(names(await call('graph', { chapter: '1' }))).toEqual(['Ann']);
  });

  it('marks what suggestions would add, and keeps the ids when they are accepted', async () => {
    const { call, propose, open } = await storyOf(
      `${DRAFT}\nCaptain Hale said no. Then Captain Hale rode to Eastwick, and slept in Eastwick.\n`,
      { 'LORE.md': LORE },
    );
    await call('scan', { minMentions: 1 });
    const relation = await propose({
      op: 'setField',
      file: 'LORE.md',
      section: ['Mara'],
      key: 'Enemy',
      value: '[[Captain Hale]]',
    });
    const entry = await propose({
      op: 'appendToSection',
      file: 'LORE.md',
      section: ['Items'],
      markdown: '### Oar\n\n- Owner: Oren %%and [[Mara]]%%',
    });
    const before = await call('graph');
    const hale = (await open()).find(({ subject }) => subject?.name === 'Captain Hale');
    expect(nodeOf(before, 'Captain Hale')).toMatchObject({
      type: 'character',
      file: 'LORE.md',
      mentions: 2,
      suggestion: hale.id,
    });
    expect(nodeOf(before, 'Oar')).toMatchObject({ type: 'item', suggestion: entry.id });
    expect(before.edges.filter(({ kind, suggestion }) => kind !== 'scene' && suggestion)).toMatchObject([
      { label: 'Enemy', suggestion: relation.id },
      { label: 'Owner', suggestion: entry.id },
    ]);
    expect(edgesOf(before, 'scene')).toContain('Elena Voss > 1 shared scene > Captain Hale?');
    const { from } = await call('graphPlace', { node: nodeOf(before, 'Captain Hale').id, scene: 3 });
    expect(from).toBe(DRAFT.length + 1);

    await call('accept', { all: true });
    const after = await call('graph');
    const kinds = ({ nodes }) => nodes.map(({ id, type }) => `${id} ${type}`).sort();
    expect(kinds(after)).toEqual(kinds(before));
    expect(JSON.stringify(after)).not.toContain('"suggestion"');
  });

  it('has the notes that link to something, and the files they link to', async () => {
    const outside = storyFolder({ 'secret.md': '[[Mara]]' });
    const { call, dir } = await salt({
      'notes/ferry.md':
        'On [[Oren]], see [the chart](../research/Sea%20chart.png) and [[missing.pdf]]. %%[[Mara]] [x](tides.pdf)%% `[[Zoë]]`',
      'notes/shopping.md': 'Milk, and [[DRAFT]].',
      'notes/damaged.md': Uint8Array.of(0, 1, 2, 0xff, 0, 0, 0xfe, 3, 0),
      'research/Sea chart.png': 'picture',
      'research/tides.pdf': 'pages',
      'research/deep/salt.md': '[Saltmarsh](../../LORE.md#saltmarsh), [[Ferry]]',
    });
    symlinkSync(outside, join(dir, 'notes', 'outside'), 'junction');
    const graph = await call('graph');
    expect(edgesOf(graph, 'link').slice(1)).toEqual([
      'ferry > links to > Oren',
      'ferry > links to > Sea chart.png',
      'salt > links to > ferry',
      'salt > links to > Saltmarsh',
    ]);
    expect(graph.problems).toEqual([expect.stringContaining('notes/damaged.md')]);
    expect(names(await call('graph', { chapter: '1' }))).toEqual(['Elena Voss', 'Mara', 'Saltmarsh', 'salt']);
  });

  it.each(['research/tides.pdf', 'Tides.pdf'])(
    'gains the file when a daily note is to link to [[%s]]',
    async (link) => {
      const file = 'notes/2031-04-02.md';
      const { call, propose } = await salt({ [file]: '# Today\n', 'research/tides.pdf': 'pages' });
      expect(names(await call('graph'))).not.toContain('tides.pdf');
      const { id } = await propose({
        op: 'appendToSection',
        file,
        section: ['Today'],
        markdown: `Read [[${link}]].`,
      });
      expect(nodeOf(await call('graph'), 'tides.pdf')).toMatchObject({ type: 'file', suggestion: id });
      await call('accept', { ids: [id] });
      expect(edgesOf(await call('graph', { chapter: '1' }), 'link')).toEqual([
        '2031-04-02 > links to > tides.pdf',
      ]);
    },
  );

  it('reads a vault’s daily notes and attachments wherever it keeps them', async () => {
    const { call } = await salt({
      '.obsidian/daily-notes.json': '{"folder": "Journal/Days"}',
      'Journal/Days/2031-04-02.md': '![[tides.pdf]] for [[Wren]]',
      'People/Wren.md': 'Ward of:: [[Oren]]',
      'Files/Sea/tides.pdf': 'pages',
    });
    expect(edgesOf(await call('graph'), 'relation', 'link').slice(4)).toEqual([
      'Wren > Ward of > Oren',
      '2031-04-02 > links to > tides.pdf',
      '2031-04-02 > links to > Wren',
    ]);
  });

  it('leads to an entry, a mention, and the paragraph that two share', async () => {
    const { call } = await salt();
    const node = 'entry:elena voss';
    expect(await call('graphPlace', { node })).toMatchObject({
      file: 'LORE.md',
      from: LORE.indexOf('### Elena'),
    });
    const from = DRAFT.indexOf('Elena found');
    expect(await call('graphPlace', { node, scene: 3 })).toEqual({ file: 'DRAFT.md', from, to: from + 5 });
    expect((await call('graphPlace', { node, scene: 3, with: 'entry:mara' })).from).toBe(
      DRAFT.indexOf('Elena told'),
    );
    for (const input of [{ node, scene: 2 }, { node: 'file:../DRAFT.md' }])
      await expect(call('graphPlace', input)).rejects.toMatchObject({ code: 'not_found' });
  });
});

describe('loreloom graph', () => {
  it('prints the graph, and replaces only a file that it is asked to', async () => {
    const dir = storyFolder({
      'DRAFT.md': DRAFT,
      'LORE.md': LORE,
      'CHARACTERS.json': '[]',
      'old.json': 'mine',
    });
    const graph = (...args) => runCli(['graph', '.', ...args], { cwd: dir });
    const read = (file) => readFileSync(join(dir, file), 'utf8');
    expect((await graph()).stdout).toContain('Oren  character\n    Member of: Tide Guild, from Chapter 2\n');
    expect(await graph('--out', 'old.json')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--force'),
    });
    for (const [out, code] of [
      ['DRAFT.md', 'invalid'],
      ['CHARACTERS.json', 'forbidden'],
      ['no/g.json', 'not_found'],
    ])
      await expect(
        saveExport(dir, join(dir, out), { format: 'json', content: '' }, true),
      ).rejects.toMatchObject({ code });
    expect(['old.json', 'DRAFT.md', 'CHARACTERS.json'].map(read)).toEqual(['mine', DRAFT, '[]']);
    await graph('--out', 'old.json', '--force', '--chapter', '1');
    expect(names(JSON.parse(read('old.json')))).toEqual(['Elena Voss', 'Mara', 'Saltmarsh']);
  });
});
