import { identifier } from '../../../sql/quote.ts';
import { isFigure, isReference } from './members.ts';
import { IDENTIFIER } from './survey.ts';
import type { Field, Survey } from './types.ts';
import { inWords } from './words.ts';
import { toYaml } from './yaml.ts';

/** A short list of values is a fixed set only if each is seen this often on average. */
const ROWS_PER_CATEGORY = 4;
/** Names of columns whose values are open-ended, however few there are today. */
const OPEN_ENDED =
  /(?:^|_)(?:name|city|country|address|email|note|notes|comment|description|title|coupon|filename)$/;
const JINJA = /\{[{%#]/;

export const modelName = ({ name }: Survey) => `stg_${name}`;

export function stagingSql(survey: Survey, sourceName: string): string {
  const lines = survey.fields.map(({ name, sql }) => {
    const read = JINJA.test(sql) ? `{{ ${JSON.stringify(sql)} }}` : sql;
    return sql === identifier(name) ? `    ${sql}` : `    ${read} as ${identifier(name)}`;
  });
  return `select\n${lines.join(',\n')}\nfrom {{ source('${sourceName}', '${survey.name}') }}\n`;
}

export function grainOf({ key, entity }: Survey): string | undefined {
  if (key.length === 0) return undefined;
  return `One row per ${key.length === 1 ? inWords(entity) : key.map(({ name }) => name).join(' and ')}.`;
}

/** Every test here passes on the data as it is now. */
export function stagingYaml(survey: Survey): string {
  const columns = survey.fields
    .map((field) => ({ name: field.name, tests: testsOf(survey, field) }))
    .filter(({ tests }) => tests.length > 0);
  const model = {
    name: modelName(survey),
    description: grainOf(survey),
    ...(columns.length > 0 && { columns }),
  };
  return toYaml({ version: 2, models: [model] }, { comment: survey.findings, spaced: ['models'] });
}

function testsOf(survey: Survey, field: Field): unknown[] {
  const { key, links, rowCount } = survey;
  if (rowCount === 0) return [];
  const tests: unknown[] = key.length === 1 && key[0] === field ? ['unique'] : [];
  const category = isCategory(survey, field);
  const matters =
    key.includes(field) ||
    isReference(survey, field) ||
    field.kind === 'time' ||
    category ||
    isFigure(survey, field);
  if (matters && field.nulls === 0) tests.push('not_null');
  if (category) tests.push({ accepted_values: { values: field.values } });
  const link = links.find((other) => other.field === field && other.orphans === 0);
  if (link)
    tests.push({ relationships: { to: `ref('${modelName(link.parent)}')`, field: link.target.name } });
  return tests;
}

function isCategory(survey: Survey, field: Field): boolean {
  const { values = [], name, nulls } = field;
  if (isReference(survey, field) || OPEN_ENDED.test(name) || IDENTIFIER.test(name)) return false;
  // dbt renders these values as templates and does not escape their quotes.
  const plain = values.every((value) => /^[^'{\\\p{Cc}]{1,40}$/u.test(String(value)));
  return plain && values.length > 1 && survey.rowCount - nulls >= values.length * ROWS_PER_CATEGORY;
}

/** The built-in `unique` takes one column. */
export function compositeKeyTest(survey: Survey): string {
  const key = survey.key.map(({ name }) => identifier(name)).join(', ');
  return `-- ${grainOf(survey)}\nselect ${key}, count(*) as copies\nfrom {{ ref('${modelName(survey)}') }}\ngroup by ${key}\nhaving count(*) > 1\n`;
}
