import { describe, expect, it } from 'vitest';
import { unmarked } from '../../webview/agents/unmarked';
import { logLine } from '../../webview/workflow-run/log-words';
import { workflowStory } from '../support/workflows';

describe('a run in the writer’s words', () => {
  it('reads a real log without the names of tools and actions, and keeps the exact input', async () => {
    const s = await workflowStory([{ id: 'read', agent: 'ask', prompt: 'Read.' }]);
    const toolCalls = [
      { name: 'search', input: { query: 'door' } },
      { name: 'call_story_editor', input: {} },
    ];
    s.server.reply({ toolCalls });
    const run = await s.work();
    await s.tell(run, 'read', 'swapModel', { model: 'openai:other' });
    const lines = (await s.log(run)).map(logLine);
    expect(lines).toContainEqual({ what: 'used a tool', words: 'Search', exact: '{"query":"door"}' });
    expect(lines).toContainEqual({ what: 'heard back', words: 'Search', exact: expect.any(String) });
    expect(lines).toContainEqual({
      what: 'did not work',
      words: expect.stringMatching(/^Call on story editor: /),
    });
    expect(lines).toContainEqual({ what: 'you swapped the model', words: 'openai:other' });
  });

  it.each([
    ['## Notes\nIn **Chapter 4** she is *very* late.', 'Notes\nIn Chapter 4 she is very late.'],
    ['…ter 4** ends, and **the nex', '…ter 4 ends, and the nex'],
    ['* * *\n***\n2 * 3 * 4, #1', '* * *\n***\n2 * 3 * 4, #1'],
  ])('shows the scrap %j without its marks', (scrap, shown) => {
    expect(unmarked(scrap)).toBe(shown);
  });
});
