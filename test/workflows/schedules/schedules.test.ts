import { cpSync, existsSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { environmentHost } from '../../../src/agents/environment';
import { nextTimes } from '../../../src/workflows/schedules/times';
import { newsOf } from '../../../src/workflows/schedules/wording';
import { agentStory, proposal } from '../../support/agents';
import { temporaryFolder } from '../../support/folders';
import { openFolder } from '../../support/story';

const NIGHTLY = {
  name: 'Nightly',
  cron: '0 2 * * *',
  zone: 'UTC',
  work: { agent: 'editor', prompt: 'Colder.' },
};
const STAYS = { watch: true, firesSchedules: true };
const FILE = 'workflows/wide.json';
const nodes = [1, 2, 3, 4, 5, 6].map((number) => ({
  id: `n${number}`,
  agent: 'ask',
  prompt: `Part ${number}`,
}));
const files = { [FILE]: JSON.stringify({ name: 'Wide', nodes }) };
const WIDE = { work: { workflow: FILE } };

const at = (time: string) => Date.parse(`2031-03-${time}Z`);
const setClock = (time: string) => vi.setSystemTime(at(time));

// Only the date is false: it runs on from wherever it is set, and timers are real.
beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true, now: at('01T12:00') }));
afterEach(() => void vi.useRealTimers());

function withSchedules(s) {
  const one = async () => (await s.call('schedules')).schedules[0];
  const statuses = async () => (await one()).turns.map(({ status }) => status);
  return {
    ...s,
    one,
    statuses,
    save: (more = {}) => s.call('saveSchedule', { ...NIGHTLY, ...more }),
    act: (action) => s.call('steerSchedule', { id: 'nightly', action }),
    reach: (...wanted) => expect.poll(statuses, { timeout: 10_000, interval: 10 }).toEqual(wanted),
    /** As if the computer woke at this time. */
    async wake(time) {
      setClock(time);
      await s.owned.parts.timekeeper.look();
    },
    reopen: async (changes?) => withSchedules(await s.reopen(changes)),
  };
}

async function scheduled(settings = {}, { env = {}, ...options } = {}) {
  const home = temporaryFolder();
  const s = withSchedules(
    await agentStory({ files, env: { XDG_CONFIG_HOME: home, ...env }, ...STAYS, ...options }),
  );
  s.server.answer(() => ({ text: 'Done.' }));
  await s.save(settings);
  return { ...s, home };
}

