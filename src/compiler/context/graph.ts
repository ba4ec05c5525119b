import type { Definition, JsonObject } from '../../project/types.ts';
import { fromPlain } from '../../template/values/json.ts';
import type { Value } from '../../template/values/values.ts';
import type { RenderContext } from './context.ts';

function describe(kind: string, definition: Omit<Definition, 'location'>, file: string): JsonObject {
  const { name, packageName, description = '', meta = {}, config, columns } = definition;
  const path = file.slice(file.indexOf('/') + 1);
  const documented = columns.map((column) => [
    column.name,
    {
      name: column.name,
      description: column.description ?? '',
      data_type: column.dataType ?? null,
      meta: column.meta ?? {},
    },
  ]);
  return {
    name,
    description,
    meta,
    path,
    alias: config.alias ?? name,
    unique_id: `${kind}.${packageName}.${name}`,
    resource_type: kind,
    package_name: packageName,
    original_file_path: file,
    fqn: [packageName, ...path.split('/').slice(0, -1), name],
    config: {
      enabled: true,
      ...(kind === 'model' && { materialized: 'view' }),
      tags: [],
      meta: {},
      ...config,
    },
    tags: config.tags ?? [],
    columns: Object.fromEntries(documented),
    version: null,
  };
}

/** `model`, and the `node` that `generate_schema_name` and its kin are given. */
export function modelOf(context: RenderContext): Value {
  const { node, packageName } = context.scope;
  if (!node) return fromPlain({});
  const { name, file, id, written } = node;
  const definition = { columns: [], ...written, name, packageName, config: context.config() };
  const described = describe(id.split('.')[0]!, definition, file);
  const { database, schema } = node.relation ?? context.target;
  return fromPlain({ ...described, database, schema, raw_code: written?.body?.text ?? '' });
}

/** The nodes as their files and YAML declare them: without dependencies or `config()` calls. */
export function graphOf(context: RenderContext): Value {
  const { models, seeds, sources } = context.project;
  context.dynamic = true;
  const byId = (nodes: JsonObject[]) => Object.fromEntries(nodes.map((node) => [node.unique_id, node]));
  return fromPlain({
    nodes: byId([
      ...models.map((model) => describe(model.kind, model, model.location.file)),
      ...seeds.map((seed) => describe('seed', seed, seed.location.file)),
    ]),
    sources: byId(
      sources.map((source) => ({
        ...describe('source', source, source.location.file),
        unique_id: `source.${source.packageName}.${source.sourceName}.${source.name}`,
        source_name: source.sourceName,
        database: source.relation.database,
        schema: source.relation.schema,
        identifier: source.relation.name,
      })),
    ),
    exposures: {},
    metrics: {},
  });
}
