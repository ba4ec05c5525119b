import { fail, fullMessage, isCancellation } from '../../diagnostics/index.ts';
import type { DialectName } from '../../export/types.ts';
import { savedQueryIn } from '../../project/queries/read.ts';
import type { Files } from '../../project/types.ts';
import type { Meta, MemberMeta, Query, QueryResult } from '../../semantic/types.ts';
import { DIALECT_FLAG } from './export.ts';
import { printFailure } from './index.ts';
import { tableText } from './text.ts';
import type { Command, CommandIo } from './types.ts';

const query: Command = {
  name: 'query',
  summary: 'Answer a semantic query, or a list of them, from a JSON file, a saved query or written in place.',
  project: true,
  arguments: [{ name: 'FILE' }],
  flags: [
    { name: 'no-rollups', summary: 'Read the raw rows even where a rollup fits.' },
    { name: 'explain', summary: 'Also show the SQL, and how it was planned.' },
    { ...DIALECT_FLAG, summary: 'Print the SQL for this warehouse, and do not run it.' },
  ],
  async run(workspace, { arguments: [source], flags }, io) {
    const explains = flags.explain !== undefined;
    const dialect = flags.dialect?.[0] as DialectName | undefined;
    let ok = true;
    for (const item of await readQueries(source!, workspace.session.files, io)) {
      try {
        if (dialect) {
          const { sql, notes } = await workspace.exporter.querySql(item, dialect);
          io.print({ sql, notes }, () => [sql, ...notes.map((note) => `-- ${note}`)].join('\n'));
          continue;
        }
        const result = await workspace.semantic.query(item, { rollups: !flags['no-rollups'] });
        const { data, sql, preAggregation, truncated, totals, explain } = result;
        const json = { data, sql, preAggregation, truncated, totals, ...(explains && { explain }) };
        io.print(json, () => resultText(result, explains));
      } catch (thrown) {
        if (isCancellation(thrown)) throw thrown;
        printFailure(thrown, io);
        ok = false;
      }
    }
    return ok;
  },
};

const meta: Command = {
  name: 'meta',
  summary: 'List the cubes, members and metrics that a query can name.',
  project: true,
  arguments: [],
  flags: [],
  async run(workspace, _invocation, io) {
    const described = await workspace.semantic.meta();
    io.print(described, () => metaText(described));
    return true;
  },
};

export const semanticCommands: Command[] = [query, meta];

async function readQueries(source: string, files: Files, io: CommandIo): Promise<Query[]> {
  if (/^\s*[{[]/.test(source)) return parseQueries(source, 'The query');
  // In the terminal a path starts at the working folder, and failing that at the project's.
  const content = await io
    .read(source)
    .catch((thrown: unknown) => files.get(source) ?? Promise.reject(thrown));
  const text = typeof content === 'string' ? content : await content.text();
  return /\.ya?ml$/i.test(source) ? [savedQueryIn(source, text)] : parseQueries(text, source);
}

function parseQueries(json: string, subject: string): Query[] {
  try {
    return [JSON.parse(json.replace(/^\ufeff/, '')) as Query | Query[]].flat();
  } catch (thrown) {
    const message = `${subject} is not valid JSON: ${(thrown as Error).message}.`;
    fail('invalid-query', message, 'Write it as {"measures": ["orders.count"]}.');
  }
}

function resultText(result: QueryResult, explains: boolean): string {
  const { data, columns, totals, truncated, preAggregation, sql, explain } = result;
  const table = tableText({
    columns: columns.map(({ key, type }) => ({ name: key, type: type === 'number' ? 'DOUBLE' : 'VARCHAR' })),
    rows: data.map((row) => columns.map(({ key }) => row[key] ?? null)),
  });
  const notes = [
    ...Object.entries(totals ?? {}).map(([key, value]) => `Total ${key}: ${value ?? 'NULL'}`),
    ...(truncated ? ['The limit cut this result. Raise "limit" for more.'] : []),
    ...(explains ? ['', sql, '', ...explain.map(({ text }) => `- ${text}`)] : []),
    ...(!explains && preAggregation ? [`Read from the rollup ${preAggregation}.`] : []),
  ];
  return [table, ...notes].join('\n');
}

function metaText({ cubes, metrics }: Meta): string {
  const section = (heading: string, members: (MemberMeta & { type?: string })[]) => {
    const width = Math.max(...members.map(({ name }) => name.length));
    const lines = members.map(({ name, type = '', description = '', error }) => {
      const note = error ? `error: ${fullMessage(error)}` : description.trim().split('\n')[0];
      return `    ${name.padEnd(width)}  ${type.padEnd(14)}  ${note}`.trimEnd();
    });
    return lines.length > 0 ? [`  ${heading}`, ...lines] : [];
  };
  const blocks = cubes.map((cube) => [
    `${cube.name} (${cube.type})${cube.error ? `: error: ${fullMessage(cube.error)}` : ''}`,
    ...section('measures', cube.measures),
    ...section('dimensions', cube.dimensions),
    ...section('segments', cube.segments),
    ...(cube.joins.length > 0
      ? [`  joins ${cube.joins.map((join) => `${join.name} (${join.relationship})`).join(', ')}`]
      : []),
  ]);
  if (metrics.length > 0) blocks.push(['metrics', ...section('', metrics).slice(1)]);
  return blocks.map((lines) => lines.join('\n')).join('\n\n') || 'No cubes yet. Define one under cubes/.';
}
