import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fail } from '../../diagnostics/index.ts';
import { folderRoutes, sendJson } from './folder.ts';
import { sendStatic } from './static.ts';

/** Browsers keep saved projects by port, so the default stays put. */
const DEFAULT_PORT = 4747;

export interface ServeOptions {
  /** A project to open and keep in step with. */
  dir?: string;
  /** 0 takes any free one. */
  port?: number;
  /** The built app. */
  app?: string;
}

export interface Serving {
  url: string;
  close(): Promise<void>;
}

/** Serves the app on loopback. Resolves once it is listening. */
export async function serve({
  dir,
  port = DEFAULT_PORT,
  app = builtApp(),
}: ServeOptions = {}): Promise<Serving> {
  if (!existsSync(join(app, 'index.html')))
    fail('no-app', 'The app has not been built.', 'Run npm run build.');
  const routes = dir === undefined ? undefined : await folderRoutes(dir);

  async function answer(request: IncomingMessage, response: ServerResponse) {
    const url = new URL(request.url ?? '/', 'http://localhost');
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Cross-Origin-Resource-Policy', 'same-origin');
    response.setHeader('Cache-Control', 'no-store');
    if (routes) response.setHeader('Content-Security-Policy', "frame-ancestors 'self'");
    if (!isOwnRequest(request))
      return void response.writeHead(403).end('Quern answers only its own page, on localhost.');
    if (routes && url.pathname === '/folder.json') return sendJson(response, routes.folder);
    if (routes && url.pathname.startsWith('/folder/')) return routes.answer(url, request, response);
    if (request.method !== 'GET' && request.method !== 'HEAD') return void response.writeHead(405).end();
    // These have a hash or a version in their path.
    if (/^\/(assets|python)\//.test(url.pathname))
      response.setHeader('Cache-Control', 'max-age=31536000, immutable');
    await sendStatic(app, url.pathname, response);
  }

  const server = createServer((request, response) => {
    answer(request, response).catch(() =>
      response.headersSent ? response.destroy() : response.writeHead(400).end(),
    );
  });
  await listen(server, port);
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
    },
  };
}

function builtApp(): string {
  return join(dirname(fileURLToPath(import.meta.url)), '../app');
}

/** A site can point its own name at 127.0.0.1, so the name asked for counts as well as who asks. */
function isOwnRequest({ headers: { host = '', origin } }: IncomingMessage): boolean {
  return (
    /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host) && (origin === undefined || origin === `http://${host}`)
  );
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (thrown) {
    const { code } = thrown as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code})`;
    fail('port', `Port ${port} ${cause}.`, 'Choose another with --port.');
  }
}
