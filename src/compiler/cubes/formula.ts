import { fail, QuernError, unknownName, type Location, type Snippet } from '../../diagnostics/index.ts';
import type { Aggregate, Expression, Formula } from '../../project/cubes/model.ts';
import { fullName } from '../../project/cubes/references.ts';
import type { MeasureDefinition } from '../../project/cubes/types.ts';
import { AGGREGATE_FUNCTIONS } from './aggregates.ts';
import { guardDivisions } from './division.ts';
import {
  append,
  compileExpression,
  expressionOf,
  memberAt,
  readSource,
  type Context,
  type Source,
} from './expression.ts';
import { closing, inSubquery, wordOf, type Piece } from './scan.ts';

const FUNCTIONS: Partial<Record<MeasureDefinition['type'], string>> = {
  count: 'count',
  count_distinct: 'count',
  // DuckDB's estimate is often off by a tenth, and the exact count is fast enough in a tab.
  count_distinct_approx: 'count',
  sum: 'sum',
  running_total: 'sum',
  avg: 'avg',
  min: 'min',
  max: 'max',
  boolean: 'bool_or',
};

export function measureFormula(measure: MeasureDefinition, context: Context): Formula {
  const filters = measure.filters.map((filter) => compileExpression(filter, context));
  const { type, sql, all } = measure;
  const name = type === 'boolean' && all ? 'bool_and' : FUNCTIONS[type];
  const aggregate = { kind: 'aggregate', distinct: type.startsWith('count_distinct'), filters } as const;
  if (!sql || (type === 'count' && sql.text.trim() === '*'))
    return [{ ...aggregate, function: 'count', argument: [] }];
  const source = guarded(sql, context);
  const call = source.pieces.find((_, index) => aggregateEnd(source.pieces, index) !== undefined);
  // Cube's boolean measures are formulas, and Olytix's are conditions on a row.
  const isFormula = type === 'boolean' && (call || source.pieces.some((piece) => isMeasure(piece, context)));
  if (!name || isFormula) return calculatedFormula(measure, source, filters, context);
  if (call) {
    const message = `${measure.name} is a ${type} of ${call.text}(), and aggregates cannot be nested.`;
    fail('nested-aggregate', message, 'Make its type number, or remove the call.', source.at(call));
  }
  const saysDistinct = wordOf(source.pieces[0]) === 'distinct';
  const argument = expressionOf(source.pieces.slice(+saysDistinct), source, context);
  return [{ ...aggregate, function: name, distinct: aggregate.distinct || saysDistinct, argument }];
}

function guarded(sql: Snippet, context: Context): Source {
  const source = readSource(sql, context);
  return { ...source, pieces: guardDivisions(source.pieces) };
}

function isMeasure({ names, braced }: Piece, context: Context): boolean {
  if (!names || braced !== names.length) return false;
  const cube = context.names.cube(names.at(-2) ?? '') ?? context.cube!;
  return context.names.member(cube, names.at(-1)!, ['dimension', 'measure'])?.kind === 'measure';
}

function calculatedFormula(
  measure: MeasureDefinition,
  source: Source,
  filters: Expression[],
  context: Context,
): Formula {
  const formula = formulaOf(source, {
    aggregate: (pieces) => aggregateOf(pieces, filters, source, context),
    name(piece, names) {
      const location = source.at(piece);
      const bareMeasure = names.length === 1 && context.names.member(context.cube!, names[0]!, ['measure']);
      if (inSubquery(piece) && piece.braced === 0) return piece.text;
      if (piece.braced === names.length || bareMeasure) {
        const member = memberAt(names, ['measure', 'dimension', 'segment'], context, location);
        if (member.kind === 'measure') return member;
      }
      const message = `${piece.text} has a value for each row, and ${measure.name} needs one for each group.`;
      fail(
        'not-aggregated',
        message,
        `Aggregate it, as in sum(${piece.text}), or change the type.`,
        location,
      );
    },
  });
  if (filters.length > 0 && formula.some((part) => typeof part !== 'string' && part.kind !== 'aggregate')) {
    const message = `${measure.name} is calculated from other measures, so it has no rows to filter.`;
    fail(
      'filtered-formula',
      message,
      'Filter those measures, or use a metric.',
      measure.filters[0]!.location,
    );
  }
  if (formula.every((part) => typeof part === 'string')) {
    const message = `${measure.name} aggregates nothing.`;
    fail('not-aggregated', message, 'Use an aggregate such as max(), or a measure.', measure.sql?.location);
  }
  return formula;
}

