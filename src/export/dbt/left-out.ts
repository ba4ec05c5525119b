import type { ManifestNode } from '../../compiler/manifest.ts';
import type { Files } from '../../project/types.ts';
import type { DbtExport } from './scope.ts';

const SEMANTIC_KINDS = ['cube', 'metric', 'rollup'];
/** The export writes its own, or copies them. */
const SETTINGS =
  /^((quern|olytix-core_project|dbt_project|project|settings|profiles|packages|dependencies)\.ya?ml|dbt_packages\/)$/;
const REASONS: [RegExp, string][] = [
  [/^(queries|dashboards)\//, 'dbt has no saved queries or dashboards of this kind.'],
  [/^\.env$/, 'Set these variables in the environment that runs dbt.'],
];

/** Lists the nodes that have no place in the export, and each top folder or file that gave it nothing. */
export function noteLeftOut(own: ManifestNode[], original: Files, { compilation, notes }: DbtExport): void {
  const { manifest, linker } = compilation;
  for (const { id } of linker.directory.entries) {
    if (!manifest.nodes.has(id)) notes.add(id, 'It is disabled, and was left out.');
  }
  const carried = own.filter(({ kind }) => kind !== 'task' && !SEMANTIC_KINDS.includes(kind));
  const used = new Set(
    [
      ...carried.flatMap((node) => [
        node.location.file,
        ...('data' in node ? node.data.files : 'body' in node ? [node.body.location.file] : []),
      ]),
      ...manifest.project.macros.map(({ body }) => body.location.file),
    ].map(topOf),
  );
  const listed = new Set<string>();
  for (const { id, kind, location } of own) {
    const top = topOf(location.file);
    if (kind === 'task') notes.add(id, 'dbt has no tasks, and this one cannot be a model. Run it elsewhere.');
    else if (SEMANTIC_KINDS.includes(kind)) {
      const message =
        'Its cubes, semantic models and metrics were left out. Export them as a Cube data model.';
      notes.add(used.has(top) ? location.file : top, message);
    } else continue;
    listed.add(top);
  }
  for (const top of new Set([...original.keys()].map(topOf))) {
    if (used.has(top) || listed.has(top) || SETTINGS.test(top)) continue;
    notes.add(top, REASONS.find(([pattern]) => pattern.test(top))?.[1] ?? 'It was left out.');
  }
}

/** `models/` for a file in that folder; a file at the root is its own. */
function topOf(path: string): string {
  return path.replace(/\/.*/, '/');
}
