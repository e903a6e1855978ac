// The official MCP client, as an outside assistant.
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { onTestFinished } from 'vitest';

export async function assistant(transport, name = 'Quill') {
  const client = new Client({ name, version: '1.0.0' });
  const faults = [];
  client.onerror = (error) => faults.push(error);
  await client.connect(transport);
  onTestFinished(() => client.close());
  const call = (tool, input) => client.callTool({ name: tool, arguments: input });
  /** A failure's text starts with "Error (CODE)". */
  async function use(tool, input?) {
    const { content, isError = false } = await call(tool, input);
    if (isError !== content[0].text.startsWith('Error (')) throw new Error(`Mislabelled: ${content[0].text}`);
    return content[0].text;
  }
  const propose = (...edits) =>
    use('propose_edit', { edits: edits.map((edit) => ({ file: 'DRAFT.md', ...edit })), reason: 'Colder' });
  return { client, faults, call, use, propose, tools: async () => (await client.listTools()).tools };
}
