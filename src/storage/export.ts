import { Zip, ZipDeflate, ZipPassThrough } from 'fflate';
import type { FileContent, Files } from '../project/types.ts';
import { toBlob, toBytes } from './content.ts';
import { HISTORY_IGNORE, HISTORY_PATH, isProjectFolder } from './paths.ts';
import type { EncodedHistory } from './types.ts';

/** Small enough to compress between two frames. */
const SLICE_BYTES = 1 << 18;
const ALREADY_PACKED = /\.(parquet|gz|zip|xlsx|png|jpe?g)$/i;

/** The project's own files, and its table history in a folder that git ignores. */
export function exportedFiles(files: Files, history?: EncodedHistory): Files {
  return history ? new Map<string, FileContent>([...files, [HISTORY_PATH, history], HISTORY_IGNORE]) : files;
}

/** A project's name as the name of a folder or a zip. */
export function folderName(name: string): string {
  const plain = name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_]+/gu, '-')
    .replace(/^-|-$/g, '');
  return plain === '' || isProjectFolder(plain) || /^(target|logs|venv)$/.test(plain)
    ? `quern-${plain || 'project'}`
    : plain;
}

export async function writeZip(folder: string, files: Files): Promise<Blob> {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((fault, chunk) => {
    if (fault) throw fault;
    chunks.push(chunk);
  });
  for (const [path, content] of files) {
    const member = new (ALREADY_PACKED.test(path) ? ZipPassThrough : ZipDeflate)(`${folder}/${path}`);
    zip.add(member);
    const blob = toBlob(content);
    let at = 0;
    do member.push(await toBytes(blob.slice(at, (at += SLICE_BYTES))), at >= blob.size);
    while (at < blob.size);
  }
  zip.end();
  return toBlob(...chunks);
}

/** Writes into a new folder under `parent`, so nothing there is overwritten. Returns its name. */
export async function writeFolder(
  parent: FileSystemDirectoryHandle,
  folder: string,
  files: Files,
): Promise<string> {
  const taken = new Set<string>();
  for await (const name of parent.keys()) taken.add(name.toLowerCase());
  let name = folder;
  for (let count = 2; taken.has(name); count++) name = `${folder}-${count}`;
  for (const [path, content] of files) {
    const parts = [name, ...path.split('/')];
    let directory = parent;
    for (const part of parts.slice(0, -1))
      directory = await directory.getDirectoryHandle(part, { create: true });
    const file = await (await directory.getFileHandle(parts.at(-1)!, { create: true })).createWritable();
    await file.write(content);
    await file.close();
  }
  return name;
}