export function metricFormula(snippet: Snippet, metric: string, context: Context): Formula {
  const source = guarded(snippet, context);
  return formulaOf(source, {
    aggregate([call]) {
      const message = `A metric combines measures, so it cannot call ${call!.text}().`;
      fail('nested-aggregate', message, 'Define a measure, and name it here.', source.at(call!));
    },
    name(piece, written) {
      if (inSubquery(piece) && piece.braced === 0) return piece.text;
      const period = written.length > 1 && !context.names.cube(written[0]!) && written[0]!.toLowerCase();
      const names = period === 'prior' || period === 'current' ? written.slice(1) : written;
      const target = metricOperand(names, metric, context, source.at(piece));
      return period === 'prior' ? { ...target, prior: true } : target;
    },
  });
}

function metricOperand(names: string[], self: string, context: Context, location: Location) {
  if (names.length > 1) return memberAt(names, ['measure'], context, location);
  const name = names[0]!;
  const metric = context.names.metric(name);
  const measures = context.names.members().filter(({ kind }) => kind === 'measure');
  const matches = measures.filter((measure) => measure.name.toLowerCase() === name.toLowerCase());
  if (metric && (metric !== self || matches.length === 0)) return { kind: 'metric', name: metric } as const;
  if (matches.length === 1) return matches[0]!;
  if (matches.length > 1) {
    const remedy = `Name one: ${matches.map(fullName).join(' or ')}.`;
    fail('ambiguous-member', `Several cubes have a measure named ${name}.`, remedy, location);
  }
  const candidates = [...context.names.metricNames(), ...measures.map((measure) => measure.name)];
  const problem = { message: `No metric or measure is named ${name}.`, remedy: 'Write it as cube.measure.' };
  throw new QuernError(unknownName({ code: 'unknown-member', ...problem, name, candidates, location }));
}

interface Resolver {
  aggregate(pieces: Piece[]): Aggregate;
  name(piece: Piece, names: string[]): Formula[number];
}

function formulaOf({ pieces }: Source, resolver: Resolver): Formula {
  const formula: Formula = [];
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at]!;
    if (piece.spaced && at > 0) append(formula, ' ');
    const end = aggregateEnd(pieces, at);
    if (end !== undefined) append(formula, resolver.aggregate(pieces.slice(at, end + 1)));
    else append(formula, piece.names ? resolver.name(piece, piece.names) : piece.text);
    at = end ?? at;
  }
  return formula;
}

/** Index of the last piece of the aggregate call that starts at `start`, if one does. */
function aggregateEnd(pieces: Piece[], start: number): number | undefined {
  const word = (at: number) => wordOf(pieces[at]);
  if (inSubquery(pieces[start]!) || !AGGREGATE_FUNCTIONS.has(word(start)) || word(start + 1) !== '(') {
    return undefined;
  }
  let end = closing(pieces, start + 1);
  if (word(end + 1) === 'within') end = closing(pieces, end + 3);
  if (word(end + 1) === 'filter') end = closing(pieces, end + 2);
  return word(end + 1) === 'over' ? undefined : end;
}

function aggregateOf(call: Piece[], filters: Expression[], source: Source, context: Context): Aggregate {
  const expression = (from: number, to: number) => expressionOf(call.slice(from, to), source, context);
  const distinct = wordOf(call[2]) === 'distinct';
  let end = closing(call, 1);
  const argument = wordOf(call[2]) === '*' ? [] : expression(distinct ? 3 : 2, end);
  let order: Expression | undefined;
  if (wordOf(call[end + 1]) === 'within') {
    const open = end + 3;
    end = closing(call, open);
    order = expression(open + 1, end);
  }
  const own = wordOf(call[end + 1]) === 'filter' ? [expression(end + 4, call.length - 1)] : [];
  const name = wordOf(call[0]).replace('count_star', 'count');
  return { kind: 'aggregate', function: name, distinct, argument, order, filters: [...own, ...filters] };
}
