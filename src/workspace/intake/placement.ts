import type { DataFile } from '../../ingest/types.ts';
import { bindData, dataFileStem } from '../../project/data-files.ts';
import type { FileContent, Project } from '../../project/types.ts';
import { SOURCE_NAME, type Destination } from './scaffold/scaffold.ts';
import { tableName } from './scaffold/words.ts';
import { baseName, partsFolder, type IncomingFile } from './drafts.ts';
import type { Staged } from './staging.ts';

/** Where a draft's files go in a project. */
export interface Placement {
  name: string;
  files: Record<string, FileContent>;
  /** The table's `file:`, if it needs one. */
  file?: string;
  /** The project already has a table for them, so no definition is written. */
  known: boolean;
}

/** The path at which the project reads, or wants, a file of this name. */
export function knownPath(project: Project, file: DataFile): string | undefined {
  const name = baseName(file.path).toLowerCase();
  const bindings = [...project.sources, ...project.seeds].map(({ data }) => data);
  const inUse = bindings
    .flatMap(({ files }) => files)
    .filter((path) => baseName(path).toLowerCase() === name);
  if (inUse.length > 0) return inUse.find((path) => `/${file.path}`.endsWith(`/${path}`)) ?? inUse[0];
  const wanted = bindings
    .filter(({ files }) => files.length === 0)
    .map(({ expected }) => expected.split(' or ').at(-1)!)
    .find((path) => dataFileStem(path).toLowerCase() === dataFileStem(name));
  return (
    wanted &&
    `${wanted.includes('/') ? wanted.slice(0, wanted.lastIndexOf('/')) : 'data'}/${baseName(file.path)}`
  );
}

export function place(drafts: Staged[], { project, files }: Destination): Placement[] {
  const definitions = [...project.sources, ...project.models, ...project.seeds, ...project.semantic.cubes];
  const names = new Set(definitions.map(({ name }) => name.toLowerCase().replace(/^stg_/, '')));
  const stemOf = (path: string) => (path.slice(0, -baseName(path).length) + dataFileStem(path)).toLowerCase();
  const stems = new Set([...files.keys()].map(stemOf));
  const stored = new Map<string, string>();

  /** Sheets share their workbook, and a file that is in the project stays where it is. */
  function pathFor(file: IncomingFile, name: string, format = 'csv'): string {
    if (file.inProject && files.has(file.path)) return file.path;
    if (stored.has(file.path)) return stored.get(file.path)!;
    const own = baseName(file.path).replace(/[\\\p{Cc}*?[\]{}]/gu, '_');
    const extension = own.slice(dataFileStem(own).length) || `.${format}`;
    let path = `data/${dataFileStem(own)}${extension}`;
    for (let copy = 1; stems.has(stemOf(path)); copy++)
      path = `data/${name}${copy > 1 ? `_${copy}` : ''}${extension}`;
    stems.add(stemOf(path));
    stored.set(file.path, path);
    return path;
  }

  return drafts.map((draft) => {
    const known = draft.files.map((file) => knownPath(project, file));
    const contents = (paths: string[]) =>
      Object.fromEntries(paths.map((path, index) => [path, draft.files[index]!.content]));
    if (known.every((path) => path !== undefined))
      return { name: draft.stem, files: contents(known), known: true };

    const name = tableName(draft.stem, names);
    names.add(name);
    const [first] = draft.files as [DataFile];
    const folder = partsFolder(first.path);
    if (draft.files.length === 1 && folder === undefined) {
      const path = pathFor(first, name, draft.loaded?.read.format);
      const found = bindData([...new Set([...project.dataFiles, path])], {
        sourceName: SOURCE_NAME,
        table: name,
      }).files;
      return {
        name,
        files: contents([path]),
        file: found.length === 1 && found[0] === path ? undefined : path,
        known: false,
      };
    }
    const taken = (root: string) => [...files.keys()].some((path) => path.startsWith(`${root}/`));
    let root = `data/${name}`;
    while (taken(root)) root += '_new';
    const inside = draft.files.map(({ path }) =>
      folder ? path.slice(folder.length + 1) : folder === '' ? path : baseName(path),
    );
    const glob = `${root}/${inside.some((path) => path.includes('/')) ? '**/' : ''}*${/\.\w+$/.exec(first.path)?.[0] ?? ''}`;
    return { name, files: contents(inside.map((path) => `${root}/${path}`)), file: glob, known: false };
  });
}
