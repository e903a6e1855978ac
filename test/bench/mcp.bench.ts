// `loreloom mcp` on War and Peace, through the official client: the time to start, and each tool's first and second call.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, it } from 'vitest';
import { CLI } from '../support/cli';
import { storyFolder } from '../support/folders';
import { assistant } from '../support/mcp';
import { corpusSuite } from '../support/requirements';

const LORE = '# Lore\n\n## Characters\n\n### Pierre\n\n- Eyes: grey\n\n### Prince Andrew\n\n### Natásha\n';

corpusSuite('MCP', (corpus) => {
  it('answers in pages on a long book', async () => {
    const draft = readFileSync(join(corpus, 'novels', 'war-and-peace.md'));
    const dir = storyFolder({ 'DRAFT.md': draft, 'LORE.md': LORE });
    const start = performance.now();
    const a = await assistant(
      new StdioClientTransport({ command: process.execPath, args: [CLI, 'mcp', dir] }),
    );
    const lines = [`start: ${Math.round(performance.now() - start)} ms`];
    const append = (markdown) => ({ op: 'appendToSection', file: 'DRAFT.md', section: [], markdown });
    const inputs = {
      outline: () => ({}),
      read: (turn) => ({ fromLine: 9000 + 1000 * turn }),
      search: (turn) => ({ query: ['comet over Moscow', 'old oak in spring'][turn] }),
      lore: () => ({ name: 'Pierre' }),
      context: (turn) => ({ line: 9000 + 1000 * turn }),
      check: () => ({}),
      propose_edit: (turn) => ({ edits: [append(`Ending ${turn}.`)], reason: 'Close the book' }),
    };
    for (const [tool, input] of Object.entries(inputs)) {
      const times = [];
      for (const turn of [0, 1]) {
        const before = performance.now();
        const text = await a.use(tool, input(turn));
        times.push(Math.round(performance.now() - before));
        expect(text).not.toMatch(/^Error/);
        expect(text.length).toBeLessThan(40_000);
      }
      lines.push(`${tool}: ${times.join(' ms, then ')} ms`);
    }
    console.log(lines.join('\n'));
  });
});
