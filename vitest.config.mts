import { defineConfig } from 'vitest/config';
import { SkipReporter } from './test/support/skip-reporter';

/** These install the product and start editors, so they get the computer to themselves. */
const INSTALLED = ['test/editor/**/*.test.ts', 'test/packaging/**/*.test.ts'];

export default defineConfig({
  test: {
    reporters: ['default', new SkipReporter()],
    projects: [
      {
        test: {
          name: 'core',
          include: ['test/**/*.test.ts'],
          exclude: INSTALLED,
          testTimeout: 120_000,
          hookTimeout: 120_000,
          expect: { poll: { timeout: 20_000 } },
        },
      },
      {
        test: {
          name: 'installed',
          include: INSTALLED,
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          testTimeout: 300_000,
          hookTimeout: 300_000,
          expect: { poll: { timeout: 30_000 } },
        },
      },
    ],
  },
});
