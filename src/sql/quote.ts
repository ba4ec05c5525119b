/** A table or view, by its three-part name. */
export interface Relation {
  database: string;
  schema: string;
  name: string;
}

/** Words that DuckDB does not take as a bare column, table or alias name. */
const RESERVED = new Set(
  `all analyse analyze and anti any array as asc asof asymmetric at authorization binary both by case cast
  check collate collation column concurrently constraint create cross default deferrable desc describe
  distinct do else end except false fetch for foreign freeze from full glob group having ilike in initially
  inner intersect into is isnull join lambda lateral leading left like limit natural not notnull null offset
  on only or order outer overlaps pivot pivot_longer pivot_wider placing positional primary qualify
  references returning right select semi show similar some summarize symmetric table tablesample then to
  trailing true union unique unpack unpivot using variadic verbose when where window with`.split(/\s+/),
);

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** Quotes only where it must, for SQL that people read. */
export function identifier(name: string): string {
  return /^[a-z_][a-z0-9_]*$/.test(name) && !RESERVED.has(name) ? name : quoteName(name);
}

export function relationSql({ database, schema, name }: Relation): string {
  return `${identifier(database)}.${identifier(schema)}.${identifier(name)}`;
}

/** Equal for relations that the engine takes for the same: its names are case-blind. */
export function relationKey({ database, schema, name }: Relation): string {
  return relationSql({
    database: database.toLowerCase(),
    schema: schema.toLowerCase(),
    name: name.toLowerCase(),
  });
}

export function literal(value: string | number | bigint | boolean | null): string {
  if (value === null) return 'NULL';
  if (typeof value === 'string') {
    // A NUL would end the statement on its way into the engine.
    if (value.includes('\0')) return `(${value.split('\0').map(literal).join(' || chr(0) || ')})`;
    return `'${value.replaceAll("'", "''")}'`;
  }
  if (typeof value === 'number' && !Number.isFinite(value)) return `'${value}'::DOUBLE`;
  // Brackets keep `1 - -2` from becoming a comment.
  return typeof value !== 'boolean' && value < 0 ? `(${value})` : String(value);
}
