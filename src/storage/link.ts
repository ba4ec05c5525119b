import * as z from 'zod/mini';
import { fail, formatCount, QuernError } from '../diagnostics/index.ts';
import type { FileContent, Files } from '../project/types.ts';
import { decodeText, fromBase64, isCodeFile, toBlob, toBytes } from './content.ts';
import { MAX_FILES } from './import.ts';
import { checkPath } from './paths.ts';
import { inflate, readAtMost } from './streams.ts';
import type { MissingFile } from './types.ts';

/**
 * The format: `#share=1.<length>.<data>`. The data is `length` characters of base64url, holding a
 * gzip of one line of JSON (`header`) followed by the files' bytes in order.
 */
const VERSION = 1;
const PREFIX = '#share=';

/** Firefox opens no longer URL. */
export const MAX_LINK_LENGTH = 1_000_000;
const MAX_UNPACKED_BYTES = 32e6;

const size = z.int().check(z.nonnegative());
const column = z.object({ name: z.string(), type: z.string() });
const header = z.object({
  name: z.string(),
  route: z.optional(z.string().check(z.startsWith('#/'))),
  files: z.array(z.tuple([z.string(), size, z.enum(['text', 'data'])])).check(z.maxLength(MAX_FILES)),
  missing: z
    .array(z.object({ path: z.string(), bytes: size, columns: z.array(column) }))
    .check(z.maxLength(MAX_FILES)),
});

export interface SharedProject {
  name: string;
  files: Files;
  missing: MissingFile[];
  /** The view to open, as the app's `#/…` fragment. */
  route?: string;
}

/** The URL fragment, `#` included. */
export async function encodeLink({ files, ...rest }: SharedProject): Promise<string> {
  const parts = [...files].map(([path, content]) => ({ path, content, blob: toBlob(content) }));
  const head: z.infer<typeof header> = {
    ...rest,
    files: parts.map(({ path, content, blob }) => [
      path,
      blob.size,
      typeof content === 'string' ? 'text' : 'data',
    ]),
  };
  const whole = toBlob(`${JSON.stringify(head)}\n`, ...parts.map(({ blob }) => blob));
  if (whole.size > MAX_UNPACKED_BYTES || files.size > MAX_FILES) tooLargeToShare();
  const data = toBase64Url(await toBytes(await gzip(whole)));
  if (data.length > MAX_LINK_LENGTH) tooLargeToShare();
  return `${PREFIX}${VERSION}.${data.length}.${data}`;
}

/** About how many characters a file adds to a link. */
export async function linkCost(content: FileContent): Promise<number> {
  const blob = toBlob(content);
  return blob.size > MAX_UNPACKED_BYTES / 4 ? Infinity : Math.ceil(((await gzip(blob)).size * 4) / 3);
}

export async function decodeLink(fragment: string): Promise<SharedProject> {
  // Mail programs break long lines.
  const text = fragment.slice(PREFIX.length).replace(/\s|%(0[9AD]|20)/gi, '');
  const [, version, length, rest = ''] = /^(\d+)\.(\d+)\.(.*)$/.exec(text) ?? [];
  if (Number.parseInt(text) > VERSION) {
    fail(
      'link-version',
      'This link was made by a newer Quern.',
      'Reload to update, or open it where it was made.',
    );
  }
  if (!version) return /^[\d.]*$/.test(text) ? cut('Only its start arrived') : damaged();
  if (Number(length) > MAX_LINK_LENGTH) tooLargeToOpen();
  // What follows the stated length is punctuation from the sentence around the link.
  const data = rest.slice(0, Number(length));
  if (data.length < Number(length)) {
    cut(`Only ${formatCount(data.length)} of its ${formatCount(Number(length))} characters arrived`);
  }
  try {
    const packed = toBlob(fromBase64(data));
    return unpack(
      await toBytes(await readAtMost(inflate(packed, 'gzip'), MAX_UNPACKED_BYTES, tooLargeToOpen)),
    );
  } catch (thrown) {
    if (thrown instanceof QuernError) throw thrown;
    damaged();
  }
}

function unpack(bytes: Uint8Array): SharedProject {
  let at = bytes.indexOf(0x0a) + 1;
  const { files: listed, ...rest } = header.parse(
    JSON.parse(new TextDecoder().decode(bytes.subarray(0, at))),
  );
  const files = new Map<string, FileContent>();
  for (const [path, length, kind] of listed) {
    const content = bytes.subarray(at, (at += length));
    const data = isCodeFile(path) ? decodeText(content) : toBlob(content);
    files.set(
      checkPath(path),
      kind === 'text' ? new TextDecoder('utf-8', { ignoreBOM: true }).decode(content) : data,
    );
  }
  if (at !== bytes.length) damaged();
  for (const { path } of rest.missing) checkPath(path);
  return { ...rest, files };
}

function gzip(blob: Blob): Promise<Blob> {
  return new Response(blob.stream().pipeThrough(new CompressionStream('gzip'))).blob();
}

function toBase64Url(bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function cut(detail: string): never {
  fail(
    'link-cut',
    `This link was cut short. ${detail}.`,
    'Ask the sender for the link as a file, or for a zip.',
  );
}

function damaged(): never {
  fail(
    'link-damaged',
    'This link is damaged: part of it changed on the way.',
    'Ask the sender for a new link or a zip.',
  );
}

function tooLargeToOpen(): never {
  fail('link-too-large', 'This link holds more than Quern opens from a link.', 'Ask the sender for a zip.');
}

function tooLargeToShare(): never {
  fail('link-too-large', 'This is too much for a link.', 'Leave out a data file, or send a zip.');
}
