import type { Manifest, ManifestNode } from '../../compiler/manifest.ts';
import { toReport } from '../build/report.ts';
import type { BuildResult, NodeResult } from '../types.ts';

const VERSION = 1;

/** The files of `target/`: the manifest, the compiled SQL and, after a run, its results. */
export function artifacts({ project, nodes }: Manifest, run?: BuildResult): Record<string, string> {
  const json = (value: object) =>
    `${JSON.stringify({ version: VERSION, project: project.name, ...value }, null, 2)}\n`;
  const files: Record<string, string> = {
    'target/manifest.json': json({
      nodes: Object.fromEntries([...nodes].map(([id, node]) => [id, manifestEntry(node)])),
    }),
  };
  for (const node of nodes.values()) {
    if ('sql' in node && node.sql) files[`target/compiled/${compiledPath(node)}`] = `${node.sql.text}\n`;
  }
  if (run) {
    const { results, diagnostics } = toReport(run);
    const timed = results.map((result, index) => ({
      ...result,
      milliseconds: Math.round(run.results[index]!.milliseconds),
    }));
    files['target/run_results.json'] = json({ ok: run.ok, results: timed, diagnostics });
  }
  return files;
}

function manifestEntry(node: ManifestNode) {
  const { kind, name, description, tags, meta, dependsOn, location } = node;
  return {
    kind,
    name,
    file: location.file,
    description,
    tags,
    meta,
    dependsOn,
    relation: 'relation' in node ? node.relation : undefined,
    materialized: 'materialized' in node ? node.materialized : undefined,
    config: 'config' in node ? node.config : undefined,
    columns:
      'columns' in node
        ? node.columns.map(({ name, description, dataType }) => ({ name, description, dataType }))
        : undefined,
    sql: 'sql' in node ? node.sql?.text : undefined,
  };
}

/** A file that holds several nodes becomes a folder. */
function compiledPath({ id, kind, name, location: { file } }: ManifestNode): string {
  if (file.endsWith(`/${name}.sql`)) return file;
  return `${file}/${id
    .slice(kind.length + 1)
    .replace(/[^\w.-]+/g, '_')
    .slice(0, 200)}.sql`;
}

/** Every result as a test case, for a CI server. A warning passes, with its message as output. */
export function junitXml(projectName: string, { results, milliseconds }: BuildResult): string {
  const countOf = (status: string) => results.filter((result) => result.status === status).length;
  const totals = `tests="${results.length}" failures="${countOf('fail')}" errors="${countOf('error')}" skipped="${countOf('skipped')}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<testsuites>',
    `  <testsuite name="${escape(projectName)}" ${totals} time="${seconds(milliseconds)}">`,
    ...results.map(
      (result) =>
        `    <testcase classname="${result.kind}" name="${escape(result.name)}" time="${seconds(result.milliseconds)}">${verdict(result)}</testcase>`,
    ),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}

function verdict({ status, failures, message }: NodeResult): string {
  const text = escape([failures && `Failures: ${failures}.`, message].filter(Boolean).join(' '));
  if (status === 'warn') return `<system-out>${text}</system-out>`;
  if (status === 'fail') return `<failure message="${text}"/>`;
  return status === 'error' || status === 'skipped' ? `<${status} message="${text}"/>` : '';
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}

/** XML has no way to write most control characters, even escaped. */
function escape(text: string): string {
  return text
    .replace(/[<>&"\n]/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}
