import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dayOf } from '../../src/knowledge/daily/day';
import { digestOf } from '../../src/knowledge/daily/digest';
import { noteEntry } from '../../src/knowledge/daily/note-entry';
import { linksInText } from '../../src/lore/links';
import { descendants, parseMarkdown } from '../../src/markdown/parse';
import { privateRanges } from '../../src/markdown/private-notes';
import { todaysNote } from '../../src/story/knowledge/daily-note';
import { storyFolder } from '../support/folders';
import { modelServer } from '../support/model-server';
import { storyOf } from '../support/story';
import { pdfOf, tidesPdf } from './documents';

const DRAFT = '# One\n\nRain fell.\n';
const NOTE = `notes/${dayOf(new Date())}.md`;
const ENTRY = `## Tides of the Estuary

From [[research/tides.pdf]], in its own words:

> The estuary has two tides a day, and the spring tides flood the salt marsh. At low tide a causeway crosses the estuary to the salt marsh. Pilots read the tides from marks on the causeway.

- [ ] Ask the harbourmaster about the bore
- [ ] Walk the causeway at low water
- [ ] Remember to return the tide tables by Friday.
`;

async function add(s, name = 'tides.pdf', bytes?) {
  const path = join(storyFolder({ [name]: bytes ?? (await tidesPdf()) }), name);
  return (await s.call('addSource', { path })).suggestions;
}

describe('a new PDF', () => {
  it('is summarised for today’s note, which is made only on accept', async () => {
    const s = await storyOf(DRAFT, {}, { env: {} });
    const reason = 'Summary and to-dos of research/tides.pdf, extracted with no model.';
    expect(await add(s)).toMatchObject([{ file: NOTE, author: 'Librarian', reason }]);
    expect(existsSync(join(s.dir, 'notes'))).toBe(false);
    await s.call('accept', { all: true });
    expect(s.disk(NOTE)).toBe(ENTRY);
  });

  it('gives the graph a node, and a link from the note once accepted', async () => {
    const s = await storyOf(DRAFT);
    expect((await s.call('graph')).nodes).toEqual([]);
    await add(s);
    await s.call('accept', { all: true });
    const { nodes, edges } = await s.call('graph');
    expect(nodes.map(({ file }) => file).sort()).toEqual([NOTE, 'research/tides.pdf']);
    expect(edges).toHaveLength(1);
  });

  it('goes after what the note has, and leaves its bytes', async () => {
    const s = await storyOf(DRAFT, { [NOTE]: '* Wrote  800 words\r\n' });
    await add(s);
    await s.call('accept', { all: true });
    expect(s.disk(NOTE)).toBe(`* Wrote  800 words\n\n${ENTRY}`.replaceAll('\n', '\r\n'));
  });

  it('stands apart from what was written, or accepted, since it was proposed', async () => {
    const s = await storyOf(DRAFT);
    await add(s);
    await add(s, 'bells.pdf', await pdfOf(['The bells were cast in the winter of the flood.']));
    mkdirSync(join(s.dir, 'notes'));
    s.write('Wrote all morning.', NOTE);
    await s.call('accept', { all: true });
    const bells =
      '## bells\n\nFrom [[research/bells.pdf]], in its own words:\n\n> The bells were cast in the winter of the flood.\n';
    expect(
      [`${ENTRY}\n${bells}`, `${bells}\n${ENTRY}`].map((both) => `Wrote all morning.\n\n${both}`),
    ).toContain(`${s.disk(NOTE)}\n`);
  });

  it('is noticed when dropped in, once, and not if it was there at first', async () => {
    const old = await pdfOf(['The bells were cast in winter.']);
    let s = await storyOf(DRAFT, { 'research/old.pdf': old }, { watch: true });
    s.write(await tidesPdf(), 'research/tides.pdf');
    await expect
      .poll(s.open, { timeout: 10_000 })
      .toMatchObject([{ reason: expect.stringContaining('tides.pdf') }]);
    await s.call('reject', { all: true });
    s = await s.reopen({ watch: false });
    renameSync(join(s.dir, 'research/old.pdf'), join(s.dir, 'research/older.pdf'));
    s.write(s.bytes('research/tides.pdf'), 'research/copy.pdf');
    await s.call('reloadSources');
    await s.call('addSource', { path: 'research/tides.pdf' });
    expect(await s.open()).toEqual([]);
    s.write(await pdfOf(['The ferry ran until the bridge was built.']), 'research/ferry.pdf');
    expect((await s.call('reloadSources')).suggestions).toHaveLength(1);
  });

  it('is sent to a model only if the writer allows it, without private notes, and at a counted cost', async () => {
    const server = await modelServer();
    const env = { ...server.env, LORELOOM_MODEL: 'openai:gpt-4o' };
    let s = await storyOf(DRAFT, {}, { env });
    await add(s);
    expect(server.requests).toEqual([]);
    await s.call('reject', { all: true });

    s = await s.reopen({ env: { ...env, LORELOOM_SUMMARISE_WITH_MODEL: '1' } });
    server.reply({ text: '**Summary:** How bells\nwere cast.\n\nTo-dos:\n- [ ] Visit the foundry' });
    await add(s, 'bells.pdf', await pdfOf(['The bells were cast in winter. %%the heir%%']));
    await s.call('accept', { all: true });
    expect(s.disk(NOTE)).toBe(
      '## bells\n\nFrom [[research/bells.pdf]], summarised by openai:gpt-4o:\n\nHow bells were cast.\n\n- [ ] Visit the foundry\n',
    );
    expect(server.requests[0].text).toMatch('cast in winter');
    expect(server.requests[0].text).not.toMatch('heir%');
    expect((await s.call('runs')).totals.byAgent).toMatchObject([{ name: 'summaries' }]);

    server.fail({ status: 401 });
    const [fallback] = await add(s, 'ferry.pdf', await pdfOf(['The ferry ran until the bridge was built.']));
    expect(fallback.reason).toMatch(/extracted with no model\. .*did not accept the API key/);
  });
});

