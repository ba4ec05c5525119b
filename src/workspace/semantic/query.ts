import { QuernError } from '../../diagnostics/index.ts';
import type { Rollup } from '../../project/cubes/model.ts';
import { fullName } from '../../project/cubes/references.ts';
import { noFacts, type BuiltRollup, type Facts } from '../../semantic/facts.ts';
import type { SemanticModel } from '../../semantic/model.ts';
import type { Plan, Statement } from '../../semantic/plan.ts';
import type { QueryResult, Row } from '../../semantic/types.ts';
import { sqlProblems } from '../../tasks/semantic/check-cube.ts';
import { Inspector } from '../../tasks/semantic/inspector.ts';
import type { Session, Turn } from '../session.ts';

type Planner = (facts: Facts) => Plan;

/** One query, in its turn at the engine. */
export class QueryRun {
  readonly model: SemanticModel;
  private readonly inspector: Inspector;
  private readonly now = Date.now();
  /** The rollups that this turn has brought up to date, or tried to. */
  private readonly rollups = new Map<Rollup, BuiltRollup | undefined>();

  constructor(
    private readonly session: Session,
    private readonly turn: Turn,
  ) {
    const { engine, compilation, signal } = turn;
    this.inspector = new Inspector(engine, compilation.manifest, (id) => session.state.version(id), signal);
    this.model = this.inspector.model;
  }

  /** Plans once to learn which tables are read, builds those, and plans again with what they show. */
  async prepare(planner: Planner, useRollups = true): Promise<Plan> {
    const rollup = useRollups ? (wanted: Rollup) => this.rollups.get(wanted) : undefined;
    let plan = planner({ ...noFacts(this.now), rollup });
    await this.turn.ensureBuilt(statementsOf(plan).flatMap(({ reads }) => reads));
    const untried = () =>
      statementsOf(plan).flatMap(({ rollupsWanted }) => rollupsWanted.filter((it) => !this.rollups.has(it)));
    do {
      for (const wanted of new Set(untried())) this.rollups.set(wanted, await this.build(wanted));
      plan = planner({ ...this.inspector.facts(this.now), rollup });
    } while (untried().length > 0);
    return plan;
  }

  async answer(planner: Planner, useRollups?: boolean): Promise<QueryResult> {
    const plan = await this.prepare(planner, useRollups);
    const started = performance.now();
    const { columns, sql, preAggregation, explain, limit } = plan;
    const rows = await this.rowsOf(plan);
    const result = {
      data: rows.slice(0, limit),
      columns,
      sql,
      preAggregation,
      truncated: rows.length > limit,
      explain,
    };
    if (plan.totals === undefined) return { ...result, milliseconds: performance.now() - started };
    const [computed] = plan.totals ? await this.rowsOf(plan.totals) : [];
    const measures = columns.filter(({ kind }) => kind !== 'dimension');
    const totals = Object.fromEntries(measures.map(({ key }) => [key, computed?.[key] ?? null]));
    return { ...result, totals, milliseconds: performance.now() - started };
  }

  private async rowsOf(statement: Statement): Promise<Row[]> {
    const { engine, signal } = this.turn;
    const { columns, assumptions, probingSql } = statement;
    try {
      await this.inspector.verify(assumptions);
      const { rows } = await engine.run(probingSql, { signal });
      return rows.map((row) => Object.fromEntries(columns.map(({ key }, at) => [key, row[at] ?? null])));
    } catch (thrown) {
      throw this.located(thrown, statement);
    }
  }

  /** SQL that fails in a query is shown at the member that it came from. */
  private located(thrown: unknown, { cubes }: Statement): unknown {
    const { engine } = this.turn;
    if (!(thrown instanceof QuernError) || thrown.diagnostic.location || engine.broken) return thrown;
    const problems = cubes.flatMap((cube) => sqlProblems(this.model.cube(cube), engine, this.inspector));
    const cause = problems.find(({ message }) => message === thrown.diagnostic.message);
    return cause ? new QuernError(cause) : thrown;
  }

  /** A rollup that fails to build costs only speed: the query reads the raw rows. */
  private async build(rollup: Rollup): Promise<BuiltRollup | undefined> {
    const id = `rollup.${fullName(rollup)}`;
    const { validUntil = Infinity, builtAt = 0 } = this.inspector.rollups.get(id) ?? {};
    if (builtAt < validUntil && validUntil <= this.now) this.session.state.forget(id);
    try {
      await this.turn.ensureBuilt([id]);
      return this.inspector.rollups.get(id);
    } catch (thrown) {
      if (!(thrown instanceof QuernError) || this.turn.engine.broken) throw thrown;
      return undefined;
    }
  }
}

function statementsOf(plan: Plan): Statement[] {
  return plan.totals ? [plan, plan.totals] : [plan];
}
