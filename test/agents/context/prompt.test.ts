import { describe, expect, it } from 'vitest';
import { briefingOf } from '../../../src/agents/context/briefing';
import { openingOf, passageAt, pin } from '../../../src/agents/context/opening';
import { StoryView } from '../../../src/agents/context/story-view';
import { systemPrompt, type PromptContext } from '../../../src/agents/context/prompt';
import { loadAgent } from '../../../src/agents/definitions/load';
import { longBook, MemoryStory } from '../tools/memory-story';

const promptOf = async (story: MemoryStory, name: string, context: Partial<PromptContext> = {}) => {
  const view = await StoryView.of(story, await loadAgent(story, name), undefined);
  return systemPrompt(view.agent, view, {
    rejections: [],
    briefing: (await briefingOf(view)).text,
    ...context,
  });
};

async function openingMessage(story: MemoryStory, prompt: string, selection?) {
  const at = selection && (await pin(story, selection));
  return (await openingOf(story, await loadAgent(story, 'editor'), { prompt, at })).text;
}

describe('systemPrompt', () => {
  const story = new MemoryStory({
    'DRAFT.md': 'Rain.',
    'memory.md': '- British spelling. %%SECRET%% $& {{file}}',
    'THEMES.md': 'Debt. <!-- SECRET -->',
    'skills/duel/SKILL.md': '---\ndescription: Fights %%SECRET%% with swords\n---\nKeep it short.',
    'skills/wake/SKILL.md': '---\ndescription: Use when: someone dies\n---\n',
    'skills/plain/SKILL.md': '# Plain\n\nNo adverbs.',
  });

  it('tells of the story, the writer and the conversation, and of no private note', async () => {
    const changes = [{ before: 'She %%SECRET%% ran.', after: 'She fled.' }];
    const prompt = await promptOf(story, 'editor', {
      rejections: [{ file: 'DRAFT.md', reason: 'Faster', why: 'Too loud %%SECRET%%', changes }],
      summary: 'They agreed on rain.',
    });
    for (const part of [
      "novelist's line editor",
      'A question is not a request for edits',
      'Manuscript, in order: DRAFT.md',
      '- British spelling. $& {{file}}',
      'Debt.',
      '- duel: Fights with swords\n- wake: Use when: someone dies\n- plain: No adverbs.',
      'The writer said: “Too loud”\n  - “She ran.” → “She fled.”',
      'They agreed on rain.',
    ]) {
      expect(prompt).toContain(part);
    }
    expect(prompt).not.toMatch(/SECRET|Keep it short/);
  });

  it('puts an instruction in place of the agent’s own, and keeps the rules', async () => {
    const prompt = await promptOf(story, 'editor', { instruction: 'Be a poet. %%SECRET%%' });
    expect(prompt).toMatch(/^Be a poet\.\n\n## How you work/);
  });

  it('speaks of editing and evidence only to the agents concerned', async () => {
    expect(await promptOf(story, 'ask')).not.toContain('propose_edit');
    expect(await promptOf(story, 'editor')).not.toContain('## Evidence');
    expect(await promptOf(story, 'lorekeeper')).toContain('## Evidence');
  });

  it('says so when a file cannot be read', async () => {
    const barred = new MemoryStory({ 'DRAFT.md': '', 'MEMORY.md': 'x' });
    barred.barred.add('MEMORY.md');
    expect(await promptOf(barred, 'ask')).toContain('Not read: MEMORY.md is out of bounds.');
  });

  it('is bounded, says what it left out, and keeps the latest rejections', async () => {
    const long = longBook(3, 60);
    const many = (name: (n: number) => string, text: string) =>
      Object.fromEntries(Array.from({ length: 500 }, (_, n) => [name(n), text]));
    const large = new MemoryStory({
      ...many((n) => `chapters/${n}.md`, 'A.'),
      ...many((n) => `lore/${n}.md`, 'A.'),
      ...many((n) => `skills/s${n}/SKILL.md`, long.slice(13, 600)),
      'MEMORY.md': long,
      'THEMES.md': long,
    });
    const changes = Array.from({ length: 20 }, () => ({ before: long, after: long }));
    const rejections = Array.from({ length: 50 }, (_, n) => ({
      file: 'a.md',
      reason: `r${n}`,
      why: long,
      changes,
    }));
    const prompt = await promptOf(large, 'cowriter', { rejections, summary: long });
    expect(prompt.length).toBeLessThan(70_000);
    expect(prompt).toContain('… 460 more …, chapters/499.md');
    expect(prompt).toMatch(/MEMORY.md goes on/);
    expect(prompt).toContain('“r49”');
  });
});

describe('openingMessage', () => {
  const text = '# Part\n\n## Mill\n\n%%QQQ\nQQQ%%\n\nShe ran %%QQQ%% home.\nIt rained.\n';
  const story = new MemoryStory({ 'DRAFT.md': text });
  const message = (from: number, to: number) =>
    openingMessage(story, 'Tighten. %%QQQ%%', { file: 'DRAFT.md', from, to });

  it('is only the request when nothing is in view', async () => {
    expect(await openingMessage(story, 'Who is <!-- QQQ --> she?')).toBe('Who is she?');
  });

  it('gives the selection with its file, section and real lines', async () => {
    expect(await message(text.indexOf('She'), text.length)).toBe(
      'Tighten.\n\nThe writer has selected this passage (DRAFT.md, section ["Part","Mill"], lines 8–9):\n\n' +
        '<selection>\nShe ran home.\nIt rained.\n\n</selection>',
    );
  });

  it('gives the text on either side of a cursor', async () => {
    const at = text.indexOf('\nIt');
    expect(await message(at, at)).toMatch(
      /line 8\)[^]*home\.\n<\/before-cursor>\s*<after-cursor>\s*It rained/,
    );
  });

  it('reveals no note, wherever the selection starts and ends', async () => {
    const source = await story.read('DRAFT.md');
    for (let from = -1; from <= text.length + 1; from++) {
      for (let to = 0; to <= text.length + 1; to++)
        expect(passageAt({ source, from, to }, [], 16_000).text).not.toMatch(/Q|%/);
    }
  });

  it('cuts a selection of the whole book, and says where to read on', async () => {
    const book = longBook(10, 60);
    const all = { file: 'DRAFT.md', from: 0, to: book.length };
    const opening = await openingMessage(new MemoryStory({ 'DRAFT.md': book }), 'Read.', all);
    expect(opening.length).toBeLessThan(25_000);
    expect(opening).toMatch(/Read the rest from line \d+\.$/);
  });
});
