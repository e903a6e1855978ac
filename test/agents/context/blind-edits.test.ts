import { describe, expect, it } from 'vitest';
import { agentStory } from '../../support/agents';

const DRAFT = '# Chapter 1\n\nElena ran. Rain fell.\n\n# Chapter 2\n\nRain fell. Mara came.\n';
const ELENA = `### Elena

- Eyes: green
- Status: well; dead (from: Chapter 2)
- Fate: drowned (from: Chapter 2)

Kind. Lost in chapter 2. Likes tea.

> Mara came. — Chapter 2`;
const LORE = `## Characters\n\n### Old Tom\n\nA fisher.\n\n### Mara\n\nLate.\n\n${ELENA}\n`;

describe('an edit made under a horizon', () => {
  const draft = (edit) => ({ file: 'DRAFT.md', ...edit });
  const elena = (edit) => ({ file: 'LORE.md', section: ['Elena'], ...edit });
  const cases = [
    [draft({ op: 'replaceText', find: 'Rain fell.', with: 'Snow fell.' }), 'ran. Rain', 'ran. Snow'],
    [
      draft({ op: 'appendToSection', section: [], markdown: 'She hid.' }),
      'fell.\n\n#',
      'fell.\n\nShe hid.\n\n#',
    ],
    [
      draft({ op: 'replaceSection', section: [], markdown: '# Chapter 1\n\nElena sat.' }),
      'ran. Rain fell',
      'sat',
    ],
    [draft({ op: 'replaceText', find: 'Mara came', with: 'Nobody came' }), /Error \(not_found\)/],
    [elena({ op: 'setField', key: 'Status', value: 'ill' }), 'well;', 'ill;'],
    [elena({ op: 'setField', key: 'Age', value: '30' }), '\n- Fate', '\n- Age: 30\n- Fate'],
    [elena({ op: 'setField', key: 'Fate', value: 'open' }), '\n- Fate', '\n- Fate: open\n- Fate'],
    [elena({ op: 'appendToSection', markdown: 'Sings.' }), 'tea.\n', 'tea.\n\nSings.\n'],
    [
      elena({ op: 'replaceText', find: 'Kind. Likes tea.', with: 'Cold. Likes gin.' }),
      'Kind. Lost in chapter 2. Likes tea',
      'Cold. Lost in chapter 2. Likes gin',
    ],
    [elena({ op: 'replaceSection', markdown: 'Nobody.' }), /Error \(forbidden\).*must stay/],
    [elena({ op: 'removeSection' }), /Error \(forbidden\)/],
    [elena({ op: 'moveSection', after: ['Old Tom'] }), /Error \(forbidden\)/],
    [elena({ op: 'removeSection', section: ['Characters'] }), /Error \(forbidden\)/],
    [
      elena({ op: 'appendToSection', section: ['Old Tom'], markdown: 'Old.' }),
      'fisher.\n',
      'fisher.\n\nOld.\n',
    ],
  ];

  it('finds only what the agent sees, and leaves the rest where it was', async () => {
    const s = await agentStory({ files: { 'DRAFT.md': DRAFT, 'LORE.md': LORE } });
    s.server.reply({
      toolCalls: cases.map(([edit], at) => ({
        name: 'propose_edit',
        input: { edits: [edit], reason: `${at}` },
      })),
    });
    s.server.reply({ text: 'Done.' });
    await s.run({ selection: { file: 'DRAFT.md', line: 3 } });
    const open = await s.open();
    for (const [at, [edit, before, after]] of cases.entries()) {
      const [result, what] = [s.server.requests[1].toolResults[at], JSON.stringify(edit)];
      expect(result, what).toMatch(after === undefined ? before : /proposed as/);
      if (after === undefined) continue;
      await s.call('accept', { ids: [open.find(({ reason }) => reason === `${at}`).id] });
      expect(s.disk(edit.file), what).toBe((edit.file === 'DRAFT.md' ? DRAFT : LORE).replace(before, after));
      await s.call('undo');
    }
  });
});
