import { unknownName } from '../../diagnostics/index.ts';
import { mergeConfigs } from '../config.ts';
import { yamlSettingProblems } from '../settings.ts';
import type { Definition, JsonObject, ModelDefinition, Project } from '../types.ts';
import { isRecord, type YamlValue } from '../yaml.ts';
import { readCustomTest, readUnitTest } from './custom-tests.ts';
import { readColumnsAndTests } from './generic-tests.ts';
import { exposureSchema, nodeSchema, propertyFileSchema } from './schema.ts';
import type { PropertyScope } from './scope.ts';
import { declaredTypes, readSource } from './sources.ts';
import { expandVersions } from './versions.ts';

export type Definitions = Pick<
  Project,
  'sources' | 'seeds' | 'models' | 'tests' | 'exposures' | 'latestVersions'
>;

const SECTIONS = { models: 'model', seeds: 'seed', snapshots: 'snapshot', analyses: 'analysis' } as const;

/** Adds what YAML files declare to the definitions that SQL and seed files have made. */
export function readProperties(roots: YamlValue[], definitions: Definitions, scope: PropertyScope): void {
  const valid = roots.filter((root) => root.present && root.parse(propertyFileSchema, scope.diagnostics));
  const latestVersions = (definitions.latestVersions ??= {});
  const modelEntries = valid.map((root) =>
    root
      .get('models')
      .items()
      .flatMap((entry) => expandVersions(entry, definitions.models, latestVersions)),
  );
  // An analysis cannot be named by ref(), and so may share its name with a model.
  const [analyses, others] = [new Map<string, Definition>(), new Map<string, Definition>()];
  for (const model of definitions.models)
    (model.kind === 'analysis' ? analyses : others).set(model.name, model);
  for (const seed of definitions.seeds) others.set(seed.name, seed);
  for (const [index, root] of valid.entries()) {
    const entries = (...keys: string[]) => keys.flatMap((key) => root.get(key).items());
    for (const entry of entries('sources')) {
      const { sources, tests } = readSource(entry, scope);
      definitions.sources.push(...sources);
      definitions.tests.push(...tests);
    }
    for (const [section, kind] of Object.entries(SECTIONS)) {
      for (const entry of kind === 'model' ? modelEntries[index]! : entries(section))
        readNode(entry, kind, kind === 'analysis' ? analyses : others, definitions, scope);
    }
    definitions.tests.push(
      ...entries('tests', 'data_tests').flatMap(
        (entry) => readCustomTest(entry, scope, definitions.tests) ?? [],
      ),
      ...entries('unit_tests').flatMap((entry) => readUnitTest(entry, scope) ?? []),
    );
    definitions.exposures.push(...entries('exposures').flatMap((entry) => readExposure(entry, scope) ?? []));
  }
}

function readNode(
  entry: YamlValue,
  kind: ModelDefinition['kind'] | 'seed',
  byName: Map<string, Definition>,
  definitions: Definitions,
  scope: PropertyScope,
): void {
  const node = entry.parse(nodeSchema, scope.diagnostics);
  if (!node) return;
  const { name, description, meta } = node;
  const location = entry.get('name').location;
  const { packageName } = scope;
  if (kind === 'snapshot' && node.relation !== undefined && !byName.has(name)) {
    const body = { text: `select * from {{ ${node.relation} }}`, location: entry.get('relation').location };
    const config = scope.inheritedConfig(kind, location.file, [name]);
    const snapshot: ModelDefinition = { kind, name, packageName, location, columns: [], config, body };
    definitions.models.push(snapshot);
    byName.set(name, snapshot);
  }
  const definition = byName.get(name);
  if (!definition) {
    const problem = unknownName({
      code: 'unknown-model',
      message: `There is no ${kind} ${name}, so this entry and its tests have no effect.`,
      name,
      candidates: byName.keys(),
      remedy: 'Add its file, or remove the entry.',
      location,
    });
    scope.diagnostics.push({ ...problem, severity: 'warning' });
    return;
  }
  const { columns, tests } = readColumnsAndTests(entry, { kind: 'ref', name, packageName, location }, scope);
  scope.diagnostics.push(...yamlSettingProblems(entry.get('config').entries()));
  definition.description = description ?? definition.description;
  definition.meta = meta ?? definition.meta;
  definition.columns.push(...columns);
  definition.config = mergeConfigs(
    definition.config,
    { tags: node.tags ?? [] },
    constraintsOf(entry),
    node.config,
  );
  definitions.tests.push(...tests);
  const seed = kind === 'seed' && definitions.seeds.find((candidate) => candidate === definition);
  if (seed) {
    seed.data.options = { ...seed.data.options, ...(node.read as JsonObject | undefined) };
    if (seed.data.typing === 'careful') seed.data.columnTypes = declaredTypes(definition.columns);
  }
}

/** A model's constraints and its columns', as one setting. They act when it has a contract. */
function constraintsOf(entry: YamlValue): JsonObject {
  const listed = (owner: YamlValue) =>
    owner
      .get('constraints')
      .items()
      .map(({ value }) => value)
      .filter(isRecord);
  const onColumns = entry
    .get('columns')
    .items()
    .flatMap((column) =>
      listed(column).map((constraint) => ({ ...constraint, columns: [column.get('name').value] })),
    );
  const constraints = [...listed(entry), ...onColumns] as JsonObject[];
  return constraints.length > 0 ? { constraints } : {};
}

function readExposure(entry: YamlValue, scope: PropertyScope): Definitions['exposures'][number] | undefined {
  const exposure = entry.parse(exposureSchema, scope.diagnostics);
  if (!exposure) return undefined;
  return {
    name: exposure.name,
    description: exposure.description,
    meta: exposure.meta,
    packageName: scope.packageName,
    location: entry.get('name').location,
    columns: [],
    config: mergeConfigs({ tags: exposure.tags ?? [] }, exposure.config),
    dependsOn: entry
      .get('depends_on')
      .items()
      .map((item) => item.snippet()),
  };
}
