import { expect, it } from 'vitest';
import { storyFolder } from '../support/folders';
import { modelServer } from '../support/model-server';
import { promptsOf } from '../support/prompts';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

const DRAFT = `## Chapter 1: The Forge

Mara Voss carried the copper sextant down from the forge on the night the harbour froze. It had been their mother’s, and it had never once given a true reading. The smith would take no money for the mending. He only asked that it should not go to sea again, and Mara promised, and knew as she said it that her sister would make a liar of her before the thaw. She walked home along the quay with the thing wrapped in her shawl, and the ice spoke under the boats.

## Chapter 2: The Thaw

Elena polished the copper sextant until the window showed in it. Below her, Gullhaven was putting its boats back in the water.

## Chapter 3: The Bar

Elena drowned within sight of the lamp. Ilse Brandt found the sextant on the sand.
`;

const LORE = `## Characters

### Elena Voss

- Aliases: Elena
- Eyes: green <b>and bright</b>
- Sister of: [[Mara Voss]]
- Status: dead (from: Chapter 3)

%%She is the heir.%%

### Mara Voss

- Aliases: Mara

### Ilse Brandt

- Role: beachcomber

## Places

### Gullhaven

A herring town on stilts.
`;

editorSuite('what agents know', () => {
  it('is shown for the cursor, improves with summaries, and is what the co-writer gets', async () => {
    const server = await modelServer();
    const files = {
      'DRAFT.md': DRAFT,
      'LORE.md': LORE,
      'OUTLINE.md': '## Chapter 2\n\nElena resolves to sail.\n\n## Chapter 3\n\nThe wreck.\n',
      'THEMES.md': 'What we owe to those who warn us.\n',
    };
    const w = await sitDown(storyFolder(files), {
      env: { ...server.env, LORELOOM_MODEL: 'openai:gpt-4o' },
      settings: { 'workbench.colorTheme': 'Default Dark Modern' },
    });
    const prompts = promptsOf(w.page);
    await w.ready();
    await w.openFile('DRAFT.md');
    await w.pane('DRAFT.md').getByText('Elena polished').click();
    await w.command('Show What Agents Know Here');

    const section = async (name) =>
      (await w.view('context')).getByRole('region', { name }).innerText({ timeout: 2000 });
    const poll = (name) => expect.poll(() => section(name).catch(() => ''), { timeout: 60_000 });
    await poll('Included').toMatch(/Elena Voss In the scene[^]*Mara Voss[^]*Sentences taken from the text/);
    expect(await section('Dropped')).toMatch(
      /Chapter 3 Later in the book[^]*Ilse Brandt First appears later/,
    );
    await w.screenshot('context');

    server.reply({ text: 'Mara has the sextant mended, and promises to keep it ashore.' });
    await (await w.view('context')).getByRole('link', { name: 'Summarise Chapters' }).click();
    await prompts.press(/Summarise 1 chapter\? This sends about \d+ tokens/, 'Summarise');
    await poll('Included').toContain('Summarised by a model');
    const page = await w.view('context');
    await page.getByText('The text that the model gets').click();
    const shown = await section('Word for word');
    expect(shown).toMatch(/promises to keep it ashore[^]*green <b>and bright<\/b>/);
    expect(shown).not.toMatch(/dead|drowned|wreck|the heir/);

    server.reply({ text: 'Nothing to add.' });
    await w.command('Continue Writing');
    await expect.poll(() => server.requests.length, { timeout: 60_000 }).toBe(2);
    expect(server.requests[1].text).toMatch(/promises to keep it ashore[^]*Eyes: green/);
    expect(server.requests[1].text).not.toMatch(/Status: dead|drowned|wreck|the heir/);

    await page.getByRole('link', { name: 'Mara Voss' }).click();
    await w.pane('LORE.md').waitFor();
  });
});
