import { uniqueNames } from '../../../ingest/names.ts';
import { identifier } from '../../../sql/quote.ts';

/** `Unit Price (€)` and `unitPrice` become `unit_price`. Letters of other scripts stay. */
export function snakeCase(text: string): string {
  return text
    .normalize('NFD')
    .replace(/(?<=[a-z])\p{M}+/giu, '')
    .normalize()
    .replaceAll('ß', 'ss')
    .replaceAll('%', ' pct ')
    .replace(/(?<=\w ?)#/g, ' number ')
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, '_')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '');
}

/** Whether SQL takes it as a name, given that it is already in snake case. */
function isUsable(name: string): boolean {
  return /^\p{L}/u.test(name) && (/[^ -~]/.test(name) || identifier(name) === name);
}

/** A table's name from its file's, unlike any in `taken`. */
export function tableName(stem: string, taken: Set<string>): string {
  const plain = snakeCase(stem.replace(/\s*\(\d+\)$/, '')).slice(0, 60) || 'data';
  const base = isUsable(plain) ? plain : /^\d/.test(plain) ? `data_${plain}` : `${plain}s`;
  let name = base;
  for (let copy = 2; taken.has(name); copy++) name = `${base}_${copy}`;
  return name;
}

/** Clean names for a table's columns. A bare `id`, or a word that SQL reserves, takes the entity's name. */
export function columnNames(written: string[], entity: string): string[] {
  const plain = written.map(snakeCase);
  return uniqueNames(
    plain.map((name) => {
      if (name === 'id' && !plain.includes(`${entity}_id`)) return `${entity}_id`;
      if (/^(?:19|20)\d\d$/.test(name)) return `year_${name}`;
      return name === '' || isUsable(name) ? name : `${entity}_${name}`;
    }),
  );
}

const SINGULARS: [RegExp, string][] = [
  [/people$/, 'person'],
  [/children$/, 'child'],
  [/(movie|cookie|serie)s$/, '$1'],
  [/ies$/, 'y'],
  [/(ss|x|ch|sh|status|bus|campus)es$/, '$1'],
  [/(?<!s|u|i)s$/, ''],
];

/** What one row of a table is: `raw_order_items` holds an `order_item`. */
export function entityOf(table: string): string {
  const bare = table
    .replace(/^(?:raw|dim|fact|fct|tbl)_(?=\p{L})/u, '')
    .replace(/(?<=.)(?:_(?:data|dataset|export|list|table|\d+))+$/, '');
  const [plural, singular = ''] = SINGULARS.find(([pattern]) => pattern.test(bare)) ?? [];
  return (plural && bare.replace(plural, singular)) || bare;
}

export function inWords(name: string): string {
  return name.replaceAll('_', ' ');
}

export function sentenceCase(name: string): string {
  return inWords(name).replace(/^./u, (first) => first.toUpperCase());
}
