import { csvParseRows } from 'd3-dsv';
import { error, fail, toDiagnostic, type Location } from '../../diagnostics/index.ts';
import { mergeConfigs } from '../config.ts';
import type { JsonObject, Reference, TestDefinition, UnitFixture } from '../types.ts';
import type { YamlValue } from '../yaml.ts';
import { customTestSchema, fixtureSchema, unitTestSchema } from './schema.ts';
import type { PropertyScope } from './scope.ts';

/** An entry of `tests:` with its SQL. One without SQL describes the test in the file of that name. */
export function readCustomTest(
  entry: YamlValue,
  scope: PropertyScope,
  fileTests: TestDefinition[],
): TestDefinition | undefined {
  const test = entry.parse(customTestSchema, scope.diagnostics);
  if (!test) return undefined;
  const { name, description, meta, severity } = test;
  const config = mergeConfigs({ tags: test.tags ?? [] }, severity && { severity }, test.config);
  const subject = test.model === undefined ? undefined : modelReference(entry);
  if (test.sql !== undefined) {
    return {
      name,
      description,
      meta,
      subject,
      packageName: scope.packageName,
      location: entry.get('name').location,
      columns: [],
      config: mergeConfigs(scope.inheritedConfig('test', entry.location.file, [name]), config),
      check: { kind: 'sql', body: entry.get('sql').snippet() },
    };
  }
  const inFile = fileTests.find((candidate) => candidate.name === name && candidate.check.kind === 'sql');
  if (inFile)
    Object.assign(inFile, { description, meta, subject, config: mergeConfigs(inFile.config, config) });
  else {
    const remedy = `Add "sql:" with a query for the wrong rows, or write it in tests/${name}.sql.`;
    scope.diagnostics.push(error('missing-key', `The test ${name} has no SQL.`, remedy, entry.location));
  }
  return undefined;
}

export function readUnitTest(entry: YamlValue, scope: PropertyScope): TestDefinition | undefined {
  const test = entry.parse(unitTestSchema, scope.diagnostics);
  if (!test) return undefined;
  const { name, description, meta, overrides } = test;
  try {
    const given = entry
      .get('given')
      .items()
      .map((item) => readFixture(item, scope));
    return {
      name,
      description,
      meta,
      packageName: scope.packageName,
      location: entry.get('name').location,
      columns: [],
      config: mergeConfigs(
        scope.inheritedConfig('unit_test', entry.location.file, [name]),
        { tags: test.tags ?? [] },
        test.config,
      ),
      subject: modelReference(entry),
      check: { kind: 'unit', given, expect: readFixture(entry.get('expect'), scope), overrides },
    };
  } catch (thrown) {
    scope.diagnostics.push(toDiagnostic(thrown, entry.location));
    return undefined;
  }
}

/** `model:` takes a name or a `ref()` call. */
function modelReference(entry: YamlValue): Reference {
  const { text, location } = entry.get('model').snippet();
  return { kind: 'ref', name: /ref\(\s*['"]([^'"]+)/.exec(text)?.[1] ?? text, location };
}

function readFixture(entry: YamlValue, scope: PropertyScope): UnitFixture {
  const { format, fixture, rows: inline } = entry.parse(fixtureSchema, [])!;
  const input = entry.get('input').present ? entry.get('input').snippet() : undefined;
  const rows = fixture === undefined ? (inline ?? []) : fixtureFile(`${fixture}.${format}`, entry, scope);
  if (typeof rows !== 'string') return { input, rows };
  return format === 'sql' ? { input, sql: rows } : { input, rows: csvRows(rows, entry.location) };
}

function fixtureFile(name: string, entry: YamlValue, { files }: PropertyScope): string {
  for (const [path, content] of files) {
    if (path.includes('/fixtures/') && path.endsWith(`/${name}`) && typeof content === 'string')
      return content;
  }
  const { location } = entry.get('fixture');
  return fail('unknown-fixture', `There is no fixture ${name}.`, `Add tests/fixtures/${name}.`, location);
}

/** An empty cell is NULL. */
function csvRows(text: string, location: Location): JsonObject[] {
  const [header = [], ...rows] = csvParseRows(text.trim()).filter((row) => row.length > 1 || row[0] !== '');
  const long = rows.find((row) => row.length > header.length);
  if (long) {
    const message = `The row ${long.join(',')} has more cells than its fixture has columns.`;
    fail('invalid-test', message, 'Put double quotes around a cell that holds a comma.', location);
  }
  return rows.map((row) => Object.fromEntries(header.map((name, at) => [name.trim(), row[at] || null])));
}
