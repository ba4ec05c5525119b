import { error } from '../../diagnostics/index.ts';
import { identifier, quoteName } from '../../sql/quote.ts';
import { mergeConfigs } from '../config.ts';
import { yamlSettingProblems } from '../settings.ts';
import type { ColumnDoc, Json, JsonObject, Reference, TestDefinition } from '../types.ts';
import { isRecord, type YamlValue } from '../yaml.ts';
import { columnSchema } from './schema.ts';
import type { PropertyScope } from './scope.ts';

/** Keys that configure a test wherever they stand. Any other key is an argument. */
const CONFIG_KEYS = new Set(
  'severity tags enabled where limit warn_if error_if fail_calc store_failures store_failures_as meta database schema alias'.split(
    ' ',
  ),
);

/** The columns of a model, seed or source table, and the tests on it and on them. */
export function readColumnsAndTests(
  entry: YamlValue,
  subject: Reference,
  scope: PropertyScope,
): { columns: ColumnDoc[]; tests: TestDefinition[] } {
  const columns: ColumnDoc[] = [];
  const tests = readTests(entry, subject, scope);
  for (const item of entry.get('columns').items()) {
    const column = item.parse(columnSchema, scope.diagnostics);
    if (!column) continue;
    const { name, description, meta, data_type: dataType } = column;
    columns.push({ name, description, dataType, meta, location: item.location });
    const tags = mergeConfigs({ tags: column.tags ?? [] }, { tags: column.config?.tags ?? [] });
    tests.push(
      ...readTests(item, subject, scope, {
        name,
        sql: column.quote ? quoteName(name) : quoteKeyword(name),
        tags,
      }),
    );
  }
  return { columns, tests };
}

/** A column's name goes into SQL as written when it is an expression, and quoted when it needs to be. */
export function quoteKeyword(name: string): string {
  if (/^[A-Za-z_]\w*$/.test(name))
    return identifier(name.toLowerCase()) === name.toLowerCase() ? name : quoteName(name);
  return name;
}

interface TestedColumn {
  name: string;
  sql: string;
  tags: JsonObject;
}

function readTests(entry: YamlValue, subject: Reference, scope: PropertyScope, column?: TestedColumn) {
  return [...entry.get('tests').items(), ...entry.get('data_tests').items()].flatMap(
    (item) => readTest(item, subject, scope, column) ?? [],
  );
}

function readTest(
  item: YamlValue,
  subject: Reference,
  scope: PropertyScope,
  column: TestedColumn | undefined,
): TestDefinition | undefined {
  const call = splitCall(item.value);
  if (!call) {
    const remedy = 'Write "- unique", or "- accepted_values:" with its settings indented below it.';
    scope.diagnostics.push(error('invalid-test', 'This is not a test.', remedy, item.location));
    return undefined;
  }
  const { name: givenName, description, config, arguments: nested, ...rest } = call.settings;
  if (config !== undefined) {
    const configs = [item, item.get(call.type)].flatMap((owner) => owner.get('config').entries());
    scope.diagnostics.push(...yamlSettingProblems(configs));
  }
  const [ownConfig, inline] = partition(rest);
  const { column_name: named, ...parameters } = {
    ...inline,
    ...(isRecord(nested) ? nested : {}),
  } as JsonObject;
  const columnName = column?.name ?? (typeof named === 'string' ? named : undefined);
  const name =
    typeof givenName === 'string'
      ? givenName
      : generatedName(call.type, subject, { ...parameters, ...(columnName && { column_name: columnName }) });
  return {
    name,
    packageName: scope.packageName,
    location: item.keyLocation,
    description: typeof description === 'string' ? description : undefined,
    columns: [],
    config: mergeConfigs(
      scope.inheritedConfig('test', item.location.file, [name]),
      column?.tags,
      ownConfig,
      isRecord(config) ? config : undefined,
    ),
    subject,
    column: column?.sql ?? columnName,
    check: { kind: 'generic', type: call.type, arguments: parameters },
  };
}

/** A test is `type`, `{type: settings}` or `{test_name: type, ...settings}`. */
function splitCall(value: unknown): { type: string; settings: JsonObject } | undefined {
  if (typeof value === 'string') return { type: value, settings: {} };
  if (!isRecord(value)) return undefined;
  const { test_name: type, ...settings } = value as JsonObject;
  if (typeof type === 'string') return { type, settings };
  const [first, ...others] = Object.entries(settings);
  if (!first) return undefined;
  // Settings that were not indented under the type stand beside it.
  if (first[1] === null) return { type: first[0], settings: Object.fromEntries(others) };
  return isRecord(first[1])
    ? { type: first[0], settings: { ...first[1], ...Object.fromEntries(others) } }
    : undefined;
}

function partition(settings: JsonObject): [config: JsonObject, parameters: JsonObject] {
  const pick = (wanted: boolean) =>
    Object.fromEntries(Object.entries(settings).filter(([key]) => CONFIG_KEYS.has(key) === wanted));
  return [pick(true), pick(false)];
}

/** The name that dbt would give it, so that selectors carry over. */
function generatedName(type: string, subject: Reference, parameters: JsonObject): string {
  const values = Object.keys(parameters)
    .sort()
    .filter((key) => key !== 'model')
    .flatMap((key) => flatten(parameters[key]!))
    .map((value) => value.replace(/[^0-9a-zA-Z_]+/g, '_'));
  const [namespace, bare] = type.includes('.') ? type.split('.') : [undefined, type];
  const on = subject.kind === 'source' ? `source_${bare}_${subject.sourceName}` : bare;
  return `${namespace ? `${namespace}_` : ''}${on}_${subject.name}_${values.join('__')}`;
}

function flatten(value: Json): string[] {
  const parts = typeof value === 'object' && value !== null ? Object.values(value) : [value];
  return parts.map((part) => {
    if (typeof part === 'boolean') return part ? 'True' : 'False';
    if (part === null) return 'None';
    return typeof part === 'object' ? JSON.stringify(part) : String(part);
  });
}
