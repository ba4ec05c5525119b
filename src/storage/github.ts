import { fail } from '../diagnostics/index.ts';
import { importEntries, MAX_FILES, type Entry, type OnProgress } from './import.ts';
import { isSkippedPath } from './paths.ts';
import { download, request, type Fetch } from './remote.ts';
import type { Imported } from './types.ts';

export const GITHUB = { api: 'https://api.github.com', raw: 'https://raw.githubusercontent.com' };

/** The statuses for an unknown ref, and for an empty repository. */
const NO_COMMIT = [404, 409, 422];
const SYMLINK_MODE = '120000';

export interface Repository {
  /** `owner/name`. */
  name: string;
  /** A branch, tag or commit, then a folder. A branch's name may hold slashes too. */
  place: string[];
}

interface Tree {
  truncated: boolean;
  tree: { path: string; mode: string; type: 'blob' | 'tree' | 'commit'; sha: string; size?: number }[];
}

/** `owner/name`, or the address of a repository, of a folder in it or of its archive. */
export function parseRepository(text: string): Repository | undefined {
  const [, host, owner, name, rest = ''] =
    /^((?:https?:\/\/)?(?:www\.)?github\.com\/|git@github\.com:)?([\w-]+)\/([\w.-]+?)(?:\.git)?(\/[^?#]*)?(?:[?#].*)?$/i.exec(
      text.trim(),
    ) ?? [];
  if (!owner || !name || /^\.+$/.test(name) || (!host && rest.length > 1)) return undefined;
  const place =
    /^\/(?:tree|commit)\/(?:refs\/(?:heads|tags)\/)?(.+)/.exec(rest) ??
    /^\/archive\/(?:refs\/\w+\/)?(.+)\.zip$/.exec(rest);
  if (!place && rest.length > 1) return undefined;
  return { name: `${owner}/${name}`, place: place?.[1]?.split('/').filter(Boolean).map(decodePart) ?? [] };
}

/** The address of a file's bytes, given that of its page on GitHub. Other addresses pass unchanged. */
export function directUrl(url: URL): URL {
  const [, repository, file] = /^\/([^/]+\/[^/]+)\/(?:blob|raw)\/(.+)/.exec(url.pathname) ?? [];
  return url.hostname === 'github.com' && file ? new URL(`${GITHUB.raw}/${repository}/${file}`) : url;
}

/** Lists through the API, which allows few requests, and reads the files from the raw host. */
export async function readRepository(
  fetch: Fetch,
  repository: Repository,
  onProgress?: OnProgress,
  hosts = GITHUB,
): Promise<Imported> {
  const api = new Api(fetch, hosts.api, repository.name);
  const { commit, folder } = await api.resolve(repository.place);
  const files = await api.listFiles(await api.findFolder(commit, folder), '');
  const entries = files.map(({ path, mode, type, size = 0 }): Entry => {
    const url = `${hosts.raw}/${repository.name}/${commit}/${[...folder, ...path.split('/')].map(encodeURIComponent).join('/')}`;
    const read = async () => (type === 'blob' && mode !== SYMLINK_MODE ? download(fetch, url) : undefined);
    return { path, bytes: size, read };
  });
  return importEntries(folder.at(-1) ?? repository.name.split('/')[1]!, entries, onProgress);
}

class Api {
  constructor(
    private readonly fetch: Fetch,
    private readonly origin: string,
    private readonly repository: string,
  ) {}

  /** Pins one commit, so that a push during the download cannot mix two. */
  async resolve(place: string[]): Promise<{ commit: string; folder: string[] }> {
    let length = 0;
    // The address does not say where a name with slashes ends. Git lets no branch be the start of another.
    do {
      const ref = encodeURIComponent(place.slice(0, ++length).join('/')) || 'HEAD';
      const response = await this.get(`commits/${ref}`, 'application/vnd.github.sha');
      if (!NO_COMMIT.includes(response.status)) {
        return { commit: (await this.expectOk(response).text()).trim(), folder: place.slice(length) };
      }
    } while (length < place.length);
    // Only a repository that cannot be seen has no list of branches.
    this.expectOk(await this.get('branches?per_page=1'));
    const what = place.length > 0 ? `no branch, tag or commit "${place[0]}"` : 'no commits';
    fail('github-not-found', `${this.repository} has ${what}.`, 'Copy the address from its page on GitHub.');
  }

  async findFolder(commit: string, folder: string[]): Promise<string> {
    let sha = commit;
    for (const part of folder) {
      const found = (await this.tree(sha)).tree.find(({ path, type }) => path === part && type === 'tree');
      if (!found) {
        fail(
          'github-not-found',
          `${this.repository} has no folder ${folder.join('/')}.`,
          'Check the address.',
        );
      }
      sha = found.sha;
    }
    return sha;
  }

  /** GitHub cuts a long recursive listing short, and then has to be asked one folder at a time. */
  async listFiles(sha: string, prefix: string): Promise<Tree['tree']> {
    const whole = await this.tree(sha, '?recursive=1');
    const { tree, truncated } = whole.truncated ? await this.tree(sha) : whole;
    const listed = tree.map((item) => ({ ...item, path: prefix + item.path }));
    let files = listed.filter(({ type }) => type !== 'tree');
    for (const { type, path, sha } of whole.truncated ? listed : []) {
      if (type !== 'tree' || isSkippedPath(`${path}/`) || files.length > MAX_FILES) continue;
      files = files.concat(await this.listFiles(sha, `${path}/`));
    }
    if (truncated || files.filter(({ path }) => !isSkippedPath(path)).length > MAX_FILES) {
      fail(
        'too-large',
        `${this.repository} holds too many files.`,
        "Give the address of the project's folder in it.",
      );
    }
    return files;
  }

  private async tree(sha: string, query = ''): Promise<Tree> {
    return this.expectOk(await this.get(`git/trees/${sha}${query}`)).json() as Promise<Tree>;
  }

  private get(path: string, accept = 'application/vnd.github+json'): Promise<Response> {
    return request(this.fetch, `${this.origin}/repos/${this.repository}/${path}`, {
      headers: { Accept: accept },
    });
  }

  private expectOk(response: Response): Response {
    const { status, headers } = response;
    if (response.ok) return response;
    if (status === 404) {
      fail(
        'github-not-found',
        `GitHub has no public repository ${this.repository}.`,
        'Check the name. For a private one, download its zip and open that.',
      );
    }
    if (status !== 403 && status !== 429)
      fail('github', `GitHub answered ${status}.`, 'Try again in a moment.');
    const untilReset = Number(headers.get('X-RateLimit-Reset')) - Date.now() / 1000;
    const seconds =
      headers.get('Retry-After') ?? (headers.get('X-RateLimit-Remaining') === '0' ? untilReset : 60);
    const minutes = Math.max(1, Math.ceil(Number(seconds) / 60) || 1);
    fail(
      'github-rate-limit',
      'GitHub is limiting requests from your network.',
      `Try again in ${minutes === 1 ? 'a minute' : `${minutes} minutes`}, or download the repository's zip and open that.`,
    );
  }
}

function decodePart(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}
