// A loopback model server that speaks the OpenAI, Anthropic, Google and Ollama wire protocols, by way of aimock.
//
//   const server = await modelServer();            // closed when the test ends
//   const host = environmentModels({ ...server.env, LORELOOM_MODEL: 'openai:gpt-4o' });
//   server.reply({ toolCalls: [{ name: 'outline', input: {} }] });       // scripted answers go out in order
//   server.fail({ status: 429, headers: { 'retry-after': '0' }, times: 2 });
//   const slow = server.reply({ text: 'She ran. He hid.', hold: 'She ran.' });
//   await slow.held;  slow.release();              // `stall`, `cut`, `end` and `error` stop part-way for good
//   server.answer((request) => ({ text: `I am ${request.model}` }));     // when no scripted answer is left
//   server.answer('gpt-4o', () => ({ status: 429 }));                    // for that model, ahead of the script
//   server.requests[0].text;  await server.requests[0].closed;  server.requests[0].clientClosedAt;
//
// A request with no answer gets a 400. Without vitest, use `startModelServer` of test/models/support/server.ts.
import { onTestFinished } from 'vitest';
import { startModelServer, type ModelServer } from '../models/support/server';

export { startModelServer, TEST_KEY, type ModelServer, type Scripted } from '../models/support/server';
export type { Answer, Failure, Reply, ServerRequest } from '../models/support/script';

export async function modelServer(): Promise<ModelServer> {
  const server = await startModelServer();
  onTestFinished(() => server.close());
  return server;
}