describe('the entry in the note', () => {
  it('takes what asks to be done, and not what is done or merely told', () => {
    const text =
      'He must go. We should see that Mr. Vane had\ntasks\nto do.\n\n• Salt\n• Reeds\n\n☐ Order maps\n☑ Buy ink\nTODO: date the flood\n\n' +
      'We need to send the proofs by 3 March. Please note the date.\n\nAction items:\n1. Call the archive\n\nAfterword\n\n• Thanks';
    expect(digestOf(text).todos).toEqual([
      'Order maps',
      'date the flood',
      'We need to send the proofs by 3 March.',
      'Call the archive',
    ]);
  });

  it('shows a stranger’s words as text', () => {
    const words = '# ![x](y.png) [[Elena]] <img src=x> `$= run()` %%a <!-- *b* &amp; #tag';
    const entry = noteEntry('research/a.pdf', words, { summary: words, todos: [words] });
    const nodes = descendants(parseMarkdown(entry));
    expect(nodes.filter(({ value }) => value === words)).toHaveLength(3);
    expect(privateRanges(entry)).toEqual([]);
    expect(linksInText(entry).map(({ target }) => target)).toEqual(['research/a.pdf']);
  });

  it.each([
    [undefined, 'notes/2024-03-01.md'],
    ['{"folder": "Journal/", "format": "YYYY/MMMM/[Day] Do, ddd"}', 'Journal/2024/March/Day 1st, Fri.md'],
    ['{"format": "gggg-ww"}', 'notes/2024-03-01.md'],
    ['{"folder": "../away", "format": "[../DRAFT]"}', 'notes/2024-03-01.md'],
    ['{"folder": "Agents"}', 'notes/2024-03-01.md'],
    ['{"folder": "chapters"}', 'notes/2024-03-01.md'],
    ['{"folder": ', 'notes/2024-03-01.md'],
  ])('with Obsidian’s settings %s is in %s', (settings, file) => {
    const dir = storyFolder({
      'DRAFT.md': DRAFT,
      ...(settings && { '.obsidian/daily-notes.json': settings }),
    });
    expect(todaysNote(dir, new Date(2024, 2, 1, 23, 59))).toBe(file);
  });
});
