import type { Aggregate, Expression, Formula, Measure, Metric } from '../../project/cubes/model.ts';
import type { Interval } from '../../project/cubes/time.ts';
import type { Window } from '../../project/cubes/types.ts';
import { unlessEmpty } from '../yaml.ts';
import { described, intervalText, memberName, type CubeExport } from './scope.ts';

const MEASURE_TYPES = new Map(
  Object.entries({
    count: 'count',
    sum: 'sum',
    avg: 'avg',
    min: 'min',
    max: 'max',
    approx_count_distinct: 'count_distinct_approx',
  }),
);
const FORMATS = ['currency', 'percent', 'number'];

/** `homes` has the cube of each metric that becomes a measure. */
export function measureOf(
  measure: Measure | Metric,
  cube: string,
  homes: ReadonlyMap<string, string>,
  scope: CubeExport,
): object {
  const { name, formula, window, format } = measure;
  const subject = `${cube}.${name}`;
  const note = (message: string) => scope.notes.add(subject, message);
  if (format && !FORMATS.includes(format)) note(`Its format ${format} was left out.`);
  const drill = 'drillMembers' in measure ? measure.drillMembers : [];
  if (drill.some(({ kind }) => kind === 'column')) {
    note('Cube drills to dimensions only, so its plain columns were left out.');
  }
  if ('timeDimension' in measure && measure.timeDimension) {
    scope.notes.add('metric_time', "Cube has none: name each measure's time dimension in the query.");
  }
  const head = {
    ...described(measure),
    format: FORMATS.find((known) => known === format),
    drill_members: unlessEmpty(
      drill.flatMap((member) => (member.kind === 'column' ? [] : memberName(member, cube))),
    ),
  };
  const windowed = (aggregate: Aggregate, owner: string) => ({
    ...aggregateOf(aggregate, owner, subject, scope),
    rolling_window: window && rollingWindow(window),
  });
  const [only, more] = formula.filter((part) => typeof part !== 'string' || part.trim() !== '');
  if (typeof only === 'object' && only.kind === 'aggregate' && !more) {
    return { ...head, ...windowed(only, cube), ...(measure.type === 'boolean' && { type: 'boolean' }) };
  }

  // Cube protects only its own aggregate types from fan-out, so each aggregate becomes a hidden measure.
  let count = 0;
  const inMeasures = (parts: Formula, owner: string): Expression =>
    parts.flatMap((part): Expression => {
      if (typeof part === 'string') return [part];
      if (part.kind === 'metric') return [{ kind: 'measure', cube: homes.get(part.name)!, name: part.name }];
      if (part.kind === 'aggregate') {
        const helper = `${owner === cube ? '' : `${cube}_`}${name}_part_${++count}`;
        return [scope.addHelper(owner, 'measures', helper, windowed(part, owner))];
      }
      if (!window) return [part];
      // The window must reach the aggregates of the measures that it is computed from.
      const inner = scope.model.member({ ...part, kind: 'measure' });
      return ['(', ...inMeasures(inner.formula, inner.cube), ')'];
    });
  const type = ['string', 'time', 'boolean'].includes(measure.type) ? measure.type : 'number';
  return { ...head, type, sql: scope.sql(inMeasures(formula, cube), cube, subject) };
}

function aggregateOf(
  { function: name, distinct, argument, order, filters }: Aggregate,
  cube: string,
  subject: string,
  scope: CubeExport,
) {
  const sql = (expression: Expression) => scope.sql(expression, cube, subject);
  const type = distinct ? (name === 'count' ? 'count_distinct' : undefined) : MEASURE_TYPES.get(name);
  if (type) {
    return {
      type,
      sql: argument.length > 0 ? sql(argument) : undefined,
      filters: unlessEmpty(filters.map((filter) => ({ sql: sql(filter) }))),
    };
  }
  if (!name.startsWith('bool_'))
    scope.notes.add(subject, `Cube does not guard ${name}() against a join that repeats rows.`);
  const conditions = filters.flatMap((filter, index) => [
    index === 0 ? ' FILTER (WHERE (' : ') AND (',
    ...filter,
  ]);
  const call = [
    `${name}(${distinct ? 'DISTINCT ' : ''}`,
    ...argument,
    ')',
    ...(order ? [' WITHIN GROUP (', ...order, ')'] : []),
  ];
  return { type: 'number', sql: sql([...call, ...conditions, filters.length > 0 ? '))' : '']) };
}

function rollingWindow(window: Window) {
  if (window.kind === 'to-date') return { type: 'to_date', granularity: window.grain };
  const reach = (length: Interval | 'unbounded' | undefined) =>
    typeof length === 'object' ? intervalText(length) : length;
  return {
    trailing: reach(window.trailing),
    leading: reach(window.leading),
    offset: window.anchor === 'start' ? 'start' : undefined,
  };
}
