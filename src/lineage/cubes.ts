import { QuernError } from '../diagnostics/index.ts';
import type {
  Cube,
  Expression,
  Formula,
  Measure,
  Member,
  MemberRef,
  Metric,
} from '../project/cubes/model.ts';
import type { Step } from '../project/cubes/routes.ts';
import { membersOf, type SemanticModel } from '../semantic/model.ts';
import { findName } from '../semantic/query/names.ts';
import { quoteName } from '../sql/quote.ts';
import { isCertified } from './certified.ts';
import { Fragment } from './fragment.ts';
import { asTable } from './resolve/from.ts';
import {
  CONSTANT,
  merge,
  unknown,
  untraced,
  used,
  type Origin,
  type Role,
  type Shape,
} from './resolve/origin.ts';
import { allAs } from './resolve/select.ts';
import { traceSql } from './resolve/trace-sql.ts';
import type { TracedTables } from './tables.ts';
import type { EdgeType, LineageNode } from './types.ts';

type Ref = Exclude<Expression[number] | Formula[number], string | { kind: 'aggregate' }>;
type Named = Omit<MemberRef, 'path'>;

/** The table through which a member's SQL reads what it names. No project can have one of this name. */
const REFS = '#refs';

/** Traces members and metrics to the columns of the tables under their cubes. */
export class SemanticTracer {
  private readonly shapes = new Map<string, Shape>();

  constructor(
    readonly model: SemanticModel,
    private readonly tables: TracedTables,
  ) {}

  cube(cube: Cube): Fragment {
    const fragment = new Fragment();
    const owner = `cube.${cube.name}`;
    const { name, description } = cube;
    const rows = cube.aliases ? CONSTANT : this.shapeOf(cube.name).rows;
    fragment.add({ id: owner, kind: 'table', name, owner, description }, rows, () => 'ROWS');
    for (const member of membersOf(cube)) {
      const type: EdgeType = member.kind === 'measure' ? 'MEASURE_SOURCE' : 'DIMENSION_SOURCE';
      const node = { ...describe(member), id: this.idOf(member), kind: member.kind, owner };
      fragment.add(node, this.originOfMember(member, cube), () => type);
      fragment.connect(owner, node.id, 'ROWS');
    }
    for (const alias of cube.aliases ?? []) {
      const { target } = alias;
      const node = { ...describe(alias), id: `${owner}.${alias.name}`, kind: target.kind, owner };
      const origin = merge([
        input(this.idOf(target), 'DIRECT'),
        this.route(target.path?.[0] ?? target.cube, target),
      ]);
      fragment.add(node, origin, () => (alias.name === target.name ? 'DIRECT' : 'RENAMED'));
    }
    fragment.suspect(owner, () => this.tables.everythingIn(cube.reads));
    return fragment;
  }

  metric(metric: Metric, dependsOn: string[]): Fragment {
    const fragment = new Fragment();
    const id = `metric.${metric.name}`;
    const origin = metric.error ? unknown(metric.error.message) : this.originOfMetric(metric);
    fragment.add({ ...describe(metric), id, kind: 'metric', owner: id }, origin, () => 'METRIC_SOURCE');
    fragment.suspect(id, () => this.tables.everythingIn(dependsOn));
    return fragment;
  }

  /** A measure and a dimension may share a name. The measure then keeps the plain id. */
  idOf({ kind, cube, name }: Named): string {
    const first = (['measure', 'dimension', 'segment'] as const).find((other) =>
      this.model.member({ kind: other, cube, name }),
    );
    return `cube.${cube}.${name}${first === kind ? '' : `:${kind}`}`;
  }

  /** What decides the rows of `target` that a row of the cube `from` meets. */
  route(from: string, target: Pick<MemberRef, 'cube' | 'name' | 'path'>): Origin {
    try {
      return merge(
        this.model.graph.stepsOf(this.model.graph.route(from, target)).map((step) => this.originOfStep(step)),
      );
    } catch (thrown) {
      // With no route it cannot be queried, so no number depends on one.
      if (thrown instanceof QuernError) return CONSTANT;
      throw thrown;
    }
  }

  /** The origin of SQL about a row or a group. `from` lists the cubes whose rows it starts at. */
  originOf(parts: Expression | Formula, from: string[], reads: string[], written?: string): Origin {
    const refs: Ref[] = [];
    const sql = sqlOf(parts, (ref) => `${quoteName(REFS)}."${refs.push(ref) - 1}"`);
    const outside = this.tables.among(reads);
    const columns = refs.map((ref, at) => ({ name: String(at), origin: this.originOfRef(ref) }));
    const find = (path: string[]) => (path[0] === REFS ? { columns, rows: CONSTANT } : outside.find(path));
    const { inputs, unknown } = allAs(
      'DIRECT',
      traceSql(`SELECT (${sql}\n) FROM ${quoteName(REFS)}`, { ...outside, find }),
    );
    const shown = inputs.map((it) => ({
      ...it,
      expression: it.expression?.includes(REFS) === false ? it.expression : undefined,
    }));
    const text = sqlOf(parts, (ref) =>
      ref.kind === 'metric' || from.join() === ref.cube ? ref.name : `${ref.cube}.${ref.name}`,
    );
    const routes = refs.flatMap((ref) =>
      ref.kind === 'metric' ? [] : from.map((cube) => this.route(cube, ref)),
    );
    return merge([
      { inputs: shown.map((it) => ({ ...it, expression: it.expression ?? written ?? text })), unknown },
      ...routes,
    ]);
  }

