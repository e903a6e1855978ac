import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { pathOf } from '../../src/config/part';
import { BUDGET, DEFAULT_MODEL, REQUESTS } from '../../src/config/parts/agents';
import { PARTS } from '../../src/config/parts/parts';
import { configurationOf } from '../../src/config/user-file';
import { agentStory } from '../support/agents';
import { storyFolder } from '../support/folders';
import { openFolder } from '../support/story';

const homeWith = (content) => ({ HOME: storyFolder({ '.config/loreloom/config.yaml': content }) });
const YAML = '# Mine\nmodel: ollama:llama3.2\nbudget:\n  dailyTokens: 500\n';

describe('the configuration file', () => {
  it.each([
    ['YAML', YAML],
    ['YAML with a quoted number', YAML.replace('500', '"500"')],
    ['CRLF and a mark', `\ufeff${YAML.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${YAML}`, 'utf16le')],
    [
      'the editor’s JSON',
      '{\n\t"loreloom.model": "ollama:llama3.2",\n\t"loreloom.budget.dailyTokens": 500,\n}',
    ],
  ])('is read as %s', (_, content) => {
    const config = configurationOf(homeWith(content));
    expect([config.of(DEFAULT_MODEL), config.of(BUDGET)]).toEqual([
      { model: 'ollama:llama3.2' },
      { dailyTokens: 500 },
    ]);
  });

  it('gives way to a variable, and is read live', () => {
    const env = { ...homeWith(YAML), LORELOOM_MODEL: 'openai:o3' };
    const config = configurationOf(env);
    expect(config.of(DEFAULT_MODEL).model).toBe('openai:o3');
    expect(config.of(REQUESTS).retries).toBeUndefined();
    writeFileSync(join(env.HOME, '.config/loreloom/config.yaml'), 'requests: { retries: 0 }');
    expect(config.of(REQUESTS).retries).toBe(0);
  });

  it.each([
    [
      '\nbudjet:\n  dailyTokens: 1',
      /line 2: there is no setting “budjet”\. Did you mean “budget”\? The choices are model, /,
    ],
    [
      'budget:\n\n  tokens: 1',
      /line 3: there is no setting “tokens”\. The choices are dailyTokens, dailyDollars\./,
    ],
    [
      'budget.tokens: 1',
      /line 1: there is no setting “tokens”\. The choices are dailyTokens, dailyDollars\./,
    ],
    [
      'requests:\n  retries: many',
      /line 2: “requests.retries” is “many”\. It should be a whole number, 0 or more\./,
    ],
    ['budget: 5', /line 1: “budget” holds settings of its own/],
    ['budget.dailyTokens: 1\nbudget:\n  dailyTokens: 2', /line 3: “budget.dailyTokens” is set twice/],
    ['model: a\nmodel: b', /line 2: this is not valid YAML/],
    ['model: *all', /not valid YAML/],
    ['- model', /line 1: the settings must be lines/],
    ['__proto__: 1', /there is no setting “__proto__”/],
  ])('refuses %j', (content, message) => {
    expect(() => configurationOf(homeWith(content)).of(BUDGET)).toThrow(message);
  });

  it('must exist if it is named', () => {
    const path = join(storyFolder({}), 'none.yaml');
    expect(() => configurationOf({ LORELOOM_CONFIG: path }).of(BUDGET)).toThrow('does not exist');
  });

  it('with a mistake stops agents and nothing else', async () => {
    const s = await agentStory({ env: homeWith('budjet: {}') });
    await s.edit({ op: 'replaceText', find: 'blue', with: 'grey' });
    await expect(s.run()).rejects.toThrow('Did you mean “budget”?');
    expect([s.disk().includes('grey'), s.server.requests]).toEqual([true, []]);
  });

  it('of a guest holds for its runs', async () => {
    const s = await agentStory({ watch: true });
    const guest = await openFolder(s.dir, { env: homeWith('budget: { dailyTokens: 10 }') });
    expect((await guest.call('run', { agent: 'ask', prompt: 'Who?' })).detail).toContain(
      'budget of 10 tokens',
    );
  });
});

it('the editor lists only declared settings, and a folder may set only the harmless ones', () => {
  const { configuration } = JSON.parse(readFileSync('package.json', 'utf8')).contributes;
  const declared = new Map(
    PARTS.flatMap((part) =>
      Object.entries(part.settings).map(([name, each]) => [`loreloom.${pathOf(part, name)}`, each]),
    ),
  );
  for (const [key, { scope, default: usual }] of Object.entries(configuration.properties)) {
    const setting = declared.get(key);
    expect(setting, key).toBeDefined();
    expect(['application', 'machine'].includes(scope), key).toBe(!setting.isHarmless);
    expect(setting.schema.safeParse(usual ?? undefined).success, key).toBe(true);
  }
});
