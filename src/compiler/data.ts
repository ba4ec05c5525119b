import { error as problem, type Diagnostic } from '../diagnostics/index.ts';
import type { DataBinding, Project, SourceDefinition } from '../project/types.ts';
import { isRecord } from '../project/yaml.ts';
import { codeTokens } from '../sql/tokens.ts';
import type { Directory, Entry } from './directory.ts';
import { fileNode, fileReferences } from './file-references.ts';
import { fingerprint } from './fingerprint.ts';
import type { DataNode } from './manifest.ts';
import { describedNode } from './node-base.ts';

/** A source that names a table which a seed, model or task writes only points at it. */
export function dataNode(
  entry: Extract<Entry, { kind: 'source' | 'seed' }>,
  directory: Directory,
  project: Project,
): DataNode {
  const { id, kind, relation, config, definition } = entry;
  const external = entry.kind === 'source' ? externalData(entry.definition, project) : undefined;
  const declared = external?.data ?? definition.data;
  const error = entry.error ?? external?.error;
  const writer = directory.claim(relation, id);
  const configuredTypes = isRecord(config.column_types)
    ? (config.column_types as Record<string, string>)
    : {};
  const data = {
    ...declared,
    files: writer === id ? declared.files : [],
    columnTypes: { ...declared.columnTypes, ...configuredTypes },
  };
  return describedNode(definition, config, {
    id,
    kind,
    relation,
    config,
    data,
    error,
    columns: definition.columns,
    freshness: 'freshness' in definition ? definition.freshness : undefined,
    dependsOn: writer === id ? [] : directory.writersOf(relation),
    fingerprint: fingerprint(relation, data, config, error),
  });
}

function externalData(
  { external, location }: SourceDefinition,
  project: Project,
): { data?: DataBinding; error?: Diagnostic } {
  if (external === undefined) return {};
  const [reference] = fileReferences(codeTokens(external), [0]);
  if (reference?.end === external.length && !reference.paths.some((path) => path.includes('://'))) {
    return { data: fileNode(reference, project, location).data };
  }
  const message = `The external_location ${external} is not supported.`;
  const remedy =
    'Name files of the project: a path, or read_csv, read_parquet or read_json with constant arguments.';
  return { error: problem('unsupported-external', message, remedy, location) };
}
