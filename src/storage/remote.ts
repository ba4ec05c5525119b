import { fail, QuernError } from '../diagnostics/index.ts';
import { MAX_IMPORT_BYTES } from './import.ts';
import { readAtMost } from './streams.ts';

/** A `fetch` that reaches only what the user has agreed to. */
export type Fetch = (url: string, init?: RequestInit) => Promise<Response>;

export function parseWebUrl(text: string): URL {
  const url = URL.canParse(text.trim()) ? new URL(text.trim()) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username) {
    fail('bad-url', `"${text.slice(0, 80)}" is not a web address.`, 'Give one that starts with https://.');
  }
  return url;
}

/** Sends neither cookies nor the page's address. */
export async function request(fetch: Fetch, url: string, init?: RequestInit): Promise<Response> {
  try {
    return await fetch(url, { ...init, credentials: 'omit', referrerPolicy: 'no-referrer' });
  } catch (thrown) {
    unreachable(url, thrown);
  }
}

export async function download(fetch: Fetch, url: string, onBytes?: (count: number) => void): Promise<Blob> {
  const response = await request(fetch, url);
  const { host, pathname } = new URL(url);
  if (response.status === 429) {
    fail(
      'rate-limit',
      `${host} is limiting requests from your network.`,
      'Try again later, or download it yourself and open it here.',
    );
  }
  if (!response.ok || !response.body) {
    fail(
      'download',
      `${host} answered ${response.status} for ${pathname}.`,
      'Check the address, and that it is public.',
    );
  }
  const tooLarge = () =>
    fail('too-large', `${pathname} is larger than ${MAX_IMPORT_BYTES / 1e9} GB.`, 'Use a smaller file.');
  if (Number(response.headers.get('Content-Length')) > MAX_IMPORT_BYTES) {
    void response.body.cancel();
    tooLarge();
  }
  let count = 0;
  return readAtMost(response.body, MAX_IMPORT_BYTES, tooLarge, (chunk) =>
    onBytes?.((count += chunk.length)),
  ).catch((thrown: unknown) => unreachable(url, thrown));
}

function unreachable(url: string, thrown: unknown): never {
  if (thrown instanceof QuernError || (thrown as Error).name === 'AbortError') throw thrown;
  fail(
    'unreachable',
    `${new URL(url).host} could not be read. It may be down, redirect to another site, or not allow other sites to read it (CORS).`,
    'Download the file yourself and open it here.',
  );
}
