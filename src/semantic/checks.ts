import { warning, type Diagnostic } from '../diagnostics/index.ts';
import type { Value } from '../engine/types.ts';
import type { ColumnRef, Expression, Member } from '../project/cubes/model.ts';
import type { Step } from '../project/cubes/routes.ts';
import { identifier } from '../sql/quote.ts';
import { operand, selectLines } from '../sql/select.ts';
import type { Facts } from './facts.ts';
import type { SemanticModel } from './model.ts';
import { leavesOf, termOf } from './query/terms.ts';
import { equalColumns } from './sql/branches.ts';
import { allJoined } from './sql/raw-scan.ts';
import { Scope } from './sql/scope.ts';
import type { Assumption } from './sql/writer.ts';

/** Queries that test an assumption. It is false only if each in turn gives a row. */
export interface Check {
  queries: string[];
  cubes: string[];
  /** Takes the first row of each. */
  problem(rows: Value[][]): Diagnostic;
}

export function checkOf(assumption: Assumption, model: SemanticModel, facts: Facts): Check {
  return assumption.kind === 'key' ? keyCheck(assumption, model) : joinCheck(assumption.step, model, facts);
}

function keyCheck({ cube, neverNull }: Assumption & { kind: 'key' }, model: SemanticModel): Check {
  const scope = new Scope(model, cube);
  const key = model.primaryKey(cube);
  const columns = key.map(({ kind, name }) => operand(scope.bind([{ kind, cube, name }], scope.root).sql));
  const allNull = columns.map((column) => `${column} IS NULL`).join(' AND ');
  const having = `HAVING count(*) > 1${neverNull ? ` OR (${allNull})` : ''}`;
  const query = [
    `SELECT count(*), ${columns.join(', ')}`,
    ...allJoined(scope),
    'GROUP BY ALL',
    having,
    'LIMIT 1',
  ];
  return {
    queries: [query.join('\n')],
    cubes: [cube],
    problem([first = []]) {
      const [count, ...values] = first;
      const example = `${count} ${count === 1 ? 'row has' : 'rows have'} ${show(key, values)}`;
      const message = `The primary key of ${cube} does not identify its rows: ${example}.`;
      const remedy = 'Fix the rows, or mark every dimension that is part of the key with primary_key.';
      return warning('false-primary-key', message, remedy, key[0]!.location);
    },
  };
}

function joinCheck(step: Step, model: SemanticModel, facts: Facts): Check {
  const { from, to, join } = step;
  const scope = new Scope(model, from);
  const other = { cube: to, alias: identifier(to), route: [from, to], parent: scope.root };
  const left = scope.source('FROM', scope.root).join('\n');
  const joined = scope.join({ ...other, step: { ...step, kind: 'left' } }).join('\n');
  const grows = `SELECT 1 WHERE (SELECT count(*) ${left}\n${joined}) > (SELECT count(*) ${left})`;
  // Unique keys settle it without a join, and repeated ones make an example.
  const keys = equalColumns(step, facts)?.map(([, column]) => column);
  const columns = keys?.map(({ name }) => `${other.alias}.${identifier(name)}`) ?? [];
  const repeats = [
    `SELECT count(*), ${columns.join(', ')}`,
    ...scope.source('FROM', other),
    `WHERE ${columns.map((column) => `${column} IS NOT NULL`).join(' AND ')}`,
    'GROUP BY ALL HAVING count(*) > 1 LIMIT 1',
  ];
  return {
    queries: keys ? [repeats.join('\n'), grows] : [grows],
    cubes: [from, to],
    problem([first = []]) {
      const [count, ...values] = first;
      const example = keys ? `: ${count} have ${show(keys, values)}` : '';
      const declared = `The join from ${join.cube} to ${join.name} is declared ${join.relationship}`;
      const message = `${declared}, but a row of ${from} matches several of ${to}${example}.`;
      const remedy = `Remove the repeated rows of ${to}, or correct the relationship; as it is, sums would be inflated.`;
      return warning('false-cardinality', message, remedy, join.location);
    },
  };
}

function show(columns: { name: string }[], values: Value[]): string {
  return columns
    .map(({ name }, at) => `${name} ${values[at] === null ? 'NULL' : JSON.stringify(values[at])}`)
    .join(' and ');
}

/** A query whose one column has the type of an expression. */
export function typeProbe(model: SemanticModel, cube: string, expression: Expression | ColumnRef): string {
  const scope = new Scope(model, cube);
  const { sql } = scope.bind(Array.isArray(expression) ? expression : [expression], scope.root);
  return [`SELECT ${sql}`, ...allJoined(scope)].join('\n');
}

/** A query that binds only if the SQL of these members of one cube does. */
export function memberProbe(model: SemanticModel, cube: string, members: Member[], facts: Facts): string {
  const scope = new Scope(model, cube);
  const columns = [{ sql: 'count(*)', name: '#' }];
  const where: string[] = [];
  for (const member of members) {
    if (member.kind !== 'measure') {
      const sql = operand(scope.bind(member.expression, scope.root).sql);
      where.push(member.kind === 'segment' ? sql : `${sql} IS NULL`);
      continue;
    }
    const term = termOf(member, { model, facts });
    const own = leavesOf(term).filter(({ measure }) => measure.cube === cube);
    const whole = own.length === leavesOf(term).length ? [term] : own.map((leaf) => [leaf]);
    for (const parts of whole) {
      const sql = parts.map((part) =>
        typeof part === 'string' ? part : scope.aggregate(part.aggregate, []).sql,
      );
      // A name that no SQL uses: DuckDB would take an alias for a missing column.
      columns.push({ sql: sql.join(''), name: `#${columns.length}` });
    }
  }
  return selectLines({ columns, from: allJoined(scope), where }).join('\n');
}

export function joinProbe(model: SemanticModel, from: string, to: string): string {
  const scope = new Scope(model, from);
  scope.tableOf({ cube: to, name: '', path: [from, to] });
  return ['SELECT 1', ...allJoined(scope)].join('\n');
}
