import { listen } from './static-server.ts';

const COMMIT = 'c0ffee'.padEnd(40, '0');

interface Options {
  /** By path. */
  files: Record<string, string>;
  symlinks?: string[];
  submodules?: string[];
  /** Besides `main`. */
  branches?: string[];
  /** A recursive listing of more entries than this is cut. */
  treeLimit?: number;
  /** API requests before the rate limit. */
  allowance?: number;
  retryAfter?: number;
}

/** The repository `acme/shop`, on two loopback servers that answer as GitHub's API and raw host are documented to. */
export async function gitHubStandIn({
  files,
  symlinks = [],
  submodules = [],
  branches = [],
  treeLimit = 1e5,
  allowance = 60,
  retryAfter,
}: Options) {
  const requests: string[] = [];
  const shaOf = (folder: string) => Buffer.from(`/${folder}`).toString('hex');
  const cors = {
    'Access-Control-Allow-Origin': '*',
    'Access-Control-Expose-Headers': 'Retry-After, X-RateLimit-Remaining, X-RateLimit-Reset',
  };

  function tree(sha: string, recursive: boolean) {
    const folder = sha === COMMIT ? '' : Buffer.from(sha, 'hex').toString().slice(1);
    const entries = new Map();
    for (const [full, text] of Object.entries(files).filter(([path]) => path.startsWith(folder))) {
      const parts = full.slice(folder.length).split('/');
      for (let depth = 1; depth <= (recursive ? parts.length : 1); depth++) {
        const path = parts.slice(0, depth).join('/');
        const blob = submodules.includes(full)
          ? { type: 'commit', mode: '160000' }
          : {
              type: 'blob',
              mode: symlinks.includes(full) ? '120000' : '100644',
              size: Buffer.byteLength(text),
            };
        entries.set(path, {
          path,
          sha: shaOf(`${folder}${path}/`),
          ...(depth < parts.length ? { type: 'tree', mode: '040000' } : blob),
        });
      }
    }
    const truncated = recursive && entries.size > treeLimit;
    return { sha, truncated, tree: [...entries.values()].slice(0, truncated ? treeLimit : undefined) };
  }

  const api = await listen((request, response) => {
    const url = new URL(request.url!, api.origin);
    const send = (status: number, body: unknown, headers = {}) =>
      response
        .writeHead(status, { ...cors, ...headers })
        .end(typeof body === 'string' ? body : JSON.stringify(body));
    if (requests.push(request.url!) > allowance) {
      const reset = Math.floor(Date.now() / 1000) + 25 * 60;
      return retryAfter
        ? send(429, { message: 'Secondary rate limit' }, { 'Retry-After': retryAfter })
        : send(
            403,
            { message: 'API rate limit exceeded' },
            { 'X-RateLimit-Remaining': 0, 'X-RateLimit-Reset': reset },
          );
    }
    const [, route, rest = ''] =
      /^\/repos\/acme\/shop\/(commits|git\/trees|branches)\/?(.*)/.exec(url.pathname) ?? [];
    if (route === 'git/trees') return send(200, tree(rest, url.searchParams.has('recursive')));
    if (route === 'commits') {
      return ['HEAD', 'main', COMMIT, ...branches].includes(decodeURIComponent(rest))
        ? send(200, COMMIT)
        : send(422, { message: 'No commit found' });
    }
    if (!route) return send(404, { message: 'Not Found' });
    send(200, [{ name: 'main', commit: { sha: COMMIT } }]);
  });

  const raw = await listen((request, response) => {
    const text = files[decodeURIComponent(request.url!).replace(`/acme/shop/${COMMIT}/`, '')];
    response.writeHead(text === undefined ? 404 : 200, cors).end(text);
  });

  return {
    hosts: { api: api.origin, raw: raw.origin },
    requests,
    close: () => Promise.all([api.close(), raw.close()]),
  };
}
