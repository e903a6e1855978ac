import { expect, it } from 'vitest';
import { ScheduleDesk } from '../../src/story/schedules/desk';
import { agentStory } from '../support/agents';
import { temporaryFolder } from '../support/folders';
import { browserSuite } from '../support/requirements';
import { mission, useAgentPages } from './agent-examples';
import { inspect } from './panel-page';

const CLEAN = { faults: [], overflow: 0 };

browserSuite('Schedules in Mission Control', () => {
  const open = useAgentPages('mission', { width: 1050, height: 800 });

  it('adds, runs, edits, pauses and removes a schedule of a real story', async () => {
    const s = await agentStory({
      env: { XDG_CONFIG_HOME: temporaryFolder() },
      watch: true,
      firesSchedules: true,
    });
    const desk = new ScheduleDesk();
    desk.show();
    const { page, button, change, takeSent, setTheme } = await open(
      mission([], { schedules: await desk.read(s.story) }),
    );
    const press = async (name) => {
      await button(name).click();
      for (const request of await takeSent()) await desk.hear(s.story, request);
      await change({ schedules: await desk.read(s.story) });
    };
    const field = (label) => page.getByLabel(label, { exact: true });

    await field('What to run').selectOption('agent:editor');
    await page.getByLabel('What to ask of it').fill('<b>Tighten</b> the last scene');
    await field('When').selectOption('pattern');
    await field('Pattern').fill('* * * * *');
    await page.getByRole('status').getByText('too frequent').waitFor();
    await press('Save');
    expect(await page.getByRole('alert').innerText()).toContain('too frequent');
    await field('When').selectOption('weekly');
    await field('Day').selectOption('Friday');
    await field('Time zone').fill('Asia/Tokyo');
    await field('Cap a run, in dollars').fill('0.5');
    await page.getByText(/^Next: Fri.*02:00 · Fri.*02:00 · Fri/).waitFor();
    expect(await page.getByRole('alert').count()).toBe(0);
    expect(await inspect(page, 'schedule-form')).toEqual(CLEAN);
    await press('Save');
    await page.getByText('Every Friday at 02:00 (Asia/Tokyo) · at most $0.50 a run').waitFor();
    expect(await page.locator('.schedule-work').innerText()).toBe('<b>Tighten</b> the last scene');

    await press('Run Now editor');
    await expect.poll(async () => (await s.call('runs')).runs[0].status).toBe('failed');
    await press('Pause editor');
    await setTheme('light');
    expect(await inspect(page, 'schedules')).toEqual(CLEAN);
    await page.getByRole('button', { name: /^Show run/ }).click();
    expect(await takeSent()).toEqual([{ type: 'inspect', run: (await s.call('runs')).runs[0].id }]);

    await press('Edit editor');
    await field('Name').fill('Fridays');
    await press('Save');
    expect((await s.call('schedules')).schedules).toMatchObject([
      {
        name: 'Fridays',
        cron: '0 2 * * 5',
        state: 'paused',
        cap: { dollars: 0.5 },
        turns: [{ status: 'failed' }],
      },
    ]);
    await press('Remove Fridays');
    await press('Remove for Good Fridays');
    expect((await s.call('schedules')).schedules).toEqual([]);
  });
});
