import { fail } from '../../diagnostics/index.ts';
import { locateOutput, type MappedText } from '../../template/source-map.ts';
import { bigQuery } from './bigquery.ts';
import { is, printItems, readItems, type Item } from './items.ts';
import { argumentsOf, placeNulls, RuleBook, Untranslatable, type Dialect } from './rules.ts';
import { snowflake } from './snowflake.ts';
import { walk, type Visitor } from './walk.ts';

/** Rules repeat their arguments, so nested calls can multiply the text. */
const MAX_ITEMS = 500_000;

function translator(dialect: Dialect): (sql: MappedText) => MappedText {
  const rules = new RuleBook(dialect);
  const visitor: Visitor = {
    syntax: (items) => placeNulls(dialect.rewrite(items), dialect.nullsFirstIn, 'FIRST'),
    type: ({ item, group }) => rules.type(item, group),
    call: ({ item, group, items, at }) =>
      is(items[at - 1], '.') ? undefined : rules.call(item, argumentsOf(group)),
  };
  return (sql) => {
    try {
      const items = walk(readItems(sql.text, dialect.lexicon), visitor);
      if (sizeOf(items, new Map()) > MAX_ITEMS) throw new Untranslatable('SQL this deeply nested', items[0]!);
      return printItems(items, sql, dialect.ownComment);
    } catch (thrown) {
      if (!(thrown instanceof Untranslatable)) throw thrown;
      const message = `Quern cannot translate ${thrown.what} from ${dialect.name}.`;
      const location = locateOutput(sql.map, thrown.at.start);
      return fail('untranslatable', message, "Write this part in DuckDB's SQL.", location);
    }
  };
}

function sizeOf(parts: (Item | string)[], known: Map<unknown, number>): number {
  if (!known.has(parts)) {
    known.set(
      parts,
      parts.reduce(
        (sum, part) => sum + 1 + (typeof part === 'string' ? 0 : sizeOf(part.parts ?? [], known)),
        0,
      ),
    );
  }
  return known.get(parts)!;
}

const TRANSLATORS = new Map([
  ['snowflake', translator(snowflake)],
  ['bigquery', translator(bigQuery)],
]);

/**
 * SQL written for this warehouse, as DuckDB's. Only what a rule knows is rewritten, in place, so the source
 * map holds and anything else reaches the engine as written, to work or to fail by name.
 */
export function translate(sql: MappedText, warehouse: string): MappedText {
  return TRANSLATORS.get(warehouse)?.(sql) ?? sql;
}
