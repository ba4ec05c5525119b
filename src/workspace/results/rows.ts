import { columnSql } from '../../compiler/tests/builtin.ts';
import type { ManifestNode, TestNode } from '../../compiler/manifest.ts';
import { fail, QuernError } from '../../diagnostics/index.ts';
import type { Table, Value } from '../../engine/types.ts';
import { topLevelCtes } from '../../sql/ctes.ts';
import { literal, quoteName, type Relation } from '../../sql/quote.ts';
import { codeTokens, isName, unquote } from '../../sql/tokens.ts';
import { runtimeOf } from '../../tasks/run-sql.ts';
import { failingRowsSql } from '../../tasks/test.ts';
import { differencesTable } from '../../tasks/unit-test.ts';
import { concat, slice, type MappedText } from '../../template/source-map.ts';
import { isQuery, prepareSql, runStatements, templateContext } from '../console.ts';
import type { Session, Turn } from '../session.ts';
import type { ResultRequest } from '../types.ts';

/** A table or view that has a request's rows, or a query for them. It builds what they need. */
export async function rowsFor(
  session: Session,
  turn: Turn,
  request: ResultRequest,
): Promise<Relation | MappedText> {
  if ('table' in request) return request.table;
  if ('sql' in request) {
    const sql = await prepareSql(session, turn, request.sql, request.file);
    if (request.file !== undefined) return selection(turn, sql, request.file);
    return isQuery(sql) ? sql : asQuery(await runStatements(session, turn, sql));
  }
  const node = turn.compilation.node(request.node);
  if (!node) return fail('unknown-node', `There is no ${request.node}.`, 'Check that its file compiles.');
  if (node.error) throw new QuernError(node.error);
  const context = templateContext(session, turn);
  let query: MappedText;
  if (node.kind === 'test' && !node.unit) {
    await turn.ensureBuilt(node.dependsOn);
    query = wholeRows(node, failingRowsSql(node, context));
  } else if (
    'materialized' in node &&
    ('cte' in request || node.kind === 'analysis' || node.materialized === 'ephemeral')
  ) {
    await turn.ensureBuilt(node.dependsOn);
    query = turn.compilation.renderAgain(node, runtimeOf(context));
  } else {
    await turn.ensureBuilt([node.id]);
    return relationWithRows(node);
  }
  return 'cte' in request ? selectCte(query, request.cte) : query;
}

/** Some tests select only the offending values. The rows that hold them say more. */
function wholeRows({ probe, column }: TestNode, failing: MappedText): MappedText {
  if (!probe?.table || !probe.value || column === undefined || probe.value === columnSql(column))
    return failing;
  const value = `(${columnSql(column)})`;
  return concat(
    `SELECT * FROM ${probe.table} SEMI JOIN (SELECT ${probe.value} AS __failing FROM (\n`,
    failing,
    `\n)) ON ${value} IS NOT DISTINCT FROM __failing ORDER BY ${value}`,
  );
}

function selectCte(sql: MappedText, name: string): MappedText {
  const cte = topLevelCtes(sql.text).find((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
  if (!cte)
    return fail('unknown-cte', `This model has no CTE named ${name}.`, 'Name one from its WITH clause.');
  return concat(slice(sql, 0, cte.end), `\nSELECT * FROM ${quoteName(cte.name)}`);
}

/** A selection from a model may read that model's CTEs. It runs again at every edit, so it must only read. */
async function selection(turn: Turn, query: MappedText, file: string): Promise<MappedText> {
  if (!isQuery(query)) {
    fail(
      'not-a-query',
      'The selection is not a query.',
      'Select one whole SELECT, or nothing to preview the CTE at the cursor.',
    );
  }
  const model = [...turn.compilation.manifest.nodes.values()].find((node) => node.location.file === file);
  if (!model || !('materialized' in model) || !model.sql) return query;
  const names = new Set(
    codeTokens(query.text)
      .filter(isName)
      .map((token) => unquote(token).toLowerCase()),
  );
  const last = topLevelCtes(model.sql.text).findLast(({ name }) => names.has(name.toLowerCase()));
  if (!last) return query;
  await turn.ensureBuilt(model.dependsOn);
  return concat(slice(model.sql, 0, last.end), '\nSELECT * FROM (\n', query, '\n)');
}

function relationWithRows(node: ManifestNode): Relation {
  const relation =
    node.kind === 'test'
      ? differencesTable(node)
      : node.kind === 'task'
        ? node.outputs[0]
        : 'relation' in node && node.relation;
  return (
    relation || fail('no-rows', `A ${node.kind} has no rows of its own.`, 'Open a model, source or test.')
  );
}

/** What a statement answered, such as a count or a plan. */
function asQuery({ columns, rows }: Table): MappedText {
  if (columns.length === 0 || rows.length === 0) return concat("SELECT 'Done' AS status");
  const cell = (value: Value) =>
    literal(typeof value === 'object' && value !== null ? JSON.stringify(value) : value);
  const values = rows.map((row) => `(${row.map(cell).join(', ')})`).join(', ');
  return concat(
    `FROM (VALUES ${values}) AS answer(${columns.map(({ name }) => quoteName(name)).join(', ')})`,
  );
}
