import { z } from 'zod';
import { GRAINS, parseInterval } from './time.ts';

const name = z
  .string()
  .regex(/^[\p{L}_][\p{L}\p{N}_]*$/u, 'Use letters, digits and underscores, and start with a letter');
const text = (description: string) => z.string().optional().describe(description);
const flag = (description: string) => z.boolean().optional().describe(description);
const names = (description: string) => z.array(z.string()).optional().describe(description);
const withSql = z.object({ sql: z.string() });
const grain = z.enum(GRAINS);

const INTERVAL_HINT = 'Write a number of days, or a count and a unit such as "2 months"';
const interval = z.string().refine((value) => parseInterval(value) !== undefined, INTERVAL_HINT);
const reach = z
  .string()
  .refine((value) => value === 'unbounded' || parseInterval(value), `${INTERVAL_HINT}, or "unbounded"`);

const described = {
  name: name.describe('How queries and other definitions refer to it.'),
  title: text('The name that people see.'),
  description: text('What it means.'),
  meta: z.record(z.string(), z.json()).optional().describe('Any keys of your own.'),
  shown: flag('False hides it from queries. Definitions can still use it.'),
  public: flag('The same as shown.'),
};

const format = text('currency, percent, number, or a d3-format pattern such as "$,.0f".');

export const measureSchema = z.object({
  ...described,
  type: z
    .enum([
      ...(['count', 'count_distinct', 'count_distinct_approx', 'sum', 'avg', 'min', 'max'] as const),
      ...(['number', 'running_total', 'boolean', 'string', 'time'] as const),
    ])
    .optional()
    .describe('How rows are aggregated. The default is count; number takes a formula.'),
  sql: z.string().optional().describe('The value of one row, or the formula of a number measure.'),
  format,
  filters: z
    .array(z.union([withSql, z.string()]))
    .optional()
    .describe('Only rows that pass all of these conditions count.'),
  rolling_window: z
    .object({
      trailing: reach.optional().describe('How far the window reaches back from its anchor.'),
      leading: reach.optional().describe('How far it reaches forward.'),
      offset: z.enum(['start', 'end']).optional().describe('The edge of the bucket that anchors it.'),
      type: z.enum(['to_date', 'year_to_date', 'quarter_to_date', 'month_to_date']).optional(),
      granularity: grain.optional().describe('The period of a to_date window.'),
    })
    .optional()
    .describe('Reads a window of time around each bucket.'),
  all: flag('For a boolean measure: true when all rows are, rather than any.'),
  drill_members: names('The dimensions to show for the rows behind a cell.'),
});

export const dimensionSchema = z.object({
  ...described,
  type: z.enum(['string', 'number', 'boolean', 'time', 'geo']).optional().describe('The default is string.'),
  sql: z.union([z.string(), z.boolean()]).optional().describe('The default is the column of the same name.'),
  format,
  primary_key: flag('Part of the key that tells rows apart.'),
  case: z
    .union([
      z.enum(['upper', 'lower', 'original']),
      z.object({
        when: z.array(z.object({ sql: z.string(), label: z.union([z.string(), withSql]) })).min(1),
        else: z.object({ label: z.union([z.string(), withSql]) }).optional(),
      }),
    ])
    .optional()
    .describe('Changes the letter case, or picks a label by conditions.'),
  granularities: z
    .array(z.union([grain, z.looseObject({ name: z.string() })]))
    .optional()
    .describe('The grains that queries may use. The default is all eight.'),
  fiscal_year_start: z.int().min(1).max(12).optional().describe('The month in which years start, from 1.'),
  latitude: withSql.optional(),
  longitude: withSql.optional(),
});

export const segmentSchema = z.object({
  ...described,
  sql: z.union([z.string(), z.boolean()]).describe('The condition that a row must pass.'),
});

/** Whether each side matches at most one row of the other: forwards, then backwards. */
export const CARDINALITIES = {
  belongs_to: [true, false],
  many_to_one: [true, false],
  belongsTo: [true, false],
  has_many: [false, true],
  one_to_many: [false, true],
  hasMany: [false, true],
  has_one: [true, true],
  one_to_one: [true, true],
  hasOne: [true, true],
  many_to_many: [false, false],
  left: [false, false],
  inner: [false, false],
  right: [false, false],
  full: [false, false],
} as const;

export const joinSchema = z.object({
  name: name.describe('The cube to join.'),
  cube: text('The same as name.'),
  description: described.description,
  sql: z.string().describe('The condition, such as "{CUBE}.customer_id = {customers}.id".'),
  relationship: z
    .enum(Object.keys(CARDINALITIES) as (keyof typeof CARDINALITIES)[])
    .optional()
    .describe('How many rows match on each side. The default is belongs_to.'),
});

