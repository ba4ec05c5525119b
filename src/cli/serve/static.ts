import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';

const TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.mjs': 'text/javascript; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
  '.webmanifest': 'application/manifest+json',
  '.woff2': 'font/woff2',
};

export function contentType(path: string): string {
  return TYPES[extname(path)] ?? 'application/octet-stream';
}

/** Answers with the file under `root` that a URL's path names, or with 404. */
export async function sendStatic(root: string, urlPath: string, response: ServerResponse): Promise<void> {
  const file = join(root, decodeURIComponent(urlPath), urlPath.endsWith('/') ? 'index.html' : '');
  const found = file.startsWith(join(root, sep)) ? await stat(file).catch(() => undefined) : undefined;
  if (!found?.isFile()) {
    response.writeHead(404, { 'Content-Type': 'text/plain', 'Cache-Control': 'no-store' }).end('Not found.');
    return;
  }
  response.writeHead(200, { 'Content-Type': contentType(file), 'Content-Length': found.size });
  // A page that closes mid-download is no fault.
  await pipeline(createReadStream(file), response).catch(() => response.destroy());
}
