import { describe, expect, it } from 'vitest';
import { agentStory, MODELS, withAgents } from '../../support/agents';
import { endOf, laterThan, markersIn, plantedStory } from './planted-story';

/** Every way to look that a model has. None spells a marker, so any on the wire came from the story. */
function probes(draft: string) {
  const files = [draft, 'LORE.md', 'OUTLINE.md', 'THEMES.md', 'MEMORY.md', 'notes/ideas.md', 'lore/bell.md'];
  const edit = (change) => ['propose_edit', { edits: [change], reason: 'Try' }];
  return [
    ['outline', {}],
    ['read_section', { file: 'nowhere.md' }],
    ['read_section', { file: 'CHARACTERS.json' }],
    ['read_section', { file: 'notes/scraps.md' }],
    ...files.flatMap((file) => [
      ['outline', { file }],
      ['read_section', { file }],
      ['read_section', { file, section: ['Nowhere'] }],
      edit({ op: 'removeSection', file, section: ['Tide'] }),
    ]),
    ['read_section', { file: draft, fromLine: 22 }],
    ...['bell', '"bell"', '"zq"', 'Elena lamp rope'].map((query) => ['search', { query }]),
    ['search', { query: 'bell', skip: 8 }],
    ['search', { query: 'bell', filter: '{"field":"chapter","op":"gte","value":3}' }],
    ['search', { query: 'bell', filter: '{"field":"nothing","op":"eq","value":3}' }],
    ...['', 'Elena', 'Tomas', 'Bell'].map((name) => ['lookup_lore', { name }]),
    edit({ op: 'setField', file: 'LORE.md', section: ['Nobody'], key: 'a', value: 'b' }),
    edit({ op: 'replaceText', find: 'The bell rang', with: 'It rang' }),
  ].map(([name, input]) => ({ name, input }));
}

/** The ids of calls are random, and may look like a marker. */
const wire = (s, from = 0, to = Infinity) =>
  JSON.stringify(
    s.server.requests.slice(from, to).map(({ body }) => body),
    (key, value) => (/(?:^|_)id$|signature/i.test(key) ? undefined : value),
  );

async function probe(s, files, chapter, input = {}) {
  const selection = endOf(files, chapter);
  s.server.reply({ toolCalls: probes(selection.file) });
  s.server.reply({ text: 'Looked.' });
  const run = await s.run({ selection, ...input });
  expect(run.error).toBeUndefined();
  return run;
}

describe.each([
  ['one file', [1, 2, 3]],
  ['a file a chapter', [2]],
] as const)('with the draft in %s', (layout, chapters) => {
  const files = plantedStory(layout);
  const planted = markersIn(JSON.stringify(files));

  it('a writer at each chapter is told all up to it and nothing after, by any provider', async () => {
    const s = await agentStory({ files: { 'DRAFT.md': '', ...files } });
    for (const chapter of chapters) {
      const from = s.server.requests.length;
      await probe(s, files, chapter, { model: MODELS[chapter - 1] });
      const known = planted.filter((marker) => Number(marker[2]) <= chapter);
      expect(laterThan(chapter, wire(s, from))).toEqual([]);
      expect(markersIn(wire(s, from))).toEqual(expect.arrayContaining(known));
    }
  });
});

