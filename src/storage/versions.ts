import type { FileContent, Files } from '../project/types.ts';
import { keysUnder, transact } from './database.ts';
import type { FileChanges } from './types.ts';

/** Steady typing leaves one version in this time. */
const INTERVAL_MS = 60_000;
/** An edit that takes away this many characters always leaves one. */
const LARGE_CUT = 40;
const MOST_TEXT_VERSIONS = 50;
const MOST_DATA_VERSIONS = 2;
const MOST_DATA_BYTES = 100e6;

export interface Version {
  path: string;
  /** When it was replaced, in milliseconds since 1970. */
  time: number;
}

/** The newest first. Deleted files have versions too. */
export async function listVersions(project: string): Promise<Version[]> {
  const keys = await transact(['versions'], 'readonly', ({ store }) => store.getAllKeys(keysUnder(project)));
  return keys.map(([, path, time]) => ({ path, time })).sort((a, b) => b.time - a.time);
}

export function readVersion(project: string, { path, time }: Version): Promise<FileContent | undefined> {
  return transact(['versions'], 'readonly', ({ store }) => store.get([project, path, time]));
}

export function clearVersions(project: string): Promise<void> {
  return transact(['versions'], 'readwrite', ({ store }) => store.delete(keysUnder(project)));
}

/** Keeps what `changes` replace in `before`, where that is worth a version or `always` is set. */
export async function keepVersions(
  project: string,
  before: Files,
  changes: FileChanges,
  { always = false } = {},
): Promise<void> {
  const replaced = [...changes].filter(([path, content]) => before.has(path) && before.get(path) !== content);
  if (replaced.length === 0) return;
  const added = new Map(
    [...changes].flatMap(([path, content]) => (content && !before.has(path) ? [[content, path]] : [])),
  );
  await transact(['versions'], 'readwrite', async ({ store }) => {
    for (const [path, content] of replaced) {
      const old = before.get(path)!;
      const keys = await store.getAllKeys(keysUnder(project, path));
      const movedTo = content === null && added.get(old);
      if (movedTo) {
        for (const key of keys) await store.put((await store.get(key))!, [project, movedTo, key[2]]);
        await store.delete(keysUnder(project, path));
        continue;
      }
      const last = keys.at(-1)?.[2] ?? 0;
      const due = always || Date.now() - last >= INTERVAL_MS || isLargeCut(old, content);
      if (!due || old === '' || (old instanceof Blob && old.size > MOST_DATA_BYTES)) continue;
      await store.put(old, [project, path, Math.max(Date.now(), last + 1)]);
      // The very first version stays: it is the file as it was imported.
      const most = typeof old === 'string' ? MOST_TEXT_VERSIONS : MOST_DATA_VERSIONS;
      for (const key of keys.slice(1, Math.max(1, keys.length + 2 - most))) await store.delete(key);
    }
  });
}

function isLargeCut(old: FileContent, next: FileContent | null): boolean {
  if (typeof old !== 'string' || typeof next !== 'string') return true;
  const shorter = Math.min(old.length, next.length);
  let shared = 0;
  while (shared < shorter && old[shared] === next[shared]) shared++;
  for (let back = 1; shared < shorter && old.at(-back) === next.at(-back); back++) shared++;
  return old.length - shared >= Math.min(LARGE_CUT, old.length / 2);
}
