import { describe, expect, it } from 'vitest';
import { calls, report, scripted, step, tree } from './support';

const note = (key, text) => calls('write_memory', { key, note: text });
const systemOf = (request) => request.body.messages[0].content;

describe('working memory', () => {
  it('is shared, bounded, checkpointed, free of private notes, and void with its author’s work', async () => {
    const steps = [step('a'), { id: 'ok', kind: 'approval' }, step('b')];
    const s = await scripted([tree('sequence', steps)], {
      a: [
        note('door', 'x'.repeat(1001)),
        note('door', 'It is red.'),
        note('door', 'It is blue. %%usurper%%'),
      ],
    });
    const run = await s.work();
    expect(s.sent('a')[1].toolResults[0]).toContain('at most 1000 characters');
    const again = await s.reopen();
    await again.tell(run, 't/ok', 'approve');
    expect(systemOf(s.sent('b')[0])).toContain('- door: It is blue.');
    expect(s.sent('b')[0].text).not.toMatch(/usurper|is red/);
    await again.tell(run, 't/a', 'retry');
    await again.tell(run, 't/ok', 'approve');
    expect(s.sent('b')[1].text).not.toContain('door: ');
  });

  it('keeps later chapters from an earlier horizon, even at second hand', async () => {
    const at = (id, horizon, dependsOn) =>
      step(id, { horizon, memory: true, prompt: `${id}\n{{input}}`, dependsOn });
    const s = await scripted(
      [
        at('near', 'One', []),
        at('far', 'none', []),
        at('told', 'One', ['far']),
        at('blind', 'One', ['near', 'told']),
        at('seeing', 'none', ['blind']),
      ],
      { near: [note('n', 'NEAR')], far: [note('f', 'FAR')], told: [note('t', 'TOLD')] },
    );
    await s.work();
    const heard = (task) =>
      systemOf(s.sent(task)[0])
        .match(/NEAR|FAR|TOLD/g)
        .sort();
    expect(heard('blind')).toEqual(['NEAR']);
    expect(heard('seeing')).toEqual(['FAR', 'NEAR', 'TOLD']);
  });
});

it('recalls successes with a similar goal in later runs, within the horizon', async () => {
  const first = 'Tighten the storm scene %%usurper%%';
  const s = await scripted(
    [
      tree('fallback', [step('a', { prompt: '{{input}}', horizon: '{{h}}' })], { dependsOn: ['in', 'h'] }),
      { id: 'in', kind: 'input' },
      { id: 'h', kind: 'input' },
    ],
    {
      'Tighten the storm scene': [{ text: 'Cut the ADVERBS.' }],
      'Tighten the storm scenes': [report('failed', 'BOTCHED')],
    },
  );
  const work = async (story, input, h = 'none') => {
    const run = await story.work({ input, values: { h } });
    return { run, told: systemOf(s.server.requests.at(-1)) };
  };
  await work(s, first);
  await work(s, 'Tighten the storm scenes');
  const again = await s.reopen();
  const { run, told } = await work(again, 'Tighten a scene of storms');
  expect(told).toContain('Cut the ADVERBS.');
  expect(told).not.toMatch(/usurper|BOTCHED/);
  expect((await again.log(run)).filter(({ event }) => event === 'recall')).toHaveLength(1);
  expect((await work(again, 'Name the ferryman in that scene')).told).not.toContain('ADVERBS');
  expect((await work(again, first, 'One')).told).not.toContain('ADVERBS');
});
