import { existsSync } from 'node:fs';
import { toBytes } from '../storage/content.ts';
import { decodeHistory, encodeHistory } from '../storage/history.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { readContent, writeContent } from './disk.ts';

/** A file that is missing or empty is a first run. A damaged one is refused, so it is never overwritten. */
export async function loadState(workspace: Workspace, path: string): Promise<void> {
  const bytes = existsSync(path) ? await toBytes(await readContent(path, false)) : undefined;
  if (bytes?.length) workspace.history.restore(decodeHistory(bytes, path));
}

export function saveState(workspace: Workspace, path: string): Promise<void> {
  return writeContent(path, encodeHistory(workspace.history.save()));
}
