import { error } from '../../diagnostics/index.ts';
import type { Project } from '../../project/types.ts';
import { quoteName, relationSql } from '../../sql/quote.ts';
import { concat } from '../../template/source-map.ts';
import { BUILTIN_TESTS, withColumn } from '../tests/builtin.ts';
import { fingerprint } from '../fingerprint.ts';
import type { TestNode } from '../manifest.ts';
import type { TaskNode } from '../pipelines.ts';
import { columnsOf } from './actions.ts';
import type { Draft } from './draft.ts';

type Column = ReturnType<typeof columnsOf>[number];

/** The tests in a task's `columns`, on the table that it makes. */
export function columnTests(node: TaskNode, { resolved }: Draft, { conventions }: Project): TestNode[] {
  if (!resolved || !node.relation) return [];
  const table = relationSql(node.relation);
  const location = node.task.places.columns?.location ?? node.location;
  return columnsOf(resolved.keys).flatMap((column) =>
    [...checksOf(column)].map(([type, values]): TestNode => {
      const columnName = (resolved.action.kind === 'copy' && column.dst_name) || column.name;
      const parameters: TestNode['arguments'] = values ? { values } : {};
      const remedy = 'Add "allowed_values: [a, b]".';
      const lacksValues = type === 'accepted_values' && !values?.length;
      const { sql } = lacksValues
        ? { sql: '' }
        : BUILTIN_TESTS[type]!.compile({
            table: withColumn(table, quoteName(columnName)),
            column: quoteName(columnName),
            arguments: parameters,
            conventions,
            tableOf: String,
          });
      const name = `${type}_${node.name}_${columnName}`;
      const dependsOn = [node.id];
      return {
        id: `test.${name}`,
        kind: 'test',
        name,
        packageName: node.packageName,
        location,
        tags: node.tags,
        dependsOn,
        fingerprint: fingerprint(sql),
        type,
        subject: node.id,
        column: columnName,
        arguments: parameters,
        config: {},
        error: lacksValues
          ? error('invalid-test', `The test of ${columnName} has no values.`, remedy, location)
          : undefined,
        sql: { ...concat(sql), dependsOn, dynamic: false },
      };
    }),
  );
}

/** By the type of test, with its values if it takes any. */
function checksOf(column: Column): Map<string, (string | number | boolean)[] | undefined> {
  const checks = new Map<string, (string | number | boolean)[] | undefined>();
  if (column.unique) checks.set('unique', undefined);
  if (column.not_null || column.primary) checks.set('not_null', undefined);
  for (const written of column.tests ?? []) {
    const test = typeof written === 'string' ? { name: written } : written;
    if ('execute' in test && test.execute === false) continue;
    if (test.name) checks.set(test.name === 'allowed_values' ? 'accepted_values' : test.name, undefined);
    if ('allowed_values' in test && test.allowed_values) checks.set('accepted_values', test.allowed_values);
  }
  return checks;
}
