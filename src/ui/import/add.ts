import { plural } from '../../diagnostics/index.ts';
import { copyOf, isCodeFile } from '../../storage/content.ts';
import { toast, toastFailure } from '../kit/toasts.svelte.ts';
import { project } from '../project/project.svelte.ts';
import { neededFiles } from '../share/needed.ts';
import { isTableFile } from './choices.ts';
import type { Dropped } from './dropped.ts';
import { importer } from './importer.svelte.ts';

const PROJECT_FILE = /\.(?:sql|ya?ml)$/i;
/** Pipelines read these whole, so there is nothing to preview. */
const DATABASE = /\.(?:db|sqlite3?)$/i;

export function addFiles(files: File[]): Promise<void> {
  return addDropped(files.map((file) => ({ path: file.name, file })));
}

/** Opens a zip or a project's folder as a project, and offers data files for import. */
export async function addDropped(dropped: Dropped[] | Promise<Dropped[]>): Promise<void> {
  try {
    const files = await dropped;
    const zip = files.length === 1 && files.find(({ path }) => /\.zip$/i.test(path));
    if (zip) return await (await import('../project/import.ts')).openZip(zip.file);
    if (files.some(({ path }) => path.includes('/') && PROJECT_FILE.test(path))) {
      return await (await import('../project/import.ts')).openFiles(files);
    }
    // A folder may hold anything; a file that was chosen by itself deserves an answer.
    const data = await storeDirectly(
      files.filter(({ path }) => (path.includes('/') ? isTableFile(path) : !isCodeFile(path))),
    );
    if (data === 'done') return;
    if (data.length > 0) return await importer.start(data.map(({ path, file }) => ({ path, content: file })));
    if (files.length > 0)
      toast('There is no data in that. Add CSV, JSON, Parquet or xlsx files, or a whole project folder.', {
        tone: 'danger',
      });
  } catch (thrown) {
    toastFailure(thrown);
  }
}

/** Writes the files that need no questions: those the project is waiting for, and new databases. Returns the rest. */
async function storeDirectly(files: Dropped[]): Promise<Dropped[] | 'done'> {
  const needed = neededFiles(project.files, project.missing);
  const pathFor = ({ file: { name } }: Dropped) =>
    needed.find(({ path }) => `/${path}`.endsWith(`/${name}`))?.path ??
    (DATABASE.test(name) && !project.files.has(`data/${name}`) ? `data/${name}` : undefined);
  const direct = files.filter((dropped) => pathFor(dropped) !== undefined);
  const rest = files.filter((dropped) => !direct.includes(dropped));
  if (direct.length === 0) return rest;
  project.apply(
    await Promise.all(
      direct.map(async (dropped) => [pathFor(dropped)!, await copyOf(dropped.file)] as const),
    ),
  );
  toast(`Added ${plural(direct.length, 'file')}.`, { tone: 'success' });
  return rest.length > 0 ? rest : 'done';
}
