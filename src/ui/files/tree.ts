import { baseName, folderOf, PLACEHOLDER } from './paths.ts';

export interface TreeRow {
  path: string;
  name: string;
  depth: number;
  folder: boolean;
}

/** Top-level folders come in the order that data flows through them. */
const FLOW =
  'data seeds sources models sql python tasks snapshots macros tests cubes metrics queries dashboards'.split(
    ' ',
  );
const names = new Intl.Collator('en', { numeric: true });

/** The rows to show, folders first. */
export function treeRows(paths: Iterable<string>, isOpen: (folder: string) => boolean): TreeRow[] {
  const children = new Map<string, Set<string>>([['', new Set()]]);
  for (const path of paths) {
    for (let child = path; child; child = folderOf(child)) {
      const parent = folderOf(child);
      children.set(parent, (children.get(parent) ?? new Set<string>()).add(child));
    }
  }
  const rank = (path: string) =>
    children.has(path) ? FLOW.indexOf(path) + 1 || FLOW.length + 1 : FLOW.length + 2;
  const list = (folder: string, depth: number): TreeRow[] =>
    [...children.get(folder)!]
      .filter((path) => baseName(path) !== PLACEHOLDER)
      .sort((a, b) => rank(a) - rank(b) || names.compare(a, b))
      .flatMap((path) => {
        const row = { path, name: baseName(path), depth, folder: children.has(path) };
        return row.folder && isOpen(path) ? [row, ...list(path, depth + 1)] : [row];
      });
  return list('', 0);
}
