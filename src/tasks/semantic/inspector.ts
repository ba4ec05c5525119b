import type { Manifest } from '../../compiler/manifest.ts';
import { QuernError, toDiagnostic, type Diagnostic } from '../../diagnostics/index.ts';
import type { Engine, Value } from '../../engine/types.ts';
import type { ColumnRef, Expression } from '../../project/cubes/model.ts';
import { checkOf, typeProbe } from '../../semantic/checks.ts';
import type { BuiltRollup, Facts } from '../../semantic/facts.ts';
import { modelOf, type SemanticModel } from '../../semantic/model.ts';
import type { Assumption } from '../../semantic/sql/writer.ts';

/** What is known of the tables in one engine. A stamp lists the versions of the nodes that were read. */
interface Memory {
  checks: Map<string, { stamp: string; row: Value[] | undefined }>;
  rollups: Map<string, BuiltRollup & { stamp: string; builtAt: number }>;
  tables?: { model: SemanticModel; stamp: string; facts: Omit<Facts, 'now'> };
}

const MAX_REMEMBERED_CHECKS = 2_000;
const memories = new WeakMap<Engine, Memory>();
let inspectors = 0;

/** Asks the engine what the planner needs to know of the data, and remembers it until the data changes. */
export class Inspector {
  readonly model: SemanticModel;
  readonly rollups: Memory['rollups'];
  private readonly memory: Memory;
  private readonly ownStamp = `#${++inspectors}`;

  constructor(
    private readonly engine: Engine,
    manifest: Manifest,
    private readonly versionOf: (id: string) => number | undefined,
    private readonly signal: AbortSignal,
  ) {
    if (!memories.has(engine)) memories.set(engine, { checks: new Map(), rollups: new Map() });
    this.memory = memories.get(engine)!;
    this.model = modelOf(manifest);
    this.rollups = this.memory.rollups;
  }

  /** SQL that reads no node may read a table made in the console, so what is known of it lasts one turn. */
  stampOf(ids: string[]): string {
    return ids.length > 0 ? ids.map(this.versionOf).join() : this.ownStamp;
  }

  facts(now = Date.now()): Facts {
    const { model, memory } = this;
    const cubes = [...model.cubes.values()].filter(({ aliases }) => !aliases);
    const stamp = cubes.map(({ reads }) => this.stampOf(reads)).join();
    if (memory.tables?.model !== model || memory.tables.stamp !== stamp) {
      const facts = { typeOf: typesIn(this.engine, model), estimateRows: sizesIn(this.engine, model) };
      memory.tables = { model, stamp, facts };
    }
    return { now, ...memory.tables.facts };
  }

  /** Why the data contradicts an assumption, if it does. */
  async problemWith(assumption: Assumption): Promise<Diagnostic | undefined> {
    const { queries, cubes, problem } = checkOf(assumption, this.model, this.facts());
    const { checks } = this.memory;
    const stamp = cubes.map((cube) => this.stampOf(this.model.cube(cube).reads)).join();
    const rows: Value[][] = [];
    for (const sql of queries) {
      if (checks.get(sql)?.stamp !== stamp) {
        const [row] = (await this.engine.run(sql, { signal: this.signal })).rows;
        if (checks.size >= MAX_REMEMBERED_CHECKS) checks.clear();
        checks.set(sql, { stamp, row });
      }
      const { row } = checks.get(sql)!;
      if (!row) return undefined;
      rows.push(row);
    }
    return problem(rows);
  }

  /** Refuses numbers that would rest on something false. */
  async verify(assumptions: Assumption[]): Promise<void> {
    for (const assumption of assumptions) {
      const problem = await this.problemWith(assumption);
      if (problem) throw new QuernError({ ...problem, severity: 'error' });
    }
  }
}

function typesIn(engine: Engine, model: SemanticModel): Facts['typeOf'] {
  const known = new Map<Expression | ColumnRef, string>();
  return (cube, expression) => {
    try {
      if (!known.has(expression))
        known.set(expression, engine.describe(typeProbe(model, cube, expression))[0]!.type);
      return known.get(expression);
    } catch (thrown) {
      const dimension = model.cube(cube).dimensions.find((it) => it.expression === expression);
      // Any other SQL that does not bind fails where it is used, and is located there.
      if (!dimension && thrown instanceof QuernError) return undefined;
      throw new QuernError(toDiagnostic(thrown, dimension?.sqlLocation));
    }
  };
}

/** The optimizer's guess, since counting the rows of a view would run it. */
function sizesIn(engine: Engine, model: SemanticModel): Facts['estimateRows'] {
  const known = new Map<string, number>();
  return (cube) => {
    if (!known.has(cube)) {
      const plan = String(
        engine.query(`EXPLAIN (FORMAT json) ${typeProbe(model, cube, ['1'])}`).rows[0]?.[1],
      );
      known.set(cube, Number(/"Estimated Cardinality": "([1-9]\d*)"/.exec(plan)?.[1] ?? 0));
    }
    return known.get(cube)!;
  };
}
