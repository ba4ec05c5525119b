import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { sendStatic } from '../../src/cli/serve/static.ts';

const SUB_PATH = '/some/where';

export const APP = resolve('dist/app');

/** A server on loopback. Port 0 takes a free one. */
export async function listen(handler: RequestListener, port = 0) {
  const server = createServer(handler).listen(port, '127.0.0.1');
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  async function close() {
    const closed = new Promise((done) => server.close(done));
    server.closeAllConnections();
    await closed;
  }
  return { origin, close };
}

/** The plainest static host: the build under a sub-path, with no special headers and no fallback page. */
export async function serveApp({ port = 0, root = APP } = {}) {
  if (!existsSync(resolve(root, 'index.html')))
    throw new Error('There is no build: run `npm run build:app`.');
  const server = await listen((request, response) => {
    const { pathname } = new URL(request.url!, 'http://host');
    if (pathname.startsWith(`${SUB_PATH}/`)) void sendStatic(root, pathname.slice(SUB_PATH.length), response);
    else response.writeHead(404).end();
  }, port);
  return { ...server, url: `${server.origin}${SUB_PATH}/` };
}
