import { defineConfig } from 'vitest/config';
import { V8_FLAGS } from './src/cli/v8-flags.ts';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Files share a process, so the engine's WebAssembly is compiled once per worker.
    isolate: false,
    maxWorkers: '100%',
    execArgv: V8_FLAGS,
    // A guard against hangs only: no test asserts a duration.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