  /** The time dimension that a measure is grouped by when a query names none. */
  timeOf(measure: Measure): Origin {
    const dimension = this.model.timeOf(measure);
    return dimension ? input(this.idOf(dimension), 'GROUPED') : CONSTANT;
  }

  private originOfMember(member: Member, cube: Cube): Origin {
    const problem = member.error ?? cube.error;
    if (problem) return unknown(problem.message);
    if (member.kind !== 'measure') return this.originOf(member.expression, [cube.name], cube.reads);
    return merge([
      this.originOf(member.formula, [cube.name], cube.reads),
      member.window ? this.timeOf(member) : CONSTANT,
    ]);
  }

  private originOfMetric(metric: Metric): Origin {
    const { formula, filters, reads = [], written, timeGrain, window, offset } = metric;
    const measures = this.model.measuresIn(metric);
    const cubes = [...new Set(measures.map(({ cube }) => cube))];
    const looksBack = formula.some((part) => typeof part !== 'string' && 'prior' in part);
    const conditions = filters.map((filter) =>
      this.originOf('expression' in filter ? filter.expression : this.membersIn(filter.filter), cubes, reads),
    );
    return merge([
      this.originOf(formula, [], reads, written),
      used(merge(conditions), 'FILTERED'),
      ...(timeGrain || window || offset || looksBack ? measures.map((measure) => this.timeOf(measure)) : []),
    ]);
  }

  /** The members that a filter in a query's spelling names, as a list in SQL. */
  private membersIn(filter: unknown): Expression {
    const { and = [], or = [], member, dimension } = (filter ?? {}) as Record<string, unknown>;
    const name = member ?? dimension;
    if (name === undefined)
      return ['[', ...[and, or].flat().flatMap((item) => [...this.membersIn(item), ', ']), ']'];
    try {
      const { target, path } = findName(this.model, String(name), ['dimension', 'measure', 'segment'], {
        hiddenToo: true,
      }).entry;
      return 'kind' in target && target.cube !== ''
        ? [{ kind: target.kind, cube: target.cube, name: target.name, path }]
        : ['NULL'];
    } catch {
      // It then shows as a column that cannot be found.
      return [quoteName(String(name))];
    }
  }

  private originOfRef(ref: Ref): Origin {
    if (ref.kind === 'metric') return input(`metric.${ref.name}`, 'DIRECT');
    if (ref.kind !== 'column') return input(this.idOf(ref), 'DIRECT');
    const { columns, rest } = this.shapeOf(ref.cube);
    const column = columns.find(({ name }) => name?.toLowerCase() === ref.name.toLowerCase());
    return column?.origin ?? rest ?? unknown(`The cube ${ref.cube} has no column ${ref.name}.`);
  }

  /** A join to many rows also relies on the primary key, to count each row once. */
  private originOfStep({ from, to, join, toOne }: Step): Origin {
    const keys = toOne ? [] : this.model.primaryKey(from).map((key) => input(this.idOf(key), 'JOIN_KEY'));
    const on = this.originOf(join.on, [], this.model.cube(join.cube).reads);
    return merge([used(on, 'JOIN_KEY'), input(`cube.${to}`, 'ROWS'), ...keys]);
  }

  private shapeOf(name: string): Shape {
    if (!this.shapes.has(name)) {
      const { sql, reads, error } = this.model.cubes.get(name)!;
      this.shapes.set(
        name,
        error ? untraced(error.message) : asTable(traceSql(sql, this.tables.among(reads)), []),
      );
    }
    return this.shapes.get(name)!;
  }
}

export function input(id: string, role: Role): Origin {
  return { inputs: [{ id, role }] };
}

function describe({
  name,
  description,
  meta,
}: Pick<Metric, 'name' | 'description' | 'meta'>): Pick<LineageNode, 'name' | 'description' | 'certified'> {
  return { name, description, ...(isCertified(meta) && { certified: true }) };
}

function sqlOf(parts: Expression | Formula, nameOf: (ref: Ref) => string): string {
  const texts = parts.map((part) => {
    if (typeof part === 'string') return part;
    if (part.kind !== 'aggregate') return nameOf(part);
    const { argument, distinct, order, filters } = part;
    const call = `${part.function}(${distinct ? 'DISTINCT ' : ''}${sqlOf(argument, nameOf) || '*'})`;
    const within = order ? ` WITHIN GROUP (${sqlOf(order, nameOf)})` : '';
    const where = filters.map((filter) => sqlOf(filter, nameOf)).join(' AND ');
    return `${call}${within}${where && ` FILTER (WHERE ${where})`}`;
  });
  return texts.join('');
}
