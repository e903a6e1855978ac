import { defineConfig } from 'vitest/config';
import tests from '../../vitest.config.mts';

export default defineConfig({
  plugins: tests.plugins,
  test: { include: ['test/bench/*.bench.ts'], fileParallelism: false, testTimeout: 600_000 },
});
