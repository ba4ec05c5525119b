import type { Aggregate, Dimension, Expression, Measure, Metric } from '../../project/cubes/model.ts';
import type { Grain, Interval } from '../../project/cubes/time.ts';
import type { Window } from '../../project/cubes/types.ts';
import type { Facts } from '../facts.ts';
import type { Entry, SemanticModel } from '../model.ts';
import type { Span } from '../time/spans.ts';
import type { Calculation, Direction, FilterValue } from '../types.ts';

/** What holds for a whole query. */
export interface Settings {
  model: SemanticModel;
  facts: Facts;
  zone?: string;
  yearStart?: number;
  compareTo?: Interval;
}

/** A dimension as a query uses it. */
export interface Field {
  /** Its full name, route included, without the grain. */
  name: string;
  title: string;
  dimension: Dimension;
  path?: string[];
  grain?: Grain;
}

export interface Group extends Field {
  key: string;
}

/** One aggregate to compute, and the rows to compute it over. */
export interface Leaf {
  aggregate: Aggregate;
  measure: Measure;
  /** The route that a view or a query gave to the measure's cube. */
  path?: string[];
  /** The filters of the metrics that it is part of. */
  filters: Condition[];
  window?: Window;
  /** How far back it looks. A period is one bucket, or else the length of the date range. */
  shifts: (Interval | 'period')[];
  /** Computed over all groups together, for a share. */
  overall?: boolean;
}

/** The SQL of a measure or metric, cut at its leaves. */
export type Term = (string | Leaf)[];

export interface Value {
  key: string;
  /** Its full name, route included, without the calculations. */
  name: string;
  entry: Entry<Measure | Metric>;
  calculations: Calculation[];
  term: Term;
}

export type Scalar = Exclude<FilterValue, null>;

export type Check =
  | { kind: 'in'; values: Scalar[] }
  | { kind: 'text'; match: 'contains' | 'starts_with' | 'ends_with'; values: string[] }
  | { kind: 'compare'; bounds: [operator: '<' | '<=' | '>' | '>=', value: Scalar][] }
  | { kind: 'time'; spans: Span[] };

export interface Test {
  check: Check;
  /** How to write the values. */
  type: 'number' | 'boolean' | 'time' | 'text';
  /** NULL passes the check. */
  orNull: boolean;
  /** Keeps the rows that do not pass. */
  negated: boolean;
}

export type Condition =
  | { kind: 'and' | 'or'; items: Condition[] }
  | { kind: 'field'; field: Field; test: Test }
  | { kind: 'value'; value: Value; test: Test }
  /** A segment, or other SQL. Without a cube, its references start at the measure's. */
  | { kind: 'sql'; name: string; cube?: string; path?: string[]; expression: Expression };

export type Atom = Exclude<Condition, { items: unknown }>;

/** A query with its names resolved and its two spellings made one. */
export interface Request {
  settings: Settings;
  groups: Group[];
  values: Value[];
  /** All must hold: the first of rows, the second of groups. */
  rowFilters: Condition[];
  groupFilters: Condition[];
  order: { by: Group | Value; direction: Direction }[];
  limit: number;
  offset: number;
  fillGaps: boolean;
  totals: boolean;
}
