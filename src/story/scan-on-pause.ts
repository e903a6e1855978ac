import type { Story } from './api';
import { roleOf } from './layout';

/** Scans now, and again whenever the manuscript or lore has rested for `pauseMs()`. Returns the way to stop. */
export function scanOnPause(story: Story, root: string, pauseMs: () => number): () => void {
  let timer: NodeJS.Timeout | undefined;
  let wasPaused = false;
  const scanIn = (delay: number) => {
    clearTimeout(timer);
    // A failed scan is reported in the Archivist's status, which every view shows.
    timer = setTimeout(() => void story.call('scan', { automatic: true }).catch(() => undefined), delay);
  };
  // In a vault, CONFIG.md says which notes are the manuscript.
  const isRead = (file: string) => roleOf(root, file) !== undefined || /^config\.md$/i.test(file);
  const stopListening = story.on((event) => {
    if (event.type === 'text' && isRead(event.file)) scanIn(pauseMs());
    if (event.type !== 'archivist' || event.status.state === 'scanning') return;
    if (event.status.state === 'idle' && wasPaused) scanIn(0);
    wasPaused = event.status.state === 'paused';
  });
  story.call('status').then(
    ({ archivist }) => (wasPaused ||= archivist.state === 'paused'),
    () => undefined,
  );
  scanIn(0);
  return () => {
    stopListening();
    clearTimeout(timer);
  };
}
