import { fail, formatCount } from '../diagnostics/index.ts';
import type { FileContent } from '../project/types.ts';
import { isCodeFile, toFileContent } from './content.ts';
import { checkHistory } from './history.ts';
import { checkPath, HISTORY_PATH, isProjectFolder, isSkippedPath } from './paths.ts';
import type { Imported } from './types.ts';

export const MAX_FILES = 20_000;
export const MAX_IMPORT_BYTES = 1e9;
/** Code is held as text and compiled, so it has a lower limit than data. */
const MAX_CODE_BYTES = 50e6;
const READS_AT_ONCE = 6;
const MAX_LFS_POINTER_BYTES = 1024;

/** A file that has been listed but not read. */
export interface Entry {
  path: string;
  bytes: number;
  /** Undefined for what cannot be a project's file, such as a symbolic link. */
  read(): Promise<Blob | undefined>;
}

export type OnProgress = (done: number, total: number) => void;

/** Checks a listing against the limits before it reads anything, then reads what belongs in a project. */
export async function importEntries(
  name: string,
  listing: Entry[],
  onProgress?: OnProgress,
): Promise<Imported> {
  for (const { path } of listing) checkPath(path);
  const { root, entries } = unwrap(listing);
  const isWanted = ({ path }: Entry) => path === HISTORY_PATH || !isSkippedPath(path);
  const wanted = entries.filter(isWanted);
  checkLimits(name, wanted);

  const contents = new Map<string, FileContent | undefined>();
  const queue = [...wanted].reverse();
  const readQueued = async () => {
    for (let entry = queue.pop(); entry; entry = queue.pop()) {
      const blob = await entry.read();
      const usable = blob && !(await isLfsPointer(blob));
      contents.set(entry.path, usable ? await toFileContent(entry.path, blob) : undefined);
      onProgress?.(contents.size, wanted.length);
    }
  };
  await Promise.all(Array.from({ length: READS_AT_ONCE }, readQueued)).finally(() => queue.splice(0));

  const files = new Map<string, FileContent>();
  const skipped = entries.filter((entry) => !isWanted(entry)).map(({ path }) => path);
  for (const { path } of wanted) {
    const content = contents.get(path);
    if (content === undefined) skipped.push(path);
    else if (path !== HISTORY_PATH) files.set(path, content);
  }
  const history = contents.get(HISTORY_PATH);
  return {
    name: root ?? name,
    files,
    history: history ? await checkHistory(history, HISTORY_PATH) : undefined,
    skipped: skipped.filter((path) => !/(^|\/)(\.git|\.quern|__MACOSX|\.DS_Store)(\/|$)/.test(path)),
  };
}

/** Git LFS leaves a few lines in a large file's place, which would otherwise be read as its data. */
export async function isLfsPointer(blob: Blob): Promise<boolean> {
  return blob.size < MAX_LFS_POINTER_BYTES && (await blob.text()).startsWith('version https://git-lfs.');
}

/** Steps into a folder that holds everything, as a zipped folder has. */
function unwrap(entries: Entry[], root?: string): { root?: string; entries: Entry[] } {
  const tops = new Set(
    entries.filter(({ path }) => !isSkippedPath(path)).map(({ path }) => /^[^/]*\/?/.exec(path)![0]),
  );
  const [top] = tops;
  if (tops.size !== 1 || !top?.endsWith('/') || isProjectFolder(top.slice(0, -1))) return { root, entries };
  const inside = entries.filter(({ path }) => path.startsWith(top));
  return unwrap(
    inside.map((entry) => ({ ...entry, path: entry.path.slice(top.length) })),
    top.slice(0, -1),
  );
}

export function checkLimits(name: string, entries: Pick<Entry, 'path' | 'bytes'>[]): void {
  const total = (some: typeof entries) => some.reduce((sum, { bytes }) => sum + bytes, 0);
  const refuse = (what: string) =>
    fail('too-large', `${name} holds more than ${what}.`, 'Open a smaller part of it.');
  if (entries.length === 0) fail('empty-import', `${name} holds no project files.`, 'Choose another one.');
  if (entries.length > MAX_FILES) refuse(`${formatCount(MAX_FILES)} files`);
  if (total(entries) > MAX_IMPORT_BYTES) refuse(`${MAX_IMPORT_BYTES / 1e9} GB`);
  if (total(entries.filter(({ path }) => isCodeFile(path))) > MAX_CODE_BYTES)
    refuse(`${MAX_CODE_BYTES / 1e6} MB of code`);
}
