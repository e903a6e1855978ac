import { describe, expect, it } from 'vitest';
import { environmentHost } from '../../src/agents/environment';
import { embeddingServer } from '../models/support/embedding-server';
import { TEST_KEY } from '../models/support/server';
import { openFolder, replace, storyOf } from '../support/story';

const DRAFT =
  '# One\n\nThe ferry left. %%She is the heir.%%\n\n# Two\n\nHe carved a toy boat for the feast.\n\n# Three\n\nBread.\n';
const MODEL = 'openai:text-embedding-3-small';

async function embedding(model = MODEL, more = {}, hostChanges?) {
  const server = await embeddingServer([/ferry|boat|ship/, /bread|feast|loaf/i]);
  const env = { ...server.env, LORELOOM_EMBEDDING_MODEL: model, ...more };
  const s = await storyOf(
    DRAFT,
    {},
    hostChanges ? { agents: { ...environmentHost(env), ...hostChanges } } : { env },
  );
  return { ...s, server, env };
}

const titles = ({ hits }) => hits.map(({ title }) => title);

describe('searching by meaning', () => {
  it.each([
    [MODEL, '/v1/embeddings', TEST_KEY],
    ['openai-compatible:bge-m3', '/v1/embeddings', TEST_KEY],
    ['ollama:nomic-embed-text', '/ollama/v1/embeddings', undefined],
    [
      'google:models/gemini-embedding-001',
      '/v1beta/models/gemini-embedding-001:batchEmbedContents',
      TEST_KEY,
    ],
  ])('finds a ferry by "ship" with %s', async (model, path, key) => {
    const { call, server } = await embedding(model);
    const result = await call('search', { query: 'ship' });
    expect([titles(result), result.byMeaning]).toEqual([['One', 'Two'], true]);
    expect(server.requests[1]).toMatchObject({ path, key });
    expect(server.sent().join()).not.toMatch('heir');
  });

  it('puts first what both rankings find, and keeps to phrases, filters and chapters', async () => {
    const { call, server } = await embedding();
    expect(titles(await call('search', { query: 'loaf ship', asOf: 'One' }))).toEqual(['One']);
    expect(server.sent()).toEqual(['loaf ship', '# One\n\nThe ferry left.']);
    expect(titles(await call('search', { query: 'boat' }))).toEqual(['Two', 'One']);
    expect(titles(await call('search', { query: 'ship "toy boat"' }))).toEqual(['Two']);
    expect(
      titles(await call('search', { query: 'ship', filter: { field: 'chapter', op: 'gt', value: 1 } })),
    ).toEqual(['Two']);
  });

  it('pays for a passage once, across restarts, and counts the cost', async () => {
    const first = await embedding();
    await first.call('search', { query: 'ship' });
    const s = await first.reopen();
    await s.edit(replace('Bread', 'A loaf'));
    await s.call('search', { query: 'feast' });
    expect(first.server.sent().slice(4)).toEqual(['feast', '# Three\n\nA loaf.']);
    const [{ name, usage }] = (await s.call('runs')).totals.byAgent;
    expect([name, usage.inputTokens]).toEqual(['embeddings', 600]);
    expect(usage.cost).toBeCloseTo(600 * 0.02e-6, 10);
  });

  it.each([
    ['with no embedding model chosen', '', { LORELOOM_MODEL: 'openai:gpt-4o' }, undefined, undefined],
    ['in an untrusted folder', MODEL, {}, { isTrusted: () => false }, 'not trusted'],
    ['with a provider that has none', 'anthropic:claude', {}, undefined, 'Anthropic offers no embeddings'],
    ['with a mistyped model', 'nomic', {}, undefined, 'is not a model'],
    ['with no tokens left', MODEL, { LORELOOM_DAILY_TOKENS: '0' }, undefined, 'today’s budget'],
    ['with no dollars left', MODEL, { LORELOOM_DAILY_DOLLARS: '0' }, undefined, 'today’s budget'],
  ])('sends nothing %s, and searches by words', async (_, model, env, host, reason) => {
    const { call, server } = await embedding(model, env, host);
    const result = await call('search', { query: 'boat' });
    expect([titles(result), result.byMeaning, server.requests]).toEqual([['Two'], false, []]);
    expect(result.notice).toEqual(reason && expect.stringContaining(reason));
  });

  it('leaves half of the budget to the agents', async () => {
    const { call, server } = await embedding(MODEL, { LORELOOM_DAILY_TOKENS: '220' });
    expect((await call('search', { query: 'boat' })).notice).toMatch('may use half');
    expect(server.sent()).toEqual(['boat']);
  });

  it('retries a rate limit, and after a failure says why and rests until a reload', async () => {
    const { call, server } = await embedding();
    const search = () => call('search', { query: 'boat' });
    server.failures.push({ status: 401, body: { error: { message: `Bad key ${TEST_KEY}` } } });
    for (const { notice } of [await search(), await search()]) {
      expect(notice).toMatch('did not accept the API key');
      expect(notice).not.toMatch(TEST_KEY);
    }
    expect(server.requests).toHaveLength(1);
    await call('reloadSources');
    server.failures.push({ status: 200, body: { data: [] } });
    expect((await search()).notice).toMatch('one embedding for each passage');
    await call('reloadSources');
    server.failures.push({ status: 429, body: { error: { message: 'Slow down' } } });
    expect((await search()).byMeaning).toBe(true);
  });

  it('sends the story only where the one who chose the model pointed it', async () => {
    const owner = await embedding();
    const elsewhere = await embeddingServer([/ferry|ship/]);
    await (await openFolder(owner.dir, { env: elsewhere.env })).call('search', { query: 'ship' });
    expect([owner.server.requests.length, elsewhere.requests.length]).toEqual([2, 0]);
    const guest = await openFolder(owner.dir, {
      env: { ...elsewhere.env, LORELOOM_EMBEDDING_MODEL: 'ollama:other' },
    });
    expect(titles(await guest.call('search', { query: 'ship' }))).toEqual(['One']);
  });
});
