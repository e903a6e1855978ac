// A loopback server for the embedding endpoints of OpenAI, Ollama and Google. Each group of words is one dimension.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { TEST_KEY } from './server';

export async function embeddingServer(meanings: RegExp[]) {
  const embed = (text: string) => meanings.map((words) => (words.test(text) ? 0.7 : 0));
  const state = {
    requests: [] as { path: string; texts: string[]; key?: string }[],
    /** Answers that go out, in order, ahead of real ones. */
    failures: [] as { status: number; body: unknown }[],
  };
  const http = createServer(async (request, response) => {
    const body = await json(request);
    const texts = body.input ?? (body.requests ?? [body]).map(({ content }) => content.parts[0].text);
    const key = request.headers['x-goog-api-key'] ?? request.headers.authorization?.replace('Bearer ', '');
    state.requests.push({ path: request.url, texts, key });
    const vectors = texts.map(embed);
    const answer = body.input
      ? {
          object: 'list',
          data: vectors.map((embedding, index) => ({ index, embedding })),
          usage: { prompt_tokens: 100 * texts.length },
        }
      : body.requests
        ? { embeddings: vectors.map((values) => ({ values })) }
        : { embedding: { values: vectors[0] } };
    const failure = state.failures.shift();
    response.writeHead(failure?.status ?? 200, { 'content-type': 'application/json', 'retry-after': '0' });
    response.end(JSON.stringify(failure?.body ?? answer));
  });
  await once(http.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => http.close().closeAllConnections());
  const url = `http://127.0.0.1:${http.address().port}`;
  const env = {
    OPENAI_API_KEY: TEST_KEY,
    OPENAI_BASE_URL: `${url}/v1`,
    GEMINI_API_KEY: TEST_KEY,
    GOOGLE_GEMINI_BASE_URL: url,
    OLLAMA_HOST: `${url}/ollama`,
  };
  return { ...state, env, sent: () => state.requests.flatMap(({ texts }) => texts) };
}
