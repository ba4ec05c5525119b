// Exports a project to dbt, builds it with the real dbt, and compares rows, test results and query answers.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { readFolder, writeFiles } from '../../src/cli/disk.ts';
import { createWorkspace } from '../../src/cli/open.ts';
import { relationSql } from '../../src/sql/quote.ts';

const USAGE = `Usage: npm run oracle:export -- DIR [--dialect NAME] [--queries FILE] [--package DIR]
  --queries  A JSON list of {name, query}: semantic queries whose SQL is run there, besides the saved ones.
  --package  Install this folder as a dbt package, as dbt deps would.
PYTHON names an interpreter that has dbt and the dialect's adapter.`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    dialect: { type: 'string', default: 'duckdb' },
    queries: { type: 'string' },
    package: { type: 'string' },
  },
});
if (positionals.length !== 1) {
  console.error(USAGE);
  process.exit(2);
}

/** Numbers to six decimals, since engines divide to different scales; a time read from the clock matches any. */
function cellText(cell) {
  if (typeof cell === 'number') return String(Number(cell.toFixed(6)));
  if (typeof cell !== 'string') return JSON.stringify(cell);
  if (/^\d{4}-.* \d\d:/.test(cell) && Math.abs(Date.parse(`${cell.slice(0, 19)}Z`) - Date.now()) < 3_600_000)
    return 'now';
  return cell.replace(/( 00:00:00)?(\+00:00)?$/, '');
}

/** A snapshot's id is a hash of the time, where that was read from the clock. */
function rowText(row) {
  const cells = row.map(cellText);
  return cells
    .map((cell) => (cells.includes('now') && /^[0-9a-f]{32}$/.test(cell) ? 'hash' : cell))
    .join(' | ');
}

function differenceOf(ours, theirs) {
  if (typeof theirs === 'string') return theirs;
  const [got, wanted] = [theirs, ours].map((rows) => rows.map(rowText).sort());
  if (got.length !== wanted.length) return `${wanted.length} rows in Quern, ${got.length} there`;
  const at = wanted.findIndex((row, index) => row !== got[index]);
  return at === -1 ? undefined : `${wanted[at]} in Quern is ${got[at]} there`;
}

const workspace = createWorkspace();
workspace.setFiles(await readFolder(positionals[0]));
const { results } = await workspace.build();
const { files, notes } = await workspace.exporter.toDbt(options.dialect);
const listed = options.queries ? JSON.parse(readFileSync(options.queries, 'utf8')) : [];
const cases = [...workspace.saved.list().queries, ...listed].filter(({ error }) => !error);
const translations = [];
for (const { query } of cases) translations.push(await workspace.exporter.querySql(query, options.dialect));

const folder = mkdtempSync(join(tmpdir(), 'quern-export-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
if (options.package) {
  delete files['packages.yml'];
  await writeFiles(join(folder, 'dbt_packages/package'), await readFolder(options.package));
}
await writeFiles(folder, { ...files, 'queries.json': JSON.stringify(translations.map(({ sql }) => sql)) });
const script = fileURLToPath(new URL('export_build.py', import.meta.url));
// Isolated, or dbt would take the dbt_build.py beside the script for a plugin.
execFileSync(process.env.PYTHON ?? 'python3', ['-I', script, 'queries.json', 'answers.json'], {
  cwd: folder,
  stdio: 'inherit',
});
const { nodes, answers } = JSON.parse(readFileSync(join(folder, 'answers.json'), 'utf8'));

const counts = { tables: 0, tests: 0, queries: 0, differences: 0 };
function report(label, difference, notesOnIt = []) {
  if (difference && notesOnIt.length === 0) counts.differences++;
  if (difference)
    console.log(`${notesOnIt.length > 0 ? `noted (${notesOnIt[0]})` : 'DIFFERENT'}: ${label}: ${difference}`);
}
for (const { kind, name, status, message } of nodes)
  if (kind === 'seed' && status === 'error') report(name, message);
const outcome = ({ status, failures }) =>
  status === 'warn' || status === 'fail' ? `${status} ${failures}` : status;
const { manifest } = await workspace.session.compile();
for (const ours of results.filter(({ kind }) =>
  ['model', 'seed', 'snapshot', 'test', 'task'].includes(kind),
)) {
  const kindThere = ours.kind === 'task' ? 'model' : ours.kind;
  const theirs = nodes.find(({ kind, name }) => kind === kindThere && name === ours.name);
  if (!theirs && notes.some(({ subject, message }) => subject === ours.id && /no tasks/.test(message)))
    continue;
  if (/^(column_type|freshness)_/.test(ours.name)) continue;
  if (!theirs || outcome(theirs) !== outcome(ours)) {
    report(
      ours.id,
      `${outcome(ours)} in Quern, ${theirs ? `${outcome(theirs)} there. ${theirs.message}` : 'absent there'}`,
    );
  } else if (theirs.rows) {
    const { rows } = await workspace.sql(`from ${relationSql(manifest.nodes.get(ours.id).relation)}`);
    report(ours.id, differenceOf(rows, theirs.rows));
  }
  counts[ours.kind === 'test' ? 'tests' : 'tables']++;
}
for (const [index, { name, query }] of cases.entries()) {
  const { rows } = await workspace.sql((await workspace.semantic.plan(query, { rollups: false })).sql);
  report(name, differenceOf(rows, answers[index]), translations[index].notes);
  counts.queries++;
}
await workspace.close();
for (const { subject, message } of notes) console.log(`note: ${subject}: ${message}`);
console.log(
  `${counts.tables} tables, ${counts.tests} tests and ${counts.queries} queries compared: ${counts.differences} differences.`,
);
process.exitCode = counts.differences > 0 ? 1 : 0;
