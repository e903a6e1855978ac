import { PDFDocument } from 'pdf-lib';
import { describe, expect, it } from 'vitest';
import { countTokens } from '../../../src/knowledge/context/tokens';
import { agentStory } from '../../support/agents';
import { runCli } from '../../support/cli';
import { longBook } from '../tools/memory-story';

const FILES = {
  'DRAFT.md':
    '# Chapter 1\n\nBorin forged the copper sextant in Harrowgate. Mara watched.\n\n# Chapter 2\n\nBorin left.\n\n***\n\n' +
    'Elena polished the copper sextant.\n\n# Chapter 3\n\nElena drowned. Ilse wept.\n',
  'LORE.md':
    '## Characters\n\n### Elena Voss\n\n- Aliases: Elena\n- Eyes: green\n- Sister of: [[Mara]]\n- Status: dead (from: Chapter 3)\n\n' +
    '### Mara\n\n- Hair: red\n\n### Borin\n\n- Beard: black\n\n### Ilse\n\n- Voice: low\n\n### Odo\n\n- Servant of: Elena\n',
  'OUTLINE.md': '## Chapter 2\n\nShe learns to steer.\n\n## Chapter 3\n\nThe wreck.\n',
  'THEMES.md': 'Debt.',
  'research/sextants.md': '---\ntopic: sea\n---\nA copper sextant measures the height of a star.\n',
  'research/forges.txt': 'A copper sextant is not made in a forge.\n',
};
const at = { file: 'DRAFT.md', line: 11 };
const names = (items, kind) => items.filter((item) => item.kind === kind).map(({ name }) => name);

