// The Builder in Chromium, with a host that keeps the text, and a real story that checks it.
import { expect } from 'vitest';
import { applyChanges } from '../../src/extension/builder/editing/apply-changes';
import { choicesIn, problemsIn } from '../../src/extension/builder/story-facts';
import { usePages } from './panel-page';

export const fileOf = (...nodes) => `${JSON.stringify({ name: 'Test', nodes }, undefined, 2)}\n`;

export function useBuilders() {
  const open = usePages('builder');
  return async (text, { origin = 'own', story = undefined, ...look } = {}) => {
    const view = await open({ width: 1100, height: 800, ...look });
    const { page, post } = view;
    const host = {
      text,
      serial: 0,
      /** Each is one step of undo. */
      undoSteps: 0,
      others: [],
    };
    let burst;
    const echo = async () => {
      await post({ type: 'text', text: host.text, serial: host.serial, origin });
      if (story) await post({ type: 'problems', problems: await problemsIn({ story }, host.text) });
    };
    const make = (message) => {
      if (message.type !== 'gesture') return void host.others.push(message);
      if (message.burst === undefined || message.burst !== burst) host.undoSteps++;
      [host.text, host.serial, burst] = [
        applyChanges(host.text, message.changes).text,
        message.serial,
        message.burst,
      ];
    };
    if (story)
      await post({ type: 'choices', choices: await choicesIn({ story }, (error) => expect.fail(error)) });
    await echo();
    const step = (path) => page.locator(`.step[data-path="${path}"]`);
    return {
      ...view,
      host,
      echo,
      make,
      step,
      field: (label) => page.locator('.inspector').getByLabel(label, { exact: true }),
      /** Makes the page's gestures so far, and gives the steps that the file then has. */
      async nodes() {
        for (const message of await view.takeSent()) make(message);
        await echo();
        return JSON.parse(host.text).nodes;
      },
      connect: (from, to) => drag(page, step(from).locator('.source'), step(to)),
      showRun(run) {
        const empty = {
          watched: null,
          output: null,
          agentRun: null,
          conversation: null,
          log: null,
          plan: null,
        };
        const content = { ...empty, runs: [], run, nodes: run.nodes, glimpses: {}, openSuggestions: [] };
        return post({ type: 'run', message: { type: 'state', state: { phase: 'ready', content } } });
      },
    };
  };
}

/** Drags from the middle of one thing to the middle of another, or by a distance. */
export async function drag(page, from, to) {
  const middle = async (locator) => {
    const { x, y, width, height } = await locator.boundingBox();
    return [x + width / 2, y + height / 2];
  };
  await from.hover();
  const start = await middle(from);
  const end = Array.isArray(to) ? start.map((each, at) => each + to[at]) : await middle(to);
  await page.mouse.down();
  await page.mouse.move(...end, { steps: 4 });
  await page.mouse.up();
}
