import type { Manifest } from '../../compiler/manifest.ts';
import type { Diagnostic } from '../../diagnostics/index.ts';
import type { Value } from '../../engine/types.ts';
import { modelProblems, normalize, problemWith, unavailableMembers } from '../../semantic/advice.ts';
import { planDrill } from '../../semantic/drill.ts';
import { metaOf } from '../../semantic/meta.ts';
import { modelOf, type SemanticModel } from '../../semantic/model.ts';
import { planQuery } from '../../semantic/plan.ts';
import type {
  DrillRequest,
  Meta,
  Query,
  QueryOptions,
  QueryPlan,
  QueryResult,
  SuggestRequest,
  Unavailable,
} from '../../semantic/types.ts';
import { QueryRun } from './query.ts';
import { RollupSchedule } from './refresh.ts';
import type { Session, TurnOptions } from '../session.ts';

const SUGGESTIONS = 50;

/** Queries over cubes and metrics. A query first builds what it reads, where that is missing or stale. */
export class SemanticService {
  private readonly problems = new WeakMap<Manifest, Diagnostic[]>();
  private schedule: RollupSchedule | undefined;

  constructor(private readonly session: Session) {}

  async meta(): Promise<Meta> {
    return metaOf(await this.model());
  }

  query(query: Query, { rollups, channel }: QueryOptions & TurnOptions = {}): Promise<QueryResult> {
    return this.inTurn(channel, (run) => run.answer((facts) => planQuery(run.model, query, facts), rollups));
  }

  /** The SQL that `query` would run, and why. */
  plan(query: Query, { rollups, channel }: QueryOptions & TurnOptions = {}): Promise<QueryPlan> {
    return this.inTurn(channel, async (run) => {
      const plan = await run.prepare((facts) => planQuery(run.model, query, facts), rollups);
      const { columns, sql, preAggregation, explain } = plan;
      return { columns, sql, preAggregation, explain };
    });
  }

  /** The rows behind one cell of a result. */
  drill(request: DrillRequest, { channel }: TurnOptions = {}): Promise<QueryResult> {
    return this.inTurn(channel, (run) => run.answer((facts) => planDrill(run.model, request, facts), false));
  }

  /** The values of a dimension, in order, for a filter to offer. */
  async values(
    { dimension, search, limit = SUGGESTIONS }: SuggestRequest,
    options: TurnOptions = {},
  ): Promise<{ values: Value[]; truncated: boolean }> {
    const filters: Query['filters'] = search
      ? [{ member: dimension, operator: 'contains', values: [search] }]
      : [];
    const { data, truncated } = await this.query({ dimensions: [dimension], filters, limit }, options);
    return { values: data.map((row) => row[dimension] ?? null), truncated };
  }

  /** Why a query would be refused, as far as can be told without the data. */
  async validate(query: Query): Promise<Diagnostic[]> {
    return this.check((await this.session.compile()).manifest, query);
  }

  /** `validate`, for a caller that has the manifest. */
  check(manifest: Manifest, query: Query): Diagnostic[] {
    const problem = problemWith(modelOf(manifest), query);
    return problem ? [problem] : [];
  }

  async unavailable(query: Query): Promise<Unavailable> {
    return unavailableMembers(await this.model(), query);
  }

  async normalize(query: Query): Promise<Query> {
    return normalize(await this.model(), query);
  }

  /** Refreshes each built rollup on its schedule, from now until `stopRefresh`. */
  startRefresh(): void {
    this.schedule ??= new RollupSchedule(this.session);
  }

  stopRefresh(): void {
    this.schedule?.stop();
    this.schedule = undefined;
  }

  /** The faults of cubes and metrics that the compiler cannot see. */
  diagnostics(manifest: Manifest): Diagnostic[] {
    if (!this.problems.has(manifest)) this.problems.set(manifest, modelProblems(modelOf(manifest)));
    return this.problems.get(manifest)!;
  }

  private async model(): Promise<SemanticModel> {
    return modelOf((await this.session.compile()).manifest);
  }

  private inTurn<T>(channel: string | undefined, work: (run: QueryRun) => Promise<T>): Promise<T> {
    return this.session.turn((turn) => work(new QueryRun(this.session, turn)), { channel });
  }
}