const refreshSchema = z.object({
  every: text('An interval such as "1 hour", or a cron pattern.'),
  cron: text('A cron pattern such as "0 2 * * *".'),
  timezone: text('The zone whose clock the schedule follows. The default is UTC.'),
  incremental: flag('A scheduled refresh rebuilds only the latest partitions.'),
  update_window: interval.optional().describe('How far back an incremental refresh reaches.'),
});

const rangeEdge = z.union([z.string(), withSql]).optional();

export const rollupSchema = z.object({
  name: described.name,
  description: described.description,
  type: text('Only rollup is supported.'),
  measures: names('The measures to store.'),
  dimensions: names('The dimensions to group by.'),
  segments: names('Stores only the rows of these segments.'),
  time_dimension: text('The time dimension to group by.'),
  granularity: grain.optional().describe('Its grain.'),
  partition_granularity: grain.optional().describe('The unit that an incremental refresh replaces.'),
  refresh: refreshSchema.optional().describe('When to refresh it while the app is open.'),
  refresh_key: refreshSchema.optional().describe('The same as refresh.'),
  indexes: z.array(z.object({ name: z.string().optional(), columns: z.array(z.string()) })).optional(),
  build_range_start: rangeEdge.describe('The first date to store, or SQL that gives it.'),
  build_range_end: rangeEdge.describe('The last date to store, or SQL that gives it.'),
});

/** A cube without its lists, which are read an item at a time so that one bad item fails alone. */
export const cubeHeadSchema = z.object({
  ...described,
  sql: text('The SELECT that gives its rows. It may use ref() and source().'),
  sql_table: text('The table that holds its rows.'),
  model: text('The model that holds its rows.'),
  extends: text('A cube whose members, joins and rollups it inherits.'),
  refresh_key: refreshSchema.optional().describe('The default schedule of its rollups.'),
  data_source: text('Has no effect: there is one database.'),
  measures: z.array(z.unknown()).optional(),
  dimensions: z.array(z.unknown()).optional(),
  segments: z.array(z.unknown()).optional(),
  joins: z.array(z.unknown()).optional(),
  pre_aggregations: z.array(z.unknown()).optional(),
});

export const viewSchema = z.object({
  ...described,
  extends: text('A view whose members it also has.'),
  cubes: z
    .array(
      z.object({
        join_path: z.string().describe('The route to a cube, such as orders.customers.'),
        includes: z.union([
          z.literal('*'),
          z.array(
            z.union([
              z.string(),
              z.object({ name, alias: name.optional(), title: text(''), description: text('') }),
            ]),
          ),
        ]),
        excludes: names('Members to leave out.'),
        prefix: flag("Puts the cube's name before each member's."),
        alias: name.optional().describe("The prefix to use in place of the cube's name."),
      }),
    )
    .optional(),
});

const operand = z.union([z.string(), z.object({ expression: z.string() })]).optional();

export const metricSchema = z.object({
  ...described,
  type: z.enum(['simple', 'derived', 'ratio', 'cumulative']).optional().describe('The default is derived.'),
  expression: text('A measure, or arithmetic over measures and metrics, with current. and prior.'),
  numerator: operand.describe('The top of a ratio.'),
  denominator: operand.describe('The bottom of a ratio.'),
  time_grain: grain.optional().describe('The grain to group by when a query names none.'),
  filters: z
    .array(z.union([z.string(), z.record(z.string(), z.json())]))
    .optional()
    .describe('Filters as in a query, or SQL conditions.'),
  window: interval.optional().describe('How far back a cumulative metric reads. The default is all time.'),
  grain_to_date: grain.optional().describe('Restarts a cumulative metric at each such period.'),
  format,
});

/** A whole file, for completion and JSON Schemas. */
export const semanticFileSchema = z.object({
  version: z.unknown().optional(),
  cubes: z
    .array(
      cubeHeadSchema.extend({
        measures: z.array(measureSchema).optional().describe('What to aggregate.'),
        dimensions: z.array(dimensionSchema).optional().describe('What to group and filter by.'),
        segments: z.array(segmentSchema).optional().describe('Named filters.'),
        joins: z.array(joinSchema).optional().describe('How its rows match those of other cubes.'),
        pre_aggregations: z.array(rollupSchema).optional().describe('Rollups that speed up queries.'),
      }),
    )
    .optional(),
  views: z.array(viewSchema).optional(),
  metrics: z.array(metricSchema).optional(),
});