describe('a schedule', () => {
  it('fires on a real timer, and keeps its news until the writer has had it', async () => {
    const s = await scheduled();
    s.server.reply({ toolCalls: [proposal('blue', 'grey')] });
    await s.wake('02T01:59:59.800');
    await s.reach('done');
    const later = await s.reopen();
    const schedule = await later.one();
    const [run] = (await later.call('runs')).runs;
    expect(schedule.next).toBe(at('03T02:00'));
    expect(schedule.turns).toMatchObject([{ cause: 'due', run: run.id, usage: run.usage, suggestions: 1 }]);
    expect(newsOf(schedule).message).toBe('The schedule “Nightly” made 1 suggestion.');
    expect(newsOf(await later.act('seen'))).toBeUndefined();
    expect(statSync(join(s.home, 'loreloom', 'schedules.key')).isFile()).toBe(true);
  });

  it('catches up once after downtime, and neither for a pause nor for a clock set back', async () => {
    const first = await scheduled();
    await first.story.close();
    setClock('09T08:00');
    const s = await first.reopen();
    await s.reach('done');
    expect(await s.one()).toMatchObject({ next: at('10T02:00'), turns: [{ cause: 'late' }] });

    await s.wake('09T01:00');
    await s.act('pause');
    await s.act('resume');
    await s.wake('09T02:00:30');
    await s.act('pause');
    await s.wake('14T12:00');
    expect(await s.act('resume')).toMatchObject({ next: at('15T02:00'), turns: [{ cause: 'late' }] });
    expect(first.server.requests).toHaveLength(1);
    await s.wake('01T12:00');
    expect((await s.one()).next).toBe(at('02T02:00'));
  });

  it('fires once on the nights when the clocks change', () => {
    const times = (cron, after, count) =>
      nextTimes({ cron, zone: 'America/New_York' }, Date.parse(after), count).map((time) =>
        new Date(time).toISOString().slice(5, 16),
      );
    expect(times('30 1,13 * * *', '2026-11-01T04:00Z', 2)).toEqual(['11-01T05:30', '11-01T18:30']);
    expect(times('30 1 * * *', '2026-11-01T06:10Z', 1)).toEqual(['11-02T06:30']);
    expect(times('30 2 * * *', '2026-03-07T12:00Z', 2)).toEqual(['03-08T07:00', '03-09T06:30']);
  });

  it('skips its turn while its run works or is paused, and goes on once that is stopped', async () => {
    const s = await scheduled();
    const slow = s.server.reply({ text: 'She ran. He hid.', hold: 'She ran.' });
    await s.wake('02T02:00');
    await slow.held;
    await s.wake('03T02:00');
    await expect(s.act('run')).rejects.toThrow('still working');
    await s.call('pauseAll');
    const later = await s.reopen();
    await later.wake('04T02:00');
    expect((await later.one()).turns).toMatchObject([
      {
        status: 'skipped',
        skips: 2,
        isNews: true,
        detail: expect.stringContaining('Resume that run or stop it'),
      },
      { status: 'paused' },
    ]);
    await later.act('stop');
    await later.wake('05T02:00');
    await later.reach('done', 'skipped', 'cancelled');
    expect(s.server.requests).toHaveLength(2);
  });

  it.each([{}, WIDE])('is fired by the owner alone, whose successor carries the run on: %j', async (work) => {
    const s = await scheduled(work);
    const guest = withSchedules(await openFolder(s.dir, { env: s.env, ...STAYS }));
    const slow = s.server.reply({ text: 'She ran. He hid.', hold: 'She ran.' });
    await s.wake('02T02:00');
    await slow.held;
    await s.story.close();
    await guest.reach('done');
    expect((await guest.call('workflowRuns')).runs).toHaveLength(work === WIDE ? 1 : 0);
    expect((await guest.call('runs')).runs).toHaveLength(work === WIDE ? 6 : 1);
  });

  it.each([true, false])(
    'has one run after a kill in mid-start (the run was stored: %s)',
    async (isStored) => {
      const s = await scheduled();
      const { store, schedules } = s.owned.parts;
      const write = vi.spyOn(store, 'write');
      await s.wake('02T02:00');
      await s.reach('done');
      const key = `schedule/${schedules.records[0].id}`;
      const [, claim] = write.mock.calls.find(([written]) => written === key);
      const turn = {
        time: at('02T02:00'),
        cause: 'due',
        status: 'pending',
        suggestions: 0,
        claimedAfter: at('01T12:00'),
      };
      const session = isStored ? claim.turns[0].session : 'c000000000000';
      store.write(key, { ...claim, turns: [{ ...turn, session }] });
      await (await s.reopen()).reach('done');
      expect(s.server.requests).toHaveLength(isStored ? 1 : 2);
    },
  );

  it('does not fire in a one-shot command, the library or an untrusted folder', async () => {
    let s = await scheduled();
    const { server, env } = s;
    let isTrusted = false;
    const agents = { ...environmentHost(env), isTrusted: () => isTrusted };
    for (const options of [{ watch: false }, { watch: true, firesSchedules: false }, { ...STAYS, agents }]) {
      s = await s.reopen(options);
      await s.wake('03T02:00');
      expect(await s.statuses()).toEqual([]);
    }
    isTrusted = true;
    await s.wake('03T02:01');
    await s.reach('done');
    expect(server.requests).toHaveLength(1);
  });

  it('is taken over from a caretaker, such as the MCP server, by a program that fires it', async () => {
    const s = await scheduled();
    const caretaker = await s.reopen({ firesSchedules: false, isCaretaker: true });
    expect((await caretaker.call('schedules')).isFiring).toBe(false);
    setClock('03T02:00');
    await openFolder(s.dir, { env: s.env, ...STAYS });
    await caretaker.reach('done');
    expect(s.server.requests).toHaveLength(1);
  });

  it('waits for approval for another user, in a copy of the folder, and after a change in the store', async () => {
    const s = await scheduled();
    const [record] = s.owned.parts.schedules.records;
    const otherHome = temporaryFolder();
    const stranger = await s.reopen({ env: { ...s.env, XDG_CONFIG_HOME: otherHome } });
    await stranger.wake('03T02:00');
    expect(await stranger.one()).toMatchObject({ state: 'unapproved', next: undefined, turns: [] });
    await expect(stranger.act('run')).rejects.toMatchObject({ code: 'forbidden' });
    await stranger.act('pause');
    expect((await stranger.act('resume')).state).toBe('unapproved');
    expect(existsSync(join(otherHome, 'loreloom'))).toBe(false);
    await stranger.story.close();

    const dir = temporaryFolder();
    cpSync(s.dir, dir, { recursive: true });
    const copy = withSchedules(await openFolder(dir, { env: s.env, ...STAYS }));
    await copy.wake('05T03:00');
    expect((await copy.one()).state).toBe('unapproved');
    expect(await copy.act('approve')).toMatchObject({ state: 'on', next: at('06T02:00'), turns: [] });

    const own = await s.reopen({ watch: false });
    expect((await own.one()).state).toBe('on');
    own.owned.parts.store.write(`schedule/${record.id}`, {
      ...record,
      settings: { ...record.settings, cron: '0 * * * *' },
    });
    own.owned.parts.store.write('schedule/junk', { id: 'junk', turns: 7 });
    expect((await (await own.reopen()).call('schedules')).schedules).toMatchObject([{ state: 'unapproved' }]);
    expect(s.server.requests).toEqual([]);
  });

  it('holds parallel steps to one cap, stops with the reason, and starts afresh at its next turn', async () => {
    const s = await scheduled(WIDE);
    s.server.answer((request) => ({
      text: 'Done.',
      usage: { inputTokens: Math.round(request.text.length / 5), outputTokens: 20 },
    }));
    await s.wake('02T02:00');
    await s.reach('done');
    const { inputTokens } = (await s.one()).turns[0].usage;
    const tokens = Math.round(inputTokens * 0.7);
    await s.save({ ...WIDE, id: 'Nightly', cap: { tokens } });
    await s.wake('03T02:00');
    await s.reach('failed', 'done');
    await s.wake('04T02:00');
    await s.reach('failed', 'failed', 'done');
    for (const { usage, detail } of (await s.one()).turns.slice(0, 2)) {
      expect(detail).toContain(`the cap of ${tokens.toLocaleString('en')} tokens a run`);
      expect(usage.inputTokens).toBeGreaterThan(0);
      expect(usage.inputTokens + usage.outputTokens).toBeLessThanOrEqual(tokens);
    }
  });

  it.each([
    [{ cap: { dollars: 0.0001 } }, {}, 'failed', 'the cap of $0.0001 a run'],
    [{ cap: { dollars: 5 }, model: 'openai:house-model' }, {}, 'failed', 'a cap in dollars cannot hold'],
    [{}, { LORELOOM_DAILY_TOKENS: '10' }, 'paused', 'today’s budget of 10 tokens'],
  ])('sends nothing beyond %j %j', async (settings, env, status, words) => {
    const s = await scheduled(settings, { env });
    await s.wake('02T02:00');
    await s.reach(status);
    expect(newsOf(await s.one()).message).toContain(words);
    expect(s.server.requests).toEqual([]);
  });

  it('records a run that cannot start, keeps twenty turns, and tells the doctor', async () => {
    const s = await scheduled(WIDE);
    writeFileSync(join(s.dir, FILE), '{');
    for (let day = 2; day < 25; day++) await s.wake(`${String(day).padStart(2, '0')}T02:00`);
    const { turns, problem } = await s.one();
    expect(turns).toHaveLength(20);
    expect(turns[0]).toMatchObject({ status: 'failed', detail: expect.stringContaining(FILE), isNews: true });
    const { sections } = await s.call('doctor');
    expect(sections.find(({ title }) => title === 'Schedules').items).toEqual([
      { name: 'Nightly', status: 'problem', detail: problem },
    ]);
  });

  it('is checked on saving, and leaves no timer once removed', async () => {
    const s = await scheduled();
    const refusals = [
      [{ cron: 'nightly' }, 'is not a cron pattern'],
      [{ cron: '2031-05-01T00:00:00' }, 'is not a cron pattern'],
      [{ cron: '61 2 * * *' }, 'minute: 61'],
      [{ cron: '* * * * *' }, 'too frequent'],
      [{ cron: '0,58 0,23 * * *' }, 'too frequent'],
      [{ cron: '0 0 30 2 *' }, 'never comes'],
      [{ zone: 'Middle/Earth' }, 'not a time zone'],
      [{ work: { agent: 'nobody', prompt: 'Hi' } }, 'no agent'],
      [{ work: { agent: 'editor', prompt: ' ' } }, 'prompt'],
      [{ work: { workflow: 'missing' } }, 'missing'],
      [{ work: { workflow: 'Revise Chapter' } }, 'asks for an input'],
      [{ model: 'gpt' }, 'gpt'],
      [{ cap: { tokens: 0 } }, 'cap.tokens'],
      [{ name: 'NIGHTLY' }, 'already a schedule'],
    ];
    for (const [settings, words] of refusals)
      await expect(s.save({ name: 'Other', ...settings })).rejects.toThrow(words);
    const pass = await s.save({ name: undefined, work: { workflow: 'Whole-Book Continuity Pass' } });
    expect(pass.name).toBe('Whole-Book Continuity Pass');
    await s.call('removeSchedule', { id: pass.id });
    const timers = vi.spyOn(globalThis, 'setTimeout');
    await s.call('removeSchedule', { id: 'Nightly' });
    expect(timers.mock.calls.filter(([, delay]) => delay > 20_000)).toEqual([]);
    timers.mockRestore();
    expect((await (await s.reopen()).call('schedules')).schedules).toEqual([]);
  });
});
