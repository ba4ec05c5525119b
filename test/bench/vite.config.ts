import { defineConfig } from 'vite';
import { KEEP_CONSTANTS } from '../../src/bundle/constants.ts';

/** Bundled as the product is: run from source, every call across modules would go through a getter. */
export default defineConfig({
  publicDir: false,
  logLevel: 'error',
  build: {
    ssr: 'test/bench/main.ts',
    target: 'node20',
    outDir: 'dist/bench',
    rolldownOptions: { output: KEEP_CONSTANTS },
  },
});
