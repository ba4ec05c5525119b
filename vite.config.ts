import { svelte } from '@sveltejs/vite-plugin-svelte';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { generatedAssets } from './src/bundle/assets.ts';
import { KEEP_CONSTANTS } from './src/bundle/constants.ts';
import { serviceWorker } from './src/bundle/offline.ts';
import { contentSecurityPolicy } from './src/bundle/policy.ts';

const inPackages = (path: string) => fileURLToPath(new URL(`node_modules/${path}`, import.meta.url));

/** The app. Every URL in it is relative, so it works from any static host and sub-path. */
export default defineConfig({
  base: './',
  plugins: [svelte({ configFile: false }), generatedAssets(), contentSecurityPolicy(), serviceWorker()],
  resolve: {
    // The package's own `./blocking` export is its build for Node.
    alias: {
      '@duckdb/duckdb-wasm/blocking': inPackages('@duckdb/duckdb-wasm/dist/duckdb-browser-blocking.mjs'),
    },
  },
  worker: { format: 'es', rolldownOptions: { output: KEEP_CONSTANTS } },
  build: {
    outDir: 'dist/app',
    target: 'es2023',
    // The first with light-dark(), which the colours rely on and which cannot be rewritten for older ones.
    cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
    // The policy allows no data: fonts or scripts.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    cssCodeSplit: false,
    rolldownOptions: {
      output: {
        // Left alone, what the views share would be a hundred tiny files, each a request before one can type.
        codeSplitting: {
          groups: [
            { name: 'shell', tags: ['$initial'] },
            // Split and MenuList bring libraries of their own.
            { name: 'kit', test: /@lucide|ui[\\/]kit[\\/](?!Split|MenuList)/ },
          ],
        },
      },
    },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000,
  },
});
