import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, it } from 'vitest';
import { storyFolder } from '../support/folders';
import { assistant } from '../support/mcp';
import { editorSuite } from '../support/requirements';
import { replace } from '../support/story';
import { sitDown } from '../support/writer';

const DRAFT =
  '## Chapter 1\r\n\r\nThe ferry was late, and the town had gone to bed.\r\n\r\n“It’s cold,” she said. %%She is the heir.%%\r\n';

editorSuite('another assistant in the editor', () => {
  it('is listed by VS Code, and proposes an edit that the writer accepts inline', async () => {
    const settings = { 'loreloom.archivist.pauseSeconds': 600, 'chat.disableAIFeatures': false };
    const w = await sitDown(storyFolder({ 'DRAFT.md': DRAFT }), { settings });
    const { page } = w;
    const row = (text) => page.locator('.quick-input-widget .monaco-list-row').filter({ hasText: text });
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await w.ready();

    // What is copied is the definition that VS Code is given.
    await w.command('Copy Set-Up for Another Assistant');
    await row('Claude Desktop').click();
    const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
    await expect.poll(clipboard).toContain('mcpServers');
    const a = await assistant(new StdioClientTransport(JSON.parse(await clipboard()).mcpServers.loreloom));

    await w.openFile('DRAFT.md');
    expect(await a.use('read')).toMatch(/“It’s cold,” she said\.$/);
    const edits = [replace('had gone to bed', 'had long since gone to bed', { file: 'DRAFT.md' })];
    await a.use('propose_edit', { edits, reason: 'Make the hour later' });
    await w.lens('DRAFT.md', 'Make the hour later').click();
    await (await w.card('Suggested by Quill')).waitFor();
    expect(w.disk('DRAFT.md')).toBe(DRAFT);
    await w.screenshot('mcp');

    await w.lens('DRAFT.md', /^Accept$/).click();
    const accepted = Buffer.from(DRAFT.replace('had gone', 'had long since gone'));
    await expect.poll(() => w.bytes('DRAFT.md')).toEqual(accepted);

    await w.command('List Servers');
    await row('Loreloom').click();
    await row('Start Server').click();
    await page.getByText(/Discovered.7.tools/).waitFor();
  });
});
