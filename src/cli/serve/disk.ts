import type { BigIntStats } from 'node:fs';
import { lstat, mkdir, readdir, readFile, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fail } from '../../diagnostics/index.ts';
import { decodeText, isCodeFile } from '../../storage/content.ts';
import type { Listing, Written } from '../../storage/folder-protocol.ts';
import { MAX_FILES } from '../../storage/import.ts';
import { checkPath, HISTORY_IGNORE, HISTORY_PATH, isPlainPath, isSkippedPath } from '../../storage/paths.ts';
import { replaceFile } from '../disk.ts';

const statOf = (file: string) => lstat(file, { bigint: true }).catch(() => undefined);
const tagOf = ({ ino, size, mtimeNs }: BigIntStats) => `"${ino}-${size}-${mtimeNs}"`;

/** A project's folder. Nothing outside it, hidden in it or behind a symbolic link is read or written. */
export class Disk {
  private queue: Promise<unknown> = Promise.resolve();

  constructor(readonly root: string) {}

  async list(): Promise<Listing> {
    const paths = [HISTORY_PATH];
    if (!(await statOf(join(this.root, dirname(HISTORY_PATH))))?.isDirectory()) paths.pop();
    await this.walk('', paths);
    const stats = await Promise.all(paths.map((path) => statOf(join(this.root, path))));
    return paths.flatMap((path, index) => {
      const stat = stats[index];
      return stat?.isFile() ? [{ path, tag: tagOf(stat), bytes: Number(stat.size) }] : [];
    });
  }

  /** Undefined if it is gone. The tag is taken first, so a write during the read shows as a change. */
  async read(path: string): Promise<{ tag: string; bytes: Buffer } | undefined> {
    const file = await this.locate(path);
    const stat = await statOf(file);
    return stat?.isFile() ? { tag: tagOf(stat), bytes: await readFile(file) } : undefined;
  }

  /** `seen` is the tag of the state that the change was made to. A newer state is kept beside it. */
  write(path: string, bytes: Uint8Array, seen: string): Promise<Written> {
    return this.inTurn(async () => {
      const file = await this.locate(path);
      await mkdir(dirname(file), { recursive: true });
      if (path === HISTORY_PATH) {
        await writeFile(join(this.root, HISTORY_IGNORE[0]), HISTORY_IGNORE[1], { flag: 'wx' }).catch(
          () => {},
        );
      }
      const stat = await statOf(file);
      const changed = stat !== undefined && tagOf(stat) !== seen;
      const old = stat && (changed || isCodeFile(path)) ? await readFile(file) : undefined;
      const next = old && isCodeFile(path) ? withLineEnds(old, bytes) : bytes;
      if (stat && old?.equals(next)) return { tag: tagOf(stat) };
      const keptAs = changed ? await this.keepAside(path, old!) : undefined;
      return { tag: tagOf(await replaceFile(file, next)), keptAs };
    });
  }

  /** A file that changed since `seen` stays, and comes back to the page as a new one. */
  remove(path: string, seen: string): Promise<Written> {
    return this.inTurn(async () => {
      const file = await this.locate(path);
      const stat = await statOf(file);
      if (!stat || tagOf(stat) !== seen) return {};
      await rm(file);
      // Removing a folder fails unless it is empty.
      for (let folder = dirname(file); folder !== this.root; folder = dirname(folder))
        await rmdir(folder).catch(() => {});
      return {};
    });
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => {});
    return done;
  }

  private async walk(folder: string, paths: string[]): Promise<void> {
    const entries = await readdir(join(this.root, folder), { withFileTypes: true }).catch(
      (thrown: unknown) => {
        if (folder === '') throw thrown;
        return [];
      },
    );
    for (const entry of entries) {
      const path = folder + entry.name;
      if (!isPlainPath(path) || isSkippedPath(entry.isDirectory() ? `${path}/` : path)) continue;
      if (entry.isDirectory()) await this.walk(`${path}/`, paths);
      else if (paths.push(path) > MAX_FILES) {
        fail(
          'too-large',
          `${this.root} holds more than ${MAX_FILES} files.`,
          "Serve the project's own folder.",
        );
      }
    }
  }

  private async locate(path: string): Promise<string> {
    let file = this.root;
    let linked = false;
    for (const part of checkPath(path).split('/')) {
      file = join(file, part);
      linked ||= (await statOf(file))?.isSymbolicLink() ?? false;
    }
    if (linked || (path !== HISTORY_PATH && isSkippedPath(path))) {
      const why = linked ? 'is behind a symbolic link' : 'is hidden, or in a folder that tools write';
      fail(
        'not-served',
        `${path} ${why}, so quern serve leaves it alone.`,
        'Rename or delete it in the project.',
      );
    }
    return file;
  }

  private async keepAside(path: string, bytes: Uint8Array): Promise<string> {
    let aside = `${path}.conflict`;
    for (let count = 2; await statOf(join(this.root, aside)); count++) aside = `${path}.conflict-${count}`;
    await replaceFile(join(this.root, aside), bytes);
    return aside;
  }
}

/** The editor ends lines with LF. A file that had CRLF keeps it, so that git shows only the edit. */
function withLineEnds(old: Uint8Array, next: Uint8Array): Uint8Array {
  if (!/^[^\n]*\r\n/.test(decodeText(old))) return next;
  return Buffer.from(decodeText(next).replace(/\r?\n/g, '\r\n'));
}
