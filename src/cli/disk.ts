import { randomUUID } from 'node:crypto';
import { openAsBlob, readdirSync, readFileSync, realpathSync, statSync, type BigIntStats } from 'node:fs';
import { mkdir, open, realpath, rename, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { fail, formatCount } from '../diagnostics/index.ts';
import type { FileContent } from '../project/types.ts';
import { decodeText, isCodeFile, toBlob, toBytes } from '../storage/content.ts';
import { isSkippedPath } from '../storage/paths.ts';

const MAX_FILES = 100_000;
/** Larger files stay on disk and are streamed. */
const MAX_BYTES_HELD = 1 << 20;

const CAUSES: Record<string, [cause: string, remedy: string]> = {
  ENOENT: ['it does not exist', 'Check the path.'],
  ENOTDIR: ['it is not a folder', "Give the project's folder."],
  EISDIR: ['it is a folder', 'Give a file.'],
  EACCES: ['permission is denied', 'Check who may read and write it.'],
  ENOSPC: ['the disk is full', 'Free some space and run it again.'],
};

async function onDisk<T>(verb: 'read' | 'write', path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (thrown) {
    const { syscall, code = '', message, path: culprit = path } = thrown as NodeJS.ErrnoException;
    if (syscall === undefined) throw thrown;
    const [cause, remedy] = CAUSES[code] ?? [message, 'Check the path and the disk.'];
    const problem = verb === 'read' && code === 'ENOENT' ? 'no-such-file' : `cannot-${verb}`;
    return fail(problem, `Cannot ${verb} ${verb === 'read' ? culprit : path}: ${cause}.`, remedy);
  }
}

/** Code as text and anything else as a Blob. A pipe such as /dev/stdin works too. */
export function readContent(path: string, isText = isCodeFile(basename(path))): Promise<FileContent> {
  return onDisk<FileContent>('read', path, () => {
    if (isText) return decodeText(readFileSync(path));
    return statSync(path).size > MAX_BYTES_HELD ? openAsBlob(path) : toBlob(readFileSync(path));
  });
}

/** Follows links, as `dbt deps` makes them for local packages, but never round a loop. */
export function readFolder(dir: string): Promise<Record<string, FileContent>> {
  const files: [string, FileContent][] = [];
  async function walk(prefix: string, ancestors: string[]): Promise<void> {
    const real = realpathSync(join(dir, prefix));
    if (ancestors.includes(real)) return;
    for (const entry of readdirSync(join(dir, prefix), { withFileTypes: true })) {
      const path = prefix + entry.name;
      const kind = entry.isSymbolicLink() ? statSync(join(dir, path), { throwIfNoEntry: false }) : entry;
      if (kind?.isDirectory() && !isSkippedPath(`${path}/`)) await walk(`${path}/`, [...ancestors, real]);
      else if (kind?.isFile() && !isSkippedPath(path))
        files.push([path, await readContent(join(dir, path), isCodeFile(path))]);
      if (files.length > MAX_FILES) {
        fail(
          'too-many-files',
          `${dir} holds over ${formatCount(MAX_FILES)} files.`,
          "Give the project's own folder.",
        );
      }
    }
  }
  return onDisk('read', dir, () => walk('', []).then(() => Object.fromEntries(files)));
}

export async function writeFiles(folder: string, files: Record<string, FileContent>): Promise<void> {
  for (const [path, content] of Object.entries(files)) await writeContent(resolve(folder, path), content);
}

/** A link stays a link: the file that it leads to is replaced. */
export function writeContent(path: string, content: FileContent): Promise<void> {
  return onDisk('write', path, async () => {
    await mkdir(dirname(path), { recursive: true });
    await replaceFile(await realpath(path).catch(() => path), await toBytes(content));
  });
}

/** A crash leaves the old file or the new one, never part of either. Its permissions are kept. */
export async function replaceFile(path: string, bytes: Uint8Array): Promise<BigIntStats> {
  const draft = join(dirname(path), `.${basename(path).slice(0, 40)}.${randomUUID()}`);
  const old = statSync(path, { throwIfNoEntry: false });
  const file = await open(draft, 'wx');
  try {
    if (old) await file.chmod(old.mode);
    await file.writeFile(bytes);
    await file.sync();
    const written = await file.stat({ bigint: true });
    await file.close();
    await rename(draft, path);
    return written;
  } finally {
    await file.close();
    await rm(draft, { force: true });
  }
}
