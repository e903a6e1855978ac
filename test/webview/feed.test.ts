import { expect, it, onTestFinished, vi } from 'vitest';
import type { ToView } from '../../src/views/agent-messages';
import { Cached } from '../../src/views/cached';
import { Feed } from '../../src/views/feed';

function feedOf(content: { title: string; words: number }) {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const posted: ToView<typeof content>[] = [];
  const page = { isListening: true, post: (message: ToView<typeof content>) => void posted.push(message) };
  const read = vi.fn(async () => ({ phase: 'ready' as const, content: { ...content } }));
  return { feed: new Feed(page, read), page, posted, read };
}

it('turns a thousand events in a second into ten changes, and none while hidden', async () => {
  const content = { title: 'Ebb', words: 0 };
  const { feed, page, posted, read } = feedOf(content);
  const stream = async () => {
    for (let event = 0; event < 1000; event++) {
      content.words++;
      feed.updateSoon();
      await vi.advanceTimersByTimeAsync(1);
    }
  };
  await feed.restart();
  await stream();
  expect(posted).toHaveLength(11);
  expect(posted.at(-1)).toEqual({ type: 'change', content: { words: 1000 } });

  page.isListening = false;
  await stream();
  expect(read).toHaveBeenCalledTimes(11);
});

it('reports a failed reading, and sends everything again after it', async () => {
  const { feed, posted, read } = feedOf({ title: 'Ebb', words: 0 });
  await feed.restart();
  read.mockRejectedValueOnce(new Error('The store is locked.'));
  await feed.update();
  await feed.update();
  expect(posted.slice(1)).toEqual([
    { type: 'state', state: { phase: 'failed', message: 'The store is locked.' } },
    posted[0],
  ]);
});

it('asks again after a reading that failed', async () => {
  const cached = new Cached<string>();
  await expect(cached.get('', () => Promise.reject(new Error('down')))).rejects.toThrow('down');
  expect(await cached.get('', async () => 'back')).toBe('back');
  expect(await cached.get('', async () => 'later')).toBe('back');
});
