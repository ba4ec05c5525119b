import type { Aggregate, Rollup } from '../../project/cubes/model.ts';
import type { Step } from '../../project/cubes/routes.ts';
import { identifier } from '../../sql/quote.ts';
import { Namer, selectLines, withLines, type Lines } from '../../sql/select.ts';
import type { Condition, Field, Settings } from '../query/types.ts';
import type { ExplainStep } from '../types.ts';

/** An aggregate to compute in a scan. */
export interface Item {
  name: string;
  aggregate: Aggregate;
  /** Conditions on its rows besides the aggregate's own. They never need a to-many join. */
  filters: Condition[];
}

/** One GROUP BY over the rows of one cube. */
export interface Scan {
  root: string;
  /** The route that a view gave to `root`. */
  via?: string[];
  groups: Field[];
  conditions: Condition[];
  items: Item[];
}

/** What the columns of a CTE are named after. */
interface Outline {
  groups: Field[];
  items: { name: string }[];
}

/** A scan as SQL, with an expression for each of its groups and items. */
export interface Grouped {
  from: Lines;
  where: string[];
  groups: string[];
  items: string[];
}

/** A CTE, with a qualified column for each group and item. All are quoted. */
export interface Named {
  name: string;
  groups: string[];
  items: string[];
}

/** What a model declares and the numbers rest on. It is checked against the data before they are shown. */
export type Assumption = { kind: 'key'; cube: string; neverNull: boolean } | { kind: 'to-one'; step: Step };

/** Collects the CTEs of one statement, and what writing it brought to light. */
export class Writer {
  readonly explain: ExplainStep[] = [];
  readonly assumptions: Assumption[] = [];
  readonly cubes = new Set<string>();
  readonly rollupsUsed: Rollup[] = [];
  /** Those that would fit if they were built. */
  readonly rollupsWanted = new Set<Rollup>();
  private readonly ctes: { name: string; lines: Lines }[] = [];
  private readonly namer: Namer;

  constructor(readonly settings: Settings) {
    this.namer = new Namer(settings.model.words);
  }

  /** Returns the CTE's name, quoted. */
  define(wanted: string, lines: Lines): string {
    const same = this.ctes.find(
      (cte) => cte.lines.length === lines.length && cte.lines.every((line, at) => line === lines[at]),
    );
    const name = same?.name ?? this.namer.claim(wanted);
    if (!same) this.ctes.push({ name, lines });
    return identifier(name);
  }

  defineGrouped(wanted: string, outline: Outline, grouped: Grouped): Named {
    return this.defineSelect(wanted, outline, grouped, grouped.groups.length);
  }

  /** For rows that are one to a group already. */
  defineUngrouped(wanted: string, outline: Outline, rows: Grouped): Named {
    return this.defineSelect(wanted, outline, rows, 0);
  }

  note(topic: ExplainStep['topic'], text: string, rollup?: ExplainStep['rollup']): void {
    if (!this.explain.some((step) => step.text === text))
      this.explain.push({ topic, text, ...(rollup && { rollup }) });
  }

  statement(body: Lines): string {
    return withLines(this.ctes, body).join('\n');
  }

  private defineSelect(wanted: string, outline: Outline, select: Grouped, groupBy: number): Named {
    const { from, where, groups, items } = select;
    const namer = new Namer();
    const columns = [
      ...outline.groups.map((field, at) => ({ sql: groups[at]!, name: namer.claim(columnName(field)) })),
      ...outline.items.map(({ name }, at) => ({ sql: items[at]!, name: namer.claim(name) })),
    ];
    const name = this.define(wanted, selectLines({ columns, from, where, groupBy }));
    const qualified = columns.map((column) => `${name}.${identifier(column.name)}`);
    return { name, groups: qualified.slice(0, groups.length), items: qualified.slice(groups.length) };
  }
}

export function columnName({ dimension, grain }: Field): string {
  return grain ? `${dimension.name}_${grain}` : dimension.name;
}
