import { columnSql } from '../../compiler/tests/builtin.ts';
import type { DataNode, ManifestNode, ModelNode, TestNode } from '../../compiler/manifest.ts';
import type { Freshness, JsonObject, UnitFixture } from '../../project/types.ts';
import { unlessEmpty } from '../yaml.ts';
import type { DbtExport } from './scope.ts';
import { callFor, translated } from './templates.ts';

/** Tests that stand in files or sections of their own, or follow from other keys. */
const NOT_GENERIC = ['custom', 'unit', 'column_type', 'freshness'];

/** What YAML says of a model, seed or source table: its docs, its columns and their tests. */
export function describe(node: DataNode | ModelNode, tests: TestNode[], scope: DbtExport) {
  const generic = tests.filter(({ type }) => !NOT_GENERIC.includes(type));
  const isPlain = (name: string) => /^[A-Za-z_]\w*$/.test(name);
  const listed = (test: TestNode) => node.columns.some(({ name }) => name === test.column && isPlain(name));
  const entries = (wanted: (test: TestNode) => boolean) =>
    unlessEmpty(generic.filter(wanted).map((test) => genericTest(test, !listed(test), scope)));
  if (tests.some(({ type }) => type === 'column_type')) {
    scope.notes.add(node.location.file, 'dbt does not check data_type unless the model enforces a contract.');
  }
  const columns = node.columns.map(({ name, description, dataType, meta }) => ({
    name,
    description,
    data_type: dataType && (scope.translator.type(dataType) ?? dataType),
    config: unlessEmpty({ meta: unlessEmpty(meta) }),
    data_tests: entries((test) => listed(test) && test.column === name),
  }));
  return {
    description: node.description,
    data_tests: entries((test) => !listed(test)),
    columns: unlessEmpty(columns),
  };
}

function genericTest(test: TestNode, namesColumn: boolean, scope: DbtExport) {
  const inDialect = (sql: string) => translated(sql, test.location.file, scope);
  const { where } = test.config;
  const isNamedByDbt =
    test.name.includes(test.type.replace(/^.*\./, '')) && !namesColumn && !test.subject?.startsWith('task.');
  const columnName = namesColumn && test.column !== undefined ? inDialect(columnSql(test.column)) : undefined;
  const settings = unlessEmpty({
    name: isNamedByDbt ? undefined : test.name,
    description: test.description,
    arguments: unlessEmpty({ ...test.arguments, column_name: columnName }),
    config: unlessEmpty({
      ...testConfig(test),
      where: typeof where === 'string' ? inDialect(where) : undefined,
    }),
  });
  return settings ? { [test.type]: settings } : test.type;
}

export function testConfig({ config, tags }: TestNode) {
  return { ...config, tags: unlessEmpty(tags) };
}

export function unitTest(test: TestNode, nodes: ReadonlyMap<string, ManifestNode>) {
  const { given, expect, overrides } = test.unit!;
  const rowsOf = ({ rows, sql }: UnitFixture) =>
    sql === undefined ? { rows: rows ?? [] } : { format: 'sql', rows: sql };
  return {
    name: test.name,
    description: test.description,
    model: nodes.get(test.subject ?? '')?.name,
    overrides: unlessEmpty(overrides),
    given: given.map((fixture) => ({
      input: fixture.id === test.subject ? 'this' : callFor(nodes.get(fixture.id)),
      ...rowsOf(fixture),
    })),
    expect: rowsOf(expect),
  };
}

export function freshnessConfig(freshness: Freshness | undefined): JsonObject {
  if (!freshness) return {};
  const age = (key: string, seconds?: number) =>
    seconds === undefined ? {} : { [key]: { count: Math.round(seconds / 60), period: 'minute' } };
  const { loadedAtField, warnAfterSeconds, errorAfterSeconds, filter } = freshness;
  return {
    loaded_at_field: loadedAtField,
    freshness: {
      ...age('warn_after', warnAfterSeconds),
      ...age('error_after', errorAfterSeconds),
      ...(filter && { filter }),
    },
  };
}
