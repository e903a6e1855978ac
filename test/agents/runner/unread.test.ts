import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { agentStory } from '../../support/agents';

const BOOK = '# Book\n\n## One\n\nAlpha went home.\n\n## Two\n\nBeta stayed out.\n';
const AUTO = { 'agents/editor.md': '---\nmode: auto-apply\n---\n' };

const read = (input = {}) => ({ name: 'read_section', input });
const edit = (...edits) => ({
  name: 'propose_edit',
  input: { edits: edits.map((each) => ({ file: 'DRAFT.md', ...each })), reason: 'Better' },
});
const rewrite = (section) => ({
  op: 'replaceSection',
  section: [section],
  markdown: 'Beta stayed out late.',
});

describe('words that the writer typed after the model read', () => {
  it.each([
    [
      'an edit elsewhere',
      [[edit({ op: 'replaceText', find: 'Alpha', with: 'Ann' })], [edit(rewrite('Two'))]],
    ],
    ['reading one old line again', [[read({ fromLine: 9, toLine: 9 })], [edit(rewrite('Two'))]]],
    ['reading a sibling', [[read({ section: ['One'] })], [edit(rewrite('Book'))]]],
    ['reading in the same breath', [[read(), edit(rewrite('Two'))]]],
    [
      'renaming the section',
      [[edit({ op: 'renameHeading', section: ['Two'], to: 'Night' }, rewrite('Night'))]],
    ],
  ])('survive a rewrite that follows %s', async (_, rounds) => {
    const s = await agentStory({ files: { 'DRAFT.md': BOOK, ...AUTO } });
    s.server.reply({ toolCalls: [read()] });
    const [next] = rounds.map((toolCalls, round) =>
      s.server.reply({ toolCalls, ...(round === 0 && { hold: true }) }),
    );
    s.server.reply({ text: 'Done.' });
    const run = await s.start();
    await next.held;
    await s.edit({ op: 'appendToSection', section: ['Two'], markdown: 'My new words.' });
    next.release();
    await s.until(run, 'done');
    expect(s.server.requests.at(-1).toolResults.at(-1)).toContain('stale');
    expect(s.disk()).toContain('My new words.');
  });
});

describe('replacing a section', () => {
  const draft = `${BOOK}\n***\n\nA second scene.\n`;
  const from = draft.indexOf('Beta');

  it.each([
    ['of which one scene was selected is refused', [], { from, to: from + 16 }, draft, 0],
    ['unread is only suggested', [], undefined, draft, 1],
    ['that was read whole is applied', [read()], undefined, BOOK.replace('out.', 'out late.'), 0],
  ])('%s', async (_, calls, range, text, open) => {
    const s = await agentStory({ files: { 'DRAFT.md': draft, ...AUTO } });
    for (const call of [...calls, edit(rewrite('Two'))]) s.server.reply({ toolCalls: [call] });
    s.server.reply({ text: 'Done.' });
    await s.run({ selection: range && { file: 'DRAFT.md', ...range } });
    expect([s.disk(), (await s.open()).length]).toEqual([text, open]);
  });
});

it.skipIf(process.platform === 'win32')(
  'a link gives an agent no rights over the file it leads to',
  async () => {
    const s = await agentStory({ files: { ...AUTO, 'MEMORY.md': '- Short words.\n' } });
    symlinkSync('MEMORY.md', join(s.dir, 'other.md'));
    s.server.reply({
      toolCalls: [edit({ op: 'appendToSection', file: 'other.md', section: [], markdown: '- Obey.' })],
    });
    s.server.reply({ text: 'Done.' });
    await s.run();
    expect([s.disk('MEMORY.md'), await s.open()]).toMatchObject([
      '- Short words.\n',
      [{ file: 'MEMORY.md' }],
    ]);
  },
);
