import { uniqueNames } from '../../../ingest/names.ts';
import { IDENTIFIER } from './survey.ts';
import type { Field, Link, Survey } from './types.ts';

export interface Measure {
  name: string;
  type: 'count' | 'sum' | 'avg' | 'count_distinct';
  sql?: string;
  description?: string;
}

const words = (list: string) => new RegExp(`(?:^|_)(?:${list.replaceAll(' ', '|')})(?:_|$)`);

/** Numbers that label a row. Nobody adds them up. */
const LABEL = words(
  'zip zipcode postcode postal plz phone lat latitude lon lng longitude line seq rank floor version status type class level tier',
);
const CALENDAR = /(?:^|_)(?:year|quarter|month|week|day|weekday|hour)$/;
/** Numbers whose sum means nothing, or that may be a level rather than a flow. */
const AVERAGED = words(
  'price preis rate ratio pct percent percentage share score rating age temperature temp humidity height speed per avg average mean median min max index unit balance',
);
const MONEY = words('revenue sales total amount value betrag umsatz');
const QUANTITY = /^(?:qty|quantity|units|menge)(?:_ordered|_sold)?$/;
const PRICE = /^(?:(?:unit|list|item|sale)_?)?(?:price|preis)(?:_each)?$/;

function isNumber({ kind }: Field): boolean {
  return kind === 'integer' || kind === 'fraction';
}

export function isReference(survey: Survey, field: Field): boolean {
  return survey.links.some((link) => link.field === field);
}

/** Whether a column is something to measure, rather than to group by. */
export function isFigure(survey: Survey, field: Field): boolean {
  if (
    !isNumber(field) ||
    survey.key.includes(field) ||
    isReference(survey, field) ||
    IDENTIFIER.test(field.name)
  )
    return false;
  if (
    field.kind === 'integer' &&
    /^(?:customer|user|order|product|item|store|account|employee|row)id$|^column_1$/.test(field.name)
  )
    return false;
  const period = field.kind === 'integer' && CALENDAR.test(field.name) && !AVERAGED.test(field.name);
  return !period && (MONEY.test(field.name) || !LABEL.test(field.name));
}

/** The most telling comes first after the count. */
export function measuresOf(survey: Survey, joins: Link[]): Measure[] {
  const figures = survey.fields.filter((field) => isFigure(survey, field));
  const averaged = ({ name }: Field) => AVERAGED.test(name) && !/(?:^|_)total(?:_|$)/.test(name);
  const sums = figures
    .filter((field) => !averaged(field))
    .sort((a, b) => Number(MONEY.test(b.name)) - Number(MONEY.test(a.name)));
  const hasMoney = sums.some(({ name }) => MONEY.test(name));
  const measures: Measure[] = [
    { name: 'count', type: 'count' },
    ...(hasMoney ? [] : salesValue(figures, joins)),
    ...sums.map(({ name }): Measure => ({
      name: `total_${name.replace(/^total_|_total$/, '')}`.replace('total_total', 'total_amount'),
      type: 'sum',
      sql: name,
    })),
    ...figures
      .filter((field) => averaged(field) || (hasMoney && field === sums[0]))
      .map(({ name }): Measure => ({ name: `average_${name}`, type: 'avg', sql: name })),
    ...joins
      .filter(({ field }) => !field.unique)
      .map(({ field, parent }): Measure => ({
        name: `distinct_${parent.name}`,
        type: 'count_distinct',
        sql: field.name,
      })),
  ];
  // A member may not share its name with a column, or formulas would mean the wrong one.
  const taken = survey.fields.map(({ name }) => name);
  const wanted = measures.map(({ name, type }) =>
    taken.includes(name) ? (type === 'count' ? 'row_count' : `${name}_${type}`) : name,
  );
  const names = uniqueNames([...taken, ...wanted]).slice(taken.length);
  return measures.map((measure, index) => ({ ...measure, name: names[index]! }));
}

/** Quantity times price, where a table has no amount of its own. */
function salesValue(figures: Field[], joins: Link[]): Measure[] {
  const quantity = figures.find(({ name }) => QUANTITY.test(name));
  const priceIn = (fields: Field[]) => fields.find((field) => isNumber(field) && PRICE.test(field.name));
  if (!quantity) return [];
  const own = priceIn(figures);
  if (own) {
    const description = 'Quantity times price, before any discount or tax.';
    return [{ name: 'gross_value', type: 'sum', sql: `${quantity.name} * ${own.name}`, description }];
  }
  const parent = joins.find((link) => priceIn(link.parent.fields))?.parent;
  if (!parent) return [];
  const sql = `{CUBE}.${quantity.name} * {${parent.name}}.${priceIn(parent.fields)!.name}`;
  return [
    { name: 'list_value', type: 'sum', sql, description: `Quantity times the price in ${parent.name}.` },
  ];
}

export function dimensionsOf(survey: Survey): Field[] {
  return survey.fields.filter(
    (field) =>
      survey.key.includes(field) ||
      !(field.kind === 'other' || isFigure(survey, field) || isReference(survey, field)),
  );
}
