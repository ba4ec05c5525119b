import type { ManifestNode } from '../../compiler/manifest.ts';
import type { Files } from '../../project/types.ts';
import { isSameContent } from '../../tasks/same-content.ts';
import type { Side } from './side.ts';
import type { FileChange, Pair } from './types.ts';

export async function changedFiles({ before, after }: Pair<Files>): Promise<FileChange[]> {
  const changes: FileChange[] = [];
  for (const path of [...new Set([...before.keys(), ...after.keys()])].sort()) {
    const [old, now] = [before.get(path), after.get(path)];
    if (old === undefined) changes.push({ path, change: 'added' });
    else if (now === undefined) changes.push({ path, change: 'removed' });
    else if (!(await isSameContent(old, now))) changes.push({ path, change: 'changed' });
  }
  return changes;
}

/** Ids of the nodes that may differ between the sides, parents first. The others need not be built twice. */
export function touchedIds({ before, after }: Pair<Side>, files: FileChange[]): string[] {
  const paths = new Set(files.map(({ path }) => path));
  const touched = new Set<string>();
  const differs = (node: ManifestNode, old: ManifestNode | undefined) =>
    old?.fingerprint !== node.fingerprint ||
    old.dependsOn.join() !== node.dependsOn.join() ||
    node.dependsOn.some((id) => touched.has(id)) ||
    ('data' in node && node.data.files.some((path) => paths.has(path))) ||
    // A run since the baseline may have added to it.
    ('relation' in node && node.relation !== undefined && after.session.history.has(node.relation));
  for (const node of after.manifest.nodes.values()) {
    if (differs(node, before.manifest.nodes.get(node.id))) touched.add(node.id);
  }
  return [...touched, ...[...before.manifest.nodes.keys()].filter((id) => !after.manifest.nodes.has(id))];
}
