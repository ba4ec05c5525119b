import type { Aggregate, Expression, MemberRef } from '../../project/cubes/model.ts';
import { withoutLoops, type Step } from '../../project/cubes/routes.ts';
import { identifier } from '../../sql/quote.ts';
import { indent, Namer, operand, type Lines } from '../../sql/select.ts';
import { usable, type SemanticModel } from '../model.ts';

/** A cube in a FROM clause, reached by one route. The same cube can be there twice. */
export interface Table {
  cube: string;
  /** Quoted. */
  alias: string;
  route: string[];
  parent?: Table;
  step?: Step;
  /** The first table on its route that can repeat the rows of the root, or drop them. */
  branch?: Table;
}

/** SQL, and the tables that it reads. */
export interface Bound {
  sql: string;
  tables: Set<Table>;
}

type Target = Pick<MemberRef, 'cube' | 'name' | 'path'>;

/** The tree of joins that grows from one cube as SQL asks for the others. */
export class Scope {
  readonly root: Table;
  private readonly byRoute = new Map<string, Table>();
  private readonly aliases = new Namer();
  private sorted: Table[] = [];

  constructor(
    private readonly model: SemanticModel,
    root: string,
    private readonly via?: string[],
  ) {
    model.cube(root);
    this.root = { cube: root, alias: identifier(this.aliases.claim(root)), route: [root] };
    this.byRoute.set(root, this.root);
  }

  /** Parents first, in an order that does not depend on the order of a query's members. */
  get tables(): Table[] {
    if (this.sorted.length < this.byRoute.size) {
      this.sorted = [...this.byRoute.keys()].sort().map((key) => this.byRoute.get(key)!);
    }
    return this.sorted;
  }

  /** The table that a query means by a member. */
  tableOf(target: Target): Table {
    if (target.cube === this.root.cube && !target.path) return this.root;
    return routeTo(this.model, this.root.cube, this.via, target)
      .slice(1)
      .reduce((table, cube) => this.child(table, cube), this.root);
  }

  bind(expression: Expression, at: Table): Bound {
    const tables = new Set<Table>();
    return { sql: this.write(expression, at, tables), tables };
  }

  /** `filters` are added to the aggregate's own. */
  aggregate({ function: name, distinct, argument, order, filters: own }: Aggregate, filters: Bound[]): Bound {
    const tables = new Set<Table>();
    for (const filter of filters) for (const table of filter.tables) tables.add(table);
    const write = (expression: Expression) => this.write(expression, this.root, tables);
    const call = `${name}(${distinct ? 'DISTINCT ' : ''}${argument.length > 0 ? write(argument) : '*'})`;
    const conditions = [...own.map((filter) => conjunct(write(filter))), ...filters.map(({ sql }) => sql)];
    return { sql: filtered(order ? `${call} WITHIN GROUP (${write(order)})` : call, conditions), tables };
  }

  /** `head table AS alias`. */
  source(head: string, { cube, alias }: Table): Lines {
    const { table } = this.model.cube(cube);
    return table
      ? [`${head} ${table} AS ${alias}`]
      : [`${head} (`, ...indent(this.model.sourceLines(cube)), `) AS ${alias}`];
  }

  join(table: Table): Lines {
    const { join, kind } = table.step!;
    const aliasOf = (cube: string) => (cube === table.cube ? table : table.parent!).alias;
    const on = join.on.map((part) =>
      typeof part === 'string' ? part : `${aliasOf(part.cube)}.${identifier(part.name)}`,
    );
    return [...this.source(`${kind.toUpperCase()} JOIN`, table), `  ON ${on.join('')}`];
  }

  /** These tables and those on the way to them, without the root. */
  leadingTo(tables: Iterable<Table>): Table[] {
    const needed = new Set<Table>();
    for (const last of tables) for (let table = last; table.parent; table = table.parent) needed.add(table);
    return this.tables.filter((table) => needed.has(table));
  }

  private write(expression: Expression, at: Table, tables: Set<Table>): string {
    // A bare name in a subquery may be a column of this table, so it counts as read.
    tables.add(at);
    let sql = '';
    for (const part of expression) {
      if (typeof part === 'string') {
        sql += part;
        continue;
      }
      const table = part.cube === at.cube ? at : this.follow(at, part);
      tables.add(table);
      if (part.kind === 'column') sql += `${table.alias}.${identifier(part.name)}`;
      else {
        const member = usable(this.model.member(part as MemberRef & { kind: 'dimension' | 'segment' }));
        const inner = this.write(member.expression, table, tables);
        sql += expression.length === 1 ? inner : operand(inner);
      }
    }
    return sql;
  }

  /** A step back to the many rows that we came from means the one that we came from. */
  private follow(from: Table, target: Target): Table {
    const { graph } = this.model;
    return graph
      .stepsOf(graph.route(from.cube, target))
      .reduce(
        (table, { to, toOne }) =>
          !toOne && table.parent?.cube === to ? table.parent : this.child(table, to),
        from,
      );
  }

  private child(parent: Table, cube: string): Table {
    const route = [...parent.route, cube];
    const key = route.join('.');
    const known = this.byRoute.get(key);
    if (known) return known;
    this.model.cube(cube);
    const step = this.model.graph.step(parent.cube, cube);
    const again = [...this.byRoute.values()].some((table) => table.cube === cube);
    const alias = identifier(this.aliases.claim(again ? `${parent.cube}_${cube}` : cube));
    const table: Table = { cube, alias, route, parent, step, branch: parent.branch };
    if (!step.toOne) table.branch ??= table;
    this.byRoute.set(key, table);
    return table;
  }
}

/** Two members of one view are joined along the view's own routes. */
export function routeTo(
  model: SemanticModel,
  root: string,
  via: string[] | undefined,
  target: Target,
): string[] {
  if (via && target.path && via[0] === target.path[0]) {
    return withoutLoops([...via.toReversed(), ...target.path.slice(1)]);
  }
  return model.graph.route(root, target);
}

/** A user's condition, safe to put beside AND. */
export function conjunct(sql: string): string {
  return /\bor\b/i.test(sql) ? operand(sql) : sql;
}

export function filtered(call: string, conditions: string[]): string {
  return conditions.length > 0 ? `${call} FILTER (WHERE ${conditions.join(' AND ')})` : call;
}
