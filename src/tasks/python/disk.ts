import type { PyodideAPI } from 'pyodide';
import type { FileContent, Files } from '../../project/types.ts';

const PROJECT = '/project';
/** Larger files are left out, since each is a copy in memory. */
const MAX_FILE_BYTES = 64 * 2 ** 20;

/** Python's file system. */
export class Disk {
  /** The project's files as they were copied in. `stamp` changes when Python writes or replaces one. */
  private readonly copies = new Map<string, { content: FileContent; stamp: string }>();

  constructor(private readonly fs: PyodideAPI['FS']) {
    fs.mkdirTree(PROJECT);
  }

  write(path: string, content: string | Uint8Array): void {
    this.fs.mkdirTree(path.slice(0, path.lastIndexOf('/')));
    this.fs.writeFile(path, content);
  }

  /** Leaves these files in the project's folder, and nothing that an earlier run wrote there. */
  async mirror(files: Files): Promise<void> {
    this.fs.chdir(PROJECT);
    const current = new Set(this.sweep('', files));
    for (const path of this.copies.keys()) if (!current.has(path)) this.copies.delete(path);
    for (const [path, content] of files) {
      if (current.has(path) || (typeof content !== 'string' && content.size > MAX_FILE_BYTES)) continue;
      const file = `${PROJECT}/${path}`;
      this.write(file, await bytesOf(content));
      // Dated back, so that a write within this millisecond shows too.
      this.fs.utime(file, Date.now(), Date.now() - 1000);
      this.copies.set(path, { content, stamp: this.stampOf(file) });
    }
  }

  /** Deletes all but the copies that are still current, whose paths it returns. */
  private sweep(folder: string, files: Files): string[] {
    const names: string[] = this.fs.readdir(`${PROJECT}/${folder}`);
    return names.flatMap((name) => {
      if (name === '.' || name === '..') return [];
      const path = folder + name;
      const file = `${PROJECT}/${path}`;
      if (this.fs.isDir(this.fs.lstat(file).mode)) {
        const inside = this.sweep(`${path}/`, files);
        if (inside.length === 0) this.fs.rmdir(file);
        return inside;
      }
      const copy = this.copies.get(path);
      if (copy && copy.content === files.get(path) && copy.stamp === this.stampOf(file)) return path;
      this.fs.unlink(file);
      return [];
    });
  }

  private stampOf(file: string): string {
    const { ino, mtime } = this.fs.lstat(file);
    return `${ino} ${Number(mtime)}`;
  }
}

export async function bytesOf(content: FileContent): Promise<string | Uint8Array> {
  return typeof content === 'string' ? content : new Uint8Array(await content.arrayBuffer());
}
