/** Keeps a folder that has nothing else in it. The tree does not show it. */
export const PLACEHOLDER = '.gitkeep';

export const DATA_PATH =
  /\.(csv|tsv|psv|parquet|jsonl|ndjson|xlsx|arrow)(\.gz)?$|^(data|seeds)\/.*\.(json|txt)$/i;

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Empty for a path at the root. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function stemOf(path: string): string {
  return baseName(path).replace(/\.[^.]*$/, '');
}

export function joinPath(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

/** Whether `path` is `root` itself or lies in that folder. */
export function isWithin(path: string, root: string): boolean {
  return path === root || path.startsWith(`${root}/`);
}

export function isDataPath(path: string): boolean {
  return DATA_PATH.test(path);
}
