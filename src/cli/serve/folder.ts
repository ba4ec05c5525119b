import { createHash } from 'node:crypto';
import { realpath } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { basename } from 'node:path';
import { buffer, json } from 'node:stream/consumers';
import { error, fail, QuernError } from '../../diagnostics/index.ts';
import { decodeText } from '../../storage/content.ts';
import { FOLDER_HEADER, type ServedFolder, type TextFile } from '../../storage/folder-protocol.ts';
import { checkLimits } from '../../storage/import.ts';
import { Disk } from './disk.ts';

export interface FolderRoutes {
  folder: ServedFolder;
  /** Answers a request under `/folder/`: see storage/folder-protocol.ts. */
  answer(url: URL, request: IncomingMessage, response: ServerResponse): Promise<void>;
}

export async function folderRoutes(dir: string): Promise<FolderRoutes> {
  const noFolder = () =>
    fail(
      'no-folder',
      `${dir} is not a folder that can be read.`,
      'Check the path, or create a project with quern init.',
    );
  const disk = new Disk(await realpath(dir).catch(noFolder));
  const listing = await disk
    .list()
    .catch((thrown: unknown) => (thrown instanceof QuernError ? Promise.reject(thrown) : noFolder()));
  if (listing.length > 0) checkLimits(dir, listing);
  const folder = {
    id: createHash('sha256').update(disk.root).digest('hex').slice(0, 16),
    name: basename(disk.root),
  };

  async function answer(url: URL, request: IncomingMessage, response: ServerResponse) {
    // No other site can send this header: its browser would first ask for leave, and get none.
    if (request.headers[FOLDER_HEADER] !== folder.id) return void response.writeHead(403).end();
    const path = url.searchParams.get('path') ?? '';
    const seen = url.searchParams.get('tag') ?? '';
    try {
      switch (`${request.method} ${url.pathname}`) {
        case 'GET /folder/list':
          return sendJson(response, await disk.list());
        case 'POST /folder/texts':
          return sendJson(response, await readTexts(disk, (await json(request)) as string[]));
        case 'PUT /folder/file':
          return sendJson(response, await disk.write(path, await buffer(request), seen));
        case 'DELETE /folder/file':
          return sendJson(response, await disk.remove(path, seen));
        case 'GET /folder/file': {
          const file = await disk.read(path);
          if (!file) fail('no-file', `${path} is no longer on disk.`, 'Reload the page.');
          return void response
            .writeHead(200, { ETag: file.tag, 'Content-Type': 'application/octet-stream' })
            .end(file.bytes);
        }
        default:
          response.writeHead(404).end();
      }
    } catch (thrown) {
      const { code, message, path: file } = thrown as NodeJS.ErrnoException;
      const remedy = 'Check its permissions and the free space, or download the project.';
      const fault = error(
        'disk',
        `${path || file || folder.name} could not be read or written on disk (${code ?? message}).`,
        remedy,
      );
      sendJson(response, thrown instanceof QuernError ? thrown.diagnostic : fault, 400);
    }
  }
  return { folder, answer };
}

async function readTexts(disk: Disk, paths: string[]): Promise<TextFile[]> {
  const texts: TextFile[] = [];
  for (const path of paths) {
    const file = await disk.read(path);
    if (file) texts.push({ path, tag: file.tag, text: decodeText(file.bytes) });
  }
  return texts;
}

export function sendJson(response: ServerResponse, value: unknown, status = 200): void {
  response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(value));
}
