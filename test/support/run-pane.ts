// The host's side of a run pane, on a real story, for a page or a test to listen to.
import { onTestFinished } from 'vitest';
import { RunFeed } from '../../src/views/run-feed';
import { FILE } from './workflows';

export function feedOf(s, post, file = FILE) {
  const pane = { file, isShowing: true, post: (message) => post(JSON.parse(JSON.stringify(message))) };
  const calls = [];
  const story = { call: (name, input) => (calls.push(name), s.call(name, input)) };
  const feed = new RunFeed(pane, async () => ({ story, suggestions: await s.open() }));
  s.story.on((event) => feed.notice(event.type === 'suggestions' ? undefined : event));
  onTestFinished(() => {
    pane.isShowing = false;
    feed.stop();
  });
  return { feed, pane, calls };
}

export const chaptersOf = (count) =>
  Array.from({ length: count }, (_, at) => `# Chapter ${at + 1}\n\nRain fell on day ${at + 1}.\n`).join('\n');