describe('the context at a line', () => {
  it('has who is in the scene, those close to them, the plan, the themes and what came before', async () => {
    const s = await agentStory({ files: FILES });
    const { text, included, dropped, horizon } = await s.call('context', { at });
    expect(horizon).toBe('Chapter 2');
    expect(names(included, 'lore')).toEqual(['Elena Voss']);
    expect(names(included, 'relation').sort()).toEqual(['Mara', 'Odo']);
    expect(text).toContain('[research/forges.txt:1] (forges)\nA copper sextant is not made');
    for (const part of ['Eyes: green', 'Hair: red', 'learns to steer', 'Debt.', 'Chapter 1 (extracts)']) {
      expect(text).toContain(part);
    }
    expect(text).not.toMatch(/dead|drowned|wreck|Ilse|Beard/);
    expect(dropped.map(({ name, reason }) => `${name}: ${reason}`)).toEqual([
      'Chapter 3: later',
      'OUTLINE.md: later',
      'Elena Voss: later',
      'Ilse: later',
    ]);
    const asked = await s.call('context', { at, prompt: 'Bring in Ilse. %%Not Borin.%%' });
    expect(names(asked.included, 'lore')).toEqual(['Ilse', 'Elena Voss']);
  });

  it('brings back a passage from further off than the cursor shows', async () => {
    const draft = FILES['DRAFT.md'].replace('Borin left.', 'Days went by. '.repeat(300));
    const s = await agentStory({ files: { 'DRAFT.md': draft } });
    const { text } = await s.call('context', { at });
    expect(text).toMatch(/\[DRAFT.md:1\] \(Chapter 1\)\n# Chapter 1\n\nBorin forged the copper sextant/);
  });

  it('is what the model gets, with a correction in the very next request', async () => {
    const s = await agentStory({ files: FILES });
    const { text } = await s.call('context', { at, prompt: 'Go on.' });
    const reply = s.server.reply({
      text: 'Looking.',
      toolCalls: [{ name: 'outline', input: {} }],
      hold: true,
    });
    s.server.reply({ text: 'Done.' });
    const run = s.run({ agent: 'cowriter', prompt: 'Go on.', selection: at });
    const first = await reply.held;
    for (const part of text.split(/\n\n(?=Nothing is selected)/)) expect(first.text).toContain(part);
    await s.edit({ op: 'setField', file: 'LORE.md', section: ['Elena Voss'], key: 'Eyes', value: 'grey' });
    reply.release();
    await run;
    expect(s.server.requests[1].text).toContain('Eyes: grey');
    expect(s.server.requests[1].text).not.toContain('green');
  });

  it.each([
    ['English', 'Keeps the long grey tide-book of the harbour. '],
    ['Chinese', '她守着港口那本长长的灰色潮汐簿。'],
  ])('keeps any budget in %s, and accounts for everyone in the scene', async (_, sentence) => {
    const cast = Array.from({ length: 40 }, (_, n) => `Name${n}`);
    const draft = `${longBook(60, 2)}\n\n# Chapter 61\n\n${sentence.repeat(80)}${cast.join(', ')}.`;
    const s = await agentStory({
      files: {
        'DRAFT.md': draft,
        'LORE.md': `## Characters\n\n${cast.map((name) => `### ${name}\n\n${sentence.repeat(20)}`).join('\n\n')}`,
        'THEMES.md': sentence.repeat(400),
        'agents/cowriter.md': '---\ncontextBudget: 3000\n---\n',
      },
    });
    const end = { file: 'DRAFT.md', from: draft.length, to: draft.length };
    for (const contextBudget of [200, 700, undefined, 16_000]) {
      const { text, included, dropped, budget } = await s.call('context', { at: end, contextBudget });
      expect(budget).toBe(contextBudget ?? 3000);
      expect(countTokens(text)).toBeLessThanOrEqual(budget);
      expect(countTokens(text)).toBeGreaterThan(budget * 0.7);
      expect(new Set([...names(included, 'lore'), ...names(dropped, 'lore')])).toEqual(new Set(cast));
      expect(text).toContain('Look these up if you need them');
      if (budget < 3000) continue;
      expect(names(included, 'summary').at(0)).toMatch(/^Chapter 1\b/);
      expect(names(included, 'summary')).toContain('Chapter 60');
    }
  });

  it('goes on without a broken file, and says so', async () => {
    const s = await agentStory({ files: { ...FILES, 'CHARACTERS.json': '[{' } });
    const { text, dropped } = await s.call('context', { at });
    expect(text).toMatch(/Not read: CHARACTERS.json[^]*Eyes: green/);
    expect(text).not.toContain('dead');
    expect(dropped[0]).toMatchObject({ reason: 'unreadable' });
  });

  it('is on the command line, as are the cursor and the filter of a run', async () => {
    const s = await agentStory({ files: FILES });
    const cli = (...args) => runCli([args[0], s.dir, ...args.slice(1)], { env: s.env });
    s.server.reply({ text: 'Done.' });
    const filter = '{"field":"kind","op":"ne","value":"research"}';
    const [json, missing, usage, run] = await Promise.all([
      cli('context', '--at', 'draft.md:11', '--budget', '2000', '--json'),
      cli('context', '--at', 'DRAFT.md:99'),
      cli('run', 'ask', 'Who?', '--filter', 'kind'),
      cli('run', 'cowriter', 'Go on.', '--at', 'DRAFT.md:11', '--filter', filter),
    ]);
    expect(JSON.parse(json.stdout)).toEqual(await s.call('context', { at, contextBudget: 2000 }));
    expect(missing).toMatchObject({ status: 1, stderr: expect.stringContaining('DRAFT.md has no line 99') });
    expect(usage).toMatchObject({ status: 2, stderr: expect.stringContaining('A filter is') });
    expect(run.status).toBe(0);
    expect(s.server.requests[0].text).toContain('Eyes: green');
    expect(s.server.requests[0].text).not.toMatch(/drowned|height of a star/);
  });
});

describe('filters', () => {
  const results = async (s, calls, input = {}) => {
    s.server.reply({ toolCalls: calls.map(([name, input]) => ({ name, input })) });
    s.server.reply({ text: 'Done.' });
    await s.run({ agent: 'ask', prompt: 'What of Elena and the copper sextant?', ...input });
    return s.server.requests.at(-1).toolResults;
  };
  const cited = (output) => [...output.matchAll(/^\[([^\]]+)\] /gm)].map(([, place]) => place).sort();

  it('are offered with the fields that exist, and narrow a search that cites its lines', async () => {
    const s = await agentStory({ files: FILES });
    const [all, sea, exact, bad] = await results(s, [
      ['search', { query: 'sextant of copper' }],
      ['search', { query: 'sextant', filter: { field: 'topic', op: 'eq', value: 'sea' } }],
      ['search', { query: '"copper sextant i"', filter: '{"field":"kind","op":"eq","value":"draft"}' }],
      ['search', { query: 'sextant', filter: '{"kind":"draft"}' }],
    ]);
    expect(s.server.requests[0].text).toMatch(/- kind: draft, lore[^]*- topic: sea/);
    expect(cited(all)).toEqual([
      'DRAFT.md:11',
      'DRAFT.md:3',
      'research/forges.txt:1',
      'research/sextants.md:4',
    ]);
    expect(cited(sea)).toEqual(['research/sextants.md:4']);
    expect(cited(exact)).toEqual(['DRAFT.md:3']);
    expect(bad).toContain('A filter is {"field"');
  });

  it('reach into a PDF, by its words or by a phrase', async () => {
    const pdf = await PDFDocument.create();
    for (const words of ['A preface to the tables.', 'Spring tides follow the full moon.'])
      pdf.addPage().drawText(words);
    const s = await agentStory({ files: { 'research/tides.pdf': await pdf.save() } });
    const found = await results(s, [
      ['search', { query: 'moon spring', filter: '{"field":"format","op":"eq","value":"pdf"}' }],
      ['search', { query: '"full moon"' }],
      ['search', { query: '"moon full"' }],
    ]);
    expect(found.map(cited)).toEqual([['research/tides.pdf, page 2'], ['research/tides.pdf, page 2'], []]);
  });

  it('of the agent, the run and the model all hold, in every tool and in a follow-up', async () => {
    const agent = '---\nfilter: { field: kind, op: in, value: [draft, research] }\n---\n';
    const s = await agentStory({ files: { ...FILES, 'agents/ask.md': agent } });
    const filter = {
      or: [
        { field: 'chapter', op: 'eq', value: 2 },
        { field: 'topic', op: 'eq', value: 'sea' },
        { field: 'kind', op: 'eq', value: 'lore' },
      ],
    };
    const calls = [
      ['search', { query: 'copper sextant Elena', filter: '{"field":"kind","op":"ne","value":"none"}' }],
      ['search', { query: 'copper sextant', filter: '{"field":"kind","op":"eq","value":"draft"}' }],
      ['read_section', { file: 'DRAFT.md' }],
      ['search', { query: '"e"' }],
      ['search', { query: 'forge', file: 'research/forges.txt' }],
      ['read_section', { file: 'LORE.md' }],
      ['read_section', { file: 'OUTLINE.md' }],
      ['lookup_lore', { name: 'Elena' }],
      ['outline', {}],
    ];
    const [wide, narrow, read] = await results(s, calls, { filter, session: 'c', selection: at });
    expect(cited(wide)).toEqual(['DRAFT.md:11', 'research/sextants.md:4']);
    expect(cited(narrow)).toEqual(['DRAFT.md:11']);
    expect(read).toMatch(/5│ # Chapter 2[^]*11│ Elena polished/);
    await results(s, calls, { session: 'c' });
    expect(s.server.requests.map(({ text }) => text).join()).not.toMatch(
      /Harrowgate|drowned|Eyes|Voss|not made|wreck/,
    );
  });
});

describe('chapter summaries', () => {
  const words = (name) =>
    Array.from({ length: 20 }, (_, n) => `The ${name} tide number ${n} came in.`).join(' ');
  const draft = `# One\n\n${words('first')} %%SECRET%%\n\n# Two\n\n${words('second')}\n\n# Three\n\nShort.\n`;
  const told = async (s) =>
    (await s.call('context', { at: { file: 'DRAFT.md', line: 11 } })).text.match(/^- \w+ \(.*?\)/gm);
  async function summarised(env = {}) {
    const s = await agentStory({ files: { 'DRAFT.md': draft, 'OUTLINE.md': '# Two\n\nThe flood.\n' }, env });
    s.server.answer(({ text }) => ({
      text: `About the ${/first|second/.exec(text.split('<chapter>')[1])} tide.`,
    }));
    return s;
  }

  it('come from the outline or the text until a model has written them, each from its own chapter', async () => {
    const s = await summarised();
    expect(await told(s)).toEqual(['- One (extracts)', '- Two (from the outline)']);
    expect(await s.call('summariseChapters', { limit: 0 })).toMatchObject({ written: [], remaining: 2 });
    expect(await s.call('summariseChapters')).toMatchObject({ written: ['One', 'Two'], remaining: 0 });
    expect(s.server.requests[0].text).not.toMatch(/SECRET|second tide/);
    expect((await s.call('runs')).totals.byAgent).toMatchObject([{ name: 'summaries' }]);
    const later = await s.reopen();
    expect((await later.call('context')).text).toContain('- One (summary): About the first tide.');
    expect(await later.call('summariseChapters')).toMatchObject({ written: [] });
  });

  it.each([
    ['a small change', (text) => text.replace('first tide number 3', 'first wave'), 'summary'],
    ['a rewrite', (text) => text.replace(/first tide number 1/g, 'first wave '), 'extracts'],
    [
      'a sentence made private',
      (text) => text.replace(/The first tide number 3 came in\./, '%%$&%%'),
      'extracts',
    ],
    [
      'a sentence moved on',
      (text) => text.replace(/(The first tide number 19 came in\.)([^]*# Two\n\n)/, '$2$1 '),
      'extracts',
    ],
  ])('after %s are kept only if they still fit', async (_, change, source) => {
    const s = await summarised();
    await s.call('summariseChapters');
    s.write(change(draft));
    expect((await told(s))[0]).toBe(`- One (${source})`);
  });

  it('stop at the day’s budget or a reply cut short, and keep what was written', async () => {
    const s = await summarised({ LORELOOM_DAILY_TOKENS: '3000' });
    s.server.reply({ text: 'Half', finish: 'length' });
    await expect(s.call('summariseChapters')).rejects.toThrow(/did not finish its summary of One/);
    s.server.reply({ text: 'Whole.', usage: { inputTokens: 2600, outputTokens: 5 } });
    await expect(s.call('summariseChapters')).rejects.toThrow(/budget has too little left/);
    expect(await told(s)).toEqual(['- One (summary)', '- Two (from the outline)']);
  });
});
