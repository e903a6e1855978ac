import { nameWithin } from './paths';

/** Lets a program that saves in several steps finish before the file is read. */
const SETTLE_MS = 100;

export interface FolderWatch {
  /** Whether a file or folder, by its name in the story, is worth watching. */
  wants(name: string): boolean;
  changed(name: string): void;
  failed(error: unknown): void;
}

/** Reports files that are added, changed or removed under `root`. Resolves to the function that stops it. */
export async function watchFolder(root: string, watch: FolderWatch): Promise<() => Promise<void>> {
  const chokidar = await import('chokidar');
  const timers = new Map<string, NodeJS.Timeout>();
  const watcher = chokidar.watch(root, {
    ignoreInitial: true,
    followSymlinks: false,
    ignored: (path) => {
      const name = nameWithin(root, path);
      return name !== '' && (name === undefined || !watch.wants(name));
    },
  });
  watcher.on('error', (error) => watch.failed(error));
  watcher.on('all', (_, path) => {
    const name = nameWithin(root, path);
    if (!name) return;
    clearTimeout(timers.get(name));
    const report = () => {
      timers.delete(name);
      watch.changed(name);
    };
    timers.set(name, setTimeout(report, SETTLE_MS));
  });
  await new Promise<void>((resolve) => watcher.once('ready', () => resolve()));

  return async () => {
    await watcher.close();
    for (const timer of timers.values()) clearTimeout(timer);
  };
}
