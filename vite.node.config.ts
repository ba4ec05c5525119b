import { defineConfig } from 'vite';
import { KEEP_CONSTANTS } from './src/bundle/constants.ts';

/** The command and the library. The app has its own config. */
export default defineConfig({
  publicDir: false,
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/node',
    rolldownOptions: {
      input: { cli: 'src/cli/main.ts', 'cli-worker': 'src/cli/thread.ts', index: 'src/index.ts' },
      output: { ...KEEP_CONSTANTS, chunkFileNames: '[name]-[hash].js' },
    },
  },
});
