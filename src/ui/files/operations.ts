import { fail, plural } from '../../diagnostics/index.ts';
import type { FileContent } from '../../project/types.ts';
import { checkPath } from '../../storage/paths.ts';
import { toast, toastFailure } from '../kit/toasts.svelte.ts';
import { pickFiles } from '../project/pick.ts';
import { project } from '../project/project.svelte.ts';
import { api } from '../project/worker.svelte.ts';
import { openFile } from '../state/navigation.svelte.ts';
import { ProjectIndex } from '../state/project-index.ts';
import { asText } from './as-text.svelte.ts';
import { baseName, isWithin, PLACEHOLDER, stemOf } from './paths.ts';
import { closeTabs, moveTabs } from './tabs.svelte.ts';

interface Undo {
  description: string;
  run(): void | Promise<void>;
}

const MOST_UNDOS = 30;
let undos: Undo[] = [];
let undoing = Promise.resolve();
const moveListeners: ((moved: (path: string) => string) => void)[] = [moveTabs];

project.subscribe(({ type }) => {
  if (type === 'open') undos = [];
});

/** For whatever is kept by path and should follow a file that moves. */
export function onMove(listener: (moved: (path: string) => string) => void): void {
  moveListeners.push(listener);
}

export function createFile(path: string, text: string): void {
  if (stemOf(path) === '' && /^$|\.(sql|yml)$/.test(baseName(path))) {
    fail('no-name', 'The file has no name.', 'Type one, such as orders.');
  }
  checkFree(path);
  project.write(path, text);
  asText.add(path);
  if (baseName(path) !== PLACEHOLDER) openFile(path);
}

/** Deletes a file or a folder, at once, since it can be undone. */
export function removePath(path: string): void {
  const removed = [...project.files].filter(([file]) => isWithin(file, path));
  closeTabs((open) => isWithin(open, path));
  project.remove(path);
  offerUndo(`Deleted ${path}`, () => restore(removed));
}

/** Renames or moves a file or a folder. A model's new name reaches everything that refers to it. */
export async function movePath(from: string, to: string): Promise<void> {
  if (from === to) return;
  const updated = await move(from, to);
  const also = updated > 0 ? ` and updated ${plural(updated, 'file')}` : '';
  const verb = baseName(from) === baseName(to) ? 'Moved' : 'Renamed';
  offerUndo(`${verb} ${baseName(from)} to ${to}${also}`, async () => void (await move(to, from)));
}

/** Writes what a command made. */
export function writeFiles(files: Record<string, FileContent>): void {
  const before = Object.keys(files).map((path) => [path, project.files.get(path) ?? null] as const);
  if (before.length === 0) return;
  project.apply(Object.entries(files));
  offerUndo(`Wrote ${plural(before.length, 'file')}`, () => {
    project.apply(before.filter(([path]) => project.files.get(path) === files[path]));
  });
}

export function lastUndo(): string | undefined {
  return undos.at(-1)?.description;
}

export function undoLast(): void {
  undo(() => undos.at(-1));
}

export function pickDataFiles(): Promise<void> {
  return attempt(async () => {
    const files = await pickFiles({ multiple: true });
    await (await import('../import/add.ts')).addFiles(files);
  });
}

/** Runs something the user asked for, and tells them if it was refused. */
export async function attempt(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (thrown) {
    toastFailure(thrown);
  }
}

/** Returns how many files had references to update. */
async function move(from: string, to: string): Promise<number> {
  if (isWithin(to, from)) fail('bad-move', `${from} cannot go inside itself.`, 'Choose another folder.');
  // Folders are never merged, since Undo could not part them again.
  checkFree(to, from);
  const updates = await referenceUpdates(from, to);
  project.rename(from, to);
  const moved = (path: string) => (isWithin(path, from) ? to + path.slice(from.length) : path);
  project.apply(updates.map(([path, text]) => [moved(path), text]));
  for (const listener of moveListeners) listener(moved);
  return updates.length;
}

async function referenceUpdates(from: string, to: string): Promise<[string, string][]> {
  const [before, after] = [stemOf(from), stemOf(to)];
  if (before === after) return [];
  const index = new ProjectIndex(await api.compile());
  if (index.tableIn(from)?.name !== before) return [];
  const rival = index.nodes.find(
    ({ name, location }) => name === after && index.tableIn(location.file)?.name === after,
  );
  if (rival) fail('name-taken', `${rival.location.file} is already named ${after}.`, 'Choose another name.');
  const { renameModel } = await import('./rename-model.ts');
  return renameModel(project.files, { from: before, to: after, project: index.projectName });
}

function restore(files: [string, FileContent][]): void {
  for (const [path] of files) checkFree(path);
  project.apply(files);
}

/** Case-blind, as the project may be exported to a disk that is. */
function checkFree(path: string, leaving = ''): void {
  const wanted = checkPath(path).toLowerCase();
  for (const file of project.files.keys()) {
    const taken = file.toLowerCase();
    if (isWithin(file, leaving) || !(isWithin(taken, wanted) || isWithin(wanted, taken))) continue;
    const existing = file.slice(0, path.length);
    fail('file-exists', `${existing} already exists.`, 'Choose another name, or rename that one first.');
  }
}

function offerUndo(description: string, run: Undo['run']): void {
  const entry = { description, run };
  undos = [...undos, entry].slice(-MOST_UNDOS);
  toast(`${description}.`, {
    action: { label: 'Undo', run: () => undo(() => undos.find((other) => other === entry)) },
  });
}

/** Undos take turns, since each may rely on the files as the one before left them. */
function undo(pick: () => Undo | undefined): void {
  undoing = undoing.then(() =>
    attempt(async () => {
      const entry = pick();
      await entry?.run();
      undos = undos.filter((other) => other !== entry);
    }),
  );
}
