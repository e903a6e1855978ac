import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { LongestFirst } from './test/support/longest-first.mts';

/** These install the extension and start editors, so they run after the rest. */
const INSTALLED = ['test/editor/**/*.test.ts', 'test/packaging/vsix.test.ts'];

export default defineConfig({
  plugins: [
    {
      name: 'markdown-as-text',
      transform: (text, id) => (id.endsWith('.md') ? `export default ${JSON.stringify(text)};` : undefined),
    },
  ],
  // Libraries load as they do in the bundles. The Markdown parser's development build is far slower.
  ssr: { resolve: { conditions: ['node'] } },
  test: {
    reporters: ['default', './test/support/skip-reporter.ts'],
    sequence: { sequencer: LongestFirst },
    projects: [
      {
        extends: true,
        test: {
          name: 'core',
          include: ['test/**/*.test.ts'],
          exclude: INSTALLED,
          // Many of these wait on a disk, a socket or another program.
          maxWorkers: availableParallelism() + 1,
          // Loading the product again for each file would take a minute in all.
          isolate: false,
          setupFiles: './test/support/clean-slate.ts',
          unstubEnvs: true,
          restoreMocks: true,
          testTimeout: 120_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 20_000 } },
        },
      },
      {
        extends: true,
        test: {
          name: 'installed',
          include: INSTALLED,
          globalSetup: './test/support/package-extension.ts',
          // One editor leaves part of two cores idle while its browser and its extension host wait for each other.
          maxWorkers: Math.min(availableParallelism(), 4),
          isolate: false,
          sequence: { groupOrder: 1 },
          // A click or key that the workbench dropped gets two more tries. Each failure is printed.
          retry: 2,
          testTimeout: 240_000,
          hookTimeout: 300_000,
          expect: { poll: { timeout: 30_000 } },
        },
      },
    ],
  },
});