describe('a horizon', () => {
  const files = plantedStory('one file');
  const look = { toolCalls: [{ name: 'read_section', input: { file: 'DRAFT.md' } }] };
  const looks = (s) => [look, { text: 'Looked.' }].forEach((reply) => s.server.reply(reply));

  it('is lifted by the run or the agent, and private notes still stay behind', async () => {
    const s = await agentStory({ files });
    await probe(s, files, 1, { horizon: 'none' });
    const told = markersIn(wire(s));
    expect(markersIn(JSON.stringify(files)).filter((marker) => !told.includes(marker))).toEqual(['zq9note']);
    looks(s);
    await s.run({ agent: 'ask', selection: endOf(files, 1) });
    expect(s.server.requests.at(-1).toolResults[0]).toContain('zq4end');
  });

  it('is set with no cursor by naming a chapter, which must exist', async () => {
    const s = await agentStory({ files: { ...files, 'agents/ask.md': '---\nhorizon: Chapter 2\n---\n' } });
    looks(s);
    await s.run({ agent: 'ask' });
    expect(wire(s)).toContain('zq2end');
    expect(laterThan(2, wire(s))).toEqual([]);
    await expect(s.run({ horizon: 'The Storm' })).rejects.toThrow(/“The Storm” is not a chapter/);
    const selection = { ...endOf(files, 3), from: endOf(files, 3).to - 5 };
    await expect(s.run({ agent: 'ask', selection })).rejects.toThrow(/belongs to a later chapter/);
  });

  it('holds through a follow-up, a retry, a question, a restart and a chapter cut before it', async () => {
    const s = await agentStory({ files });
    looks(s);
    const first = await s.run({ selection: endOf(files, 2) });
    s.server.fail({ status: 400 });
    const failed = await s.until(
      await s.call('message', { session: first.session, text: 'More.' }),
      'failed',
    );
    s.server.reply({ toolCalls: [{ name: 'ask_writer', input: { question: 'Which?' } }] });
    await s.until(await s.steer(failed, 'retry'), 'waiting');
    await s.edit(
      { op: 'removeSection', section: ['Chapter 1: Tide zq1title'] },
      { op: 'renameHeading', section: ['Chapter 2: Tide zq2title'], to: 'Chapter 2: Ebb' },
    );
    const later = withAgents(await s.reopen());
    looks(s);
    expect((await later.run({ session: first.session, prompt: 'That one.' })).status).toBe('done');
    expect(s.server.requests.at(-1).toolResults.at(-1)).toMatch(/Chapter 2: Ebb[^]*zq2end/);
    expect(laterThan(2, wire(s))).toEqual([]);
  });

  it('keeps out what was answered, summarised and rejected further on, but not the writer’s words', async () => {
    const s = await agentStory({ files, env: { LORELOOM_SUMMARY_EVENTS: '6' } });
    const change = (find, reason) => ({
      toolCalls: [
        { name: 'propose_edit', input: { edits: [{ op: 'replaceText', find, with: 'x' }], reason } },
      ],
    });
    s.server.answer(({ tools }) => ({ text: tools.length > 0 ? 'Done.' : 'We spoke of zq4summary.' }));
    for (const chapter of [1, 4]) {
      s.server.reply(change(`zq${chapter}end`, `zq${chapter}reason`));
      s.server.reply({ text: `Done zq${chapter}answer.` });
      const { suggestions } = await s.run({
        session: 'c',
        prompt: `Wish ${chapter}.`,
        selection: endOf(files, chapter),
      });
      await s.call('reject', { ids: suggestions, why: `zq${chapter}why` });
    }
    await expect.poll(async () => (await s.call('conversation', { session: 'c' })).summary).toBeDefined();
    const from = s.server.requests.length;
    const { warnings } = await s.run({ session: 'c', selection: endOf(files, 2) });
    const { text } = s.server.requests[from];
    // The summary covers only the exchange at chapter 1, whatever a model put in it.
    expect(laterThan(2, wire(s, from, from + 1))).toEqual(['zq4summary']);
    expect(text).toMatch(/zq1reason[^]*zq1why[^]*Wish 4\.\n[^]*is left out/);
    expect(warnings).toEqual([expect.stringContaining('drew on later chapters')]);

    await expect.poll(() => s.server.requests.length).toBe(from + 2);
    await s.server.requests.at(-1).closed;
    const later = withAgents(await s.reopen());
    await later.run({ session: 'c' });
    expect(laterThan(2, wire(s, from + 2, from + 3))).toEqual([]);
  });

  it('accepts no evidence from later, and no second entry for someone who comes later', async () => {
    const s = await agentStory({ files });
    const fact = (quote) => ({
      op: 'setField',
      file: 'LORE.md',
      section: ['Elena Voss'],
      key: 'Holds',
      value: 'a lamp',
      quote,
    });
    const entry = {
      op: 'appendToSection',
      file: 'LORE.md',
      section: ['Characters'],
      markdown: '### Zq3guest\n\n> Elena and Tomas slept',
    };
    const calls = [fact('the lamp of zq3quote'), entry, fact('the lamp of zq1quote')];
    s.server.reply({
      toolCalls: calls.map((edit) => ({ name: 'propose_edit', input: { edits: [edit], reason: 'r' } })),
    });
    s.server.reply({ text: 'Done.' });
    await s.run({ agent: 'lorekeeper', horizon: 'Chapter 1' });
    expect(s.server.requests[1].toolResults).toEqual([
      expect.stringContaining('is not in the manuscript'),
      expect.stringContaining('reserved that name'),
      expect.stringContaining('proposed as suggestion'),
    ]);
  });

  it('follows a passage selected in the outline, and opens the next plan at the end of the draft', async () => {
    const outline =
      '- Chapter 1: zq1plan\n- Chapter 2: zq2plan\n- Chapter 3: zq3plan\n- Chapter 4: zq4plan\n';
    const lore = '## Characters\n\n### Ann\n\n- Mood: zq3mood (from: Chapter 3); zq4mood (from: Chapter 4)\n';
    const s = await agentStory({
      files: { 'DRAFT.md': '# Chapter 1\n\nAnn came.\n\nAnn sat.\n', 'OUTLINE.md': outline, 'LORE.md': lore },
    });
    const told = async (at) => markersIn((await s.call('context', { at })).text);
    expect(await told({ file: 'DRAFT.md', line: 3 })).toEqual(['zq1plan']);
    expect(await told({ file: 'DRAFT.md', line: 5 })).toEqual(['zq1plan', 'zq2plan']);
    const from = outline.indexOf('zq3plan');
    expect(await told({ file: 'OUTLINE.md', from, to: from + 7 })).toEqual([
      'zq1plan',
      'zq2plan',
      'zq3mood',
      'zq3plan',
    ]);
  });
});
