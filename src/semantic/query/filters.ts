import { fail } from '../../diagnostics/index.ts';
import { isNumeric, isTemporal } from '../facts.ts';
import { kindOf } from '../model.ts';
import type { Calendar } from '../time/calendar.ts';
import type { FilterValue, Operator } from '../types.ts';
import { OPERATORS } from '../vocabulary.ts';
import { calculationsOf, fieldOf, findName, METRIC_TIME } from './names.ts';
import { choiceOf, invalid, listOf, recordOf, textOf } from './shape.ts';
import { leavesOf, Terms } from './terms.ts';
import { testOf } from './tests.ts';
import type { Atom, Condition, Field, Settings, Test, Value } from './types.ts';

const KEYS = ['member', 'dimension', 'operator', 'values', 'value', 'and', 'or'];
/** Cube's spelling, then Olytix's. */
const SYNONYMS = [
  ['member', 'dimension'],
  ['values', 'value'],
] as const;
const MAX_DEPTH = 50;

/** Reads the measures and the filters of one query. They need each other: a metric has filters. */
export class Reader {
  private readonly terms: Terms;

  constructor(private readonly settings: Settings) {
    this.terms = new Terms(settings, (filter) => this.filter(filter, { inMetric: true }));
  }

  value(key: string): Value {
    return this.valueOf(key, findName(this.settings.model, key, ['metric', 'measure']));
  }

  filter(written: unknown, { inMetric = false, depth = 0 } = {}): Condition {
    const filter = recordOf(written, 'a filter', KEYS);
    if (depth > MAX_DEPTH) fail('too-large', `Filters are nested over ${MAX_DEPTH} deep.`, 'Flatten them.');
    const kind = (['and', 'or'] as const).find((key) => key in filter);
    if (kind) {
      const items = listOf(recordOf(filter, `an ${kind} group`, [kind])[kind], kind);
      if (items.length === 0) invalid(kind, items, 'a list of at least one filter');
      return { kind, items: items.map((item) => this.filter(item, { inMetric, depth: depth + 1 })) };
    }
    for (const [one, other] of SYNONYMS) {
      if (filter[one] !== undefined && filter[other] !== undefined)
        fail('invalid-query', `A filter has both ${one} and ${other}.`, 'Keep one of them.');
    }
    const name = textOf(filter.member ?? filter.dimension, "a filter's member");
    const operator = choiceOf(filter.operator, 'operator', OPERATORS);
    const found = findName(
      this.settings.model,
      name,
      inMetric ? ['dimension'] : ['metric', 'measure', 'dimension'],
      {
        hiddenToo: inMetric,
      },
    );
    const values = valuesOf(filter.values === undefined ? filter.value : filter.values);
    if (kindOf(found.entry.target) === 'dimension') return this.fieldFilter(fieldOf(found), operator, values);
    const value = this.valueOf(name, found);
    if (operator === 'measureFilter') return ownFilters(value);
    const { now } = this.settings.facts;
    const subject = { name, type: valueType(value, this.settings), calendar: { yearStart: 1 }, now };
    return { kind: 'value', value, test: testOf(operator, values, subject) };
  }

  fieldFilter(field: Field, operator: Operator, values: FilterValue[]): Condition {
    if (operator === 'measureFilter')
      invalid('the operator', operator, `another: ${field.name} is no measure`);
    const { settings } = this;
    const subject = {
      name: field.name,
      grain: field.grain,
      type: fieldType(field, settings),
      calendar: calendarOf(field, settings),
      now: settings.facts.now,
    };
    return { kind: 'field', field, test: testOf(operator, values, subject) };
  }

  private valueOf(key: string, found: ReturnType<typeof findName>): Value {
    const [entry, calculations] = calculationsOf(found);
    return { key, name: entry.name, entry, calculations, term: this.terms.of(entry, calculations) };
  }
}

export function valuesOf(written: unknown): FilterValue[] {
  const values: unknown[] = written === undefined ? [] : Array.isArray(written) ? written : [written];
  const wrong = values.find(
    (value) => value !== null && !['string', 'number', 'boolean'].includes(typeof value),
  );
  return wrong === undefined
    ? (values as FilterValue[])
    : invalid('a filter', wrong, 'text, a number or a boolean');
}

export function calendarOf({ dimension }: Field, { zone, yearStart }: Settings): Calendar {
  return { zone, yearStart: yearStart ?? dimension.fiscalYearStart ?? 1 };
}

export function sqlTypeOf({ dimension }: Field, { facts }: Settings): string | undefined {
  return dimension === METRIC_TIME ? undefined : facts.typeOf(dimension.cube, dimension.expression);
}

function typeFromSql(type: string | undefined): Test['type'] | undefined {
  if (type === undefined) return undefined;
  return isNumeric(type) ? 'number' : isTemporal(type) ? 'time' : type === 'BOOLEAN' ? 'boolean' : 'text';
}

/** `string` is also what a dimension gets when it names no type, so there the data decides. */
function fieldType(field: Field, settings: Settings): Test['type'] | undefined {
  const { type } = field.dimension;
  return type === 'string' || type === 'geo' ? typeFromSql(sqlTypeOf(field, settings)) : type;
}

export function valueType(
  { entry, term, calculations }: Value,
  { facts }: Settings,
): Test['type'] | undefined {
  const plain = calculations.every((calculation) => !['share', 'change', 'growth'].includes(calculation));
  const { type } = entry.target;
  if (plain && (type === 'boolean' || type === 'time')) return type;
  if (plain && type === 'string') return 'text';
  const [leaf] = term;
  if (term.length > 1 || typeof leaf !== 'object') return undefined;
  const { function: name, argument } = leaf.aggregate;
  if (name === 'min' || name === 'max') return typeFromSql(facts.typeOf(leaf.measure.cube, argument));
  return name.startsWith('bool_') ? 'boolean' : ['count', 'sum', 'avg'].includes(name) ? 'number' : undefined;
}

/** The rows that some aggregate of a measure counts. */
export function ownFilters({ name, term }: Pick<Value, 'name' | 'term'>): Condition {
  const items = leavesOf(term).map(({ aggregate, measure, filters }): Condition => {
    const own = aggregate.filters.map(
      (expression) => ({ kind: 'sql', name, cube: measure.cube, expression }) as const,
    );
    return { kind: 'and', items: [...own, ...filters] };
  });
  return items.length === 1 ? items[0]! : { kind: 'or', items };
}

/** The same conditions, with each `and` opened up. */
export function conjuncts(conditions: Condition[], found: Condition[] = []): Condition[] {
  for (const condition of conditions) {
    const isSingle = condition.kind === 'or' && condition.items.length === 1;
    if (condition.kind === 'and' || isSingle) conjuncts(condition.items, found);
    else found.push(condition);
  }
  return found;
}

export function atomsOf(conditions: Condition[], found: Atom[] = []): Atom[] {
  for (const condition of conditions) {
    if ('items' in condition) atomsOf(condition.items, found);
    else found.push(condition);
  }
  return found;
}

/** The dimensions that these conditions test. */
export function fieldsIn(conditions: Condition[]): Field[] {
  return atomsOf(conditions)
    .filter((atom) => atom.kind === 'field')
    .map(({ field }) => field);
}
