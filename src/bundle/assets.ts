import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Plugin, ResolvedConfig } from 'vite';
import { contentType } from '../cli/serve/static.ts';
import { withoutUnusedExports } from '../engine/native/trim.ts';

const MODULE = 'virtual:assets';
const PYTHON_FILES = [
  'pyodide.mjs',
  'pyodide.asm.mjs',
  'pyodide.asm.wasm',
  'pyodide-lock.json',
  'python_stdlib.zip',
];

const require = createRequire(import.meta.url);

export const PYTHON_FOLDER = `python/${(require('pyodide/package.json') as { version: string }).version}/`;

/** What to serve, by its path from the page. */
type Assets = Map<string, () => Uint8Array | string>;

/** Serves and emits the files that come from packages or are packed at build time. */
export function generatedAssets(): Plugin {
  const assets: Assets = new Map();
  let source = '';
  return {
    name: 'quern:assets',
    configResolved(config) {
      addExamples(assets, config);
      source = `export const engine = ${JSON.stringify(addEngine(assets, config))};
        export const python = ${JSON.stringify(addPython(assets))};`;
    },
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    load: (id) => (id === `\0${MODULE}` ? source : undefined),
    configureServer(server) {
      server.middlewares.use((request, response, next) => {
        const path = new URL(request.url ?? '/', 'http://localhost').pathname.slice(1);
        const read = assets.get(path);
        if (read) response.setHeader('Content-Type', contentType(path)).end(read());
        else next();
      });
    },
    generateBundle() {
      for (const [fileName, read] of assets) this.emitFile({ type: 'asset', fileName, source: read() });
    },
  };
}

/**
 * The engine ships gzipped: 7 MB passes every host's cap on a file, and needs no compression from
 * the host. It is not named `.gz`, which some hosts would unpack on the way.
 */
function addEngine(assets: Assets, config: ResolvedConfig) {
  const wasm = withoutUnusedExports(readFileSync(require.resolve('@duckdb/duckdb-wasm/dist/duckdb-eh.wasm')));
  const name = `engine-${createHash('sha256').update(wasm).digest('hex').slice(0, 8)}.bin`;
  const cached = join(config.cacheDir, name);
  if (!existsSync(cached)) {
    mkdirSync(config.cacheDir, { recursive: true });
    writeFileSync(`${cached}.${process.pid}`, gzipSync(wasm));
    renameSync(`${cached}.${process.pid}`, cached);
  }
  assets.set(`assets/${name}`, () => readFileSync(cached));
  return { path: `assets/${name}`, bytes: statSync(cached).size };
}

function addPython(assets: Assets) {
  const folder = PYTHON_FOLDER;
  let bytes = 0;
  for (const name of PYTHON_FILES) {
    const file = join(dirname(require.resolve('pyodide/package.json')), name);
    assets.set(folder + name, () => readFileSync(file));
    bytes += statSync(file).size;
  }
  return { folder, paths: PYTHON_FILES.map((name) => folder + name), bytes };
}

/** One file per example, so opening one is one request. */
function addExamples(assets: Assets, config: ResolvedConfig) {
  const root = join(config.publicDir, 'examples');
  if (!existsSync(root)) return;
  for (const example of readdirSync(root, { withFileTypes: true })) {
    if (!example.isDirectory()) continue;
    assets.set(`examples/${example.name}.json`, () => JSON.stringify(packed(join(root, example.name))));
  }
}

/** By path: text as it is, and other files in base64. */
function packed(folder: string) {
  const example: Record<'files' | 'binary', Record<string, string>> = { files: {}, binary: {} };
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
  for (const file of files) {
    const [path, bytes] = [relative(folder, file).replaceAll(sep, '/'), readFileSync(file)];
    if (isUtf8(bytes) && !bytes.includes(0)) example.files[path] = bytes.toString();
    else example.binary[path] = bytes.toString('base64');
  }
  return example;
}
