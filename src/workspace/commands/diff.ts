import { plural } from '../../diagnostics/index.ts';
import type { Value } from '../../engine/types.ts';
import type { NumberChange, Review, TableChange, TestChange } from '../review/types.ts';
import type { Command } from './types.ts';

export const diffCommand: Command = {
  name: 'diff',
  summary: 'Show what changes in tables, tests and metrics between this project and the one in NEW.',
  project: true,
  arguments: [{ name: 'NEW' }],
  flags: [
    {
      name: 'fail-on',
      value: 'WHAT',
      choices: ['change', 'failure'],
      summary: 'Exit with 1 if any result differs, or only if something newly fails.',
    },
  ],
  async run(workspace, { arguments: [folder], flags }, io) {
    const files = await io.readFolder(folder!);
    // A fresh checkout has neither settings nor installed packages, so it borrows this project's.
    const hasPackages = Object.keys(files).some(isPackage);
    const borrowed = [...workspace.session.files].filter(
      ([path]) => path === '.env' || (isPackage(path) && !hasPackages),
    );
    const review = await workspace.review.until({ ...Object.fromEntries(borrowed), ...files });
    io.print(review, () => reviewText(review));
    const [failOn] = flags['fail-on'] ?? [];
    return !(failOn === 'change' ? hasChanges(review) : failOn === 'failure' && hasFailures(review));
  },
};

function isPackage(path: string): boolean {
  return path.startsWith('dbt_packages/');
}

function hasChanges({ tables, tests, numbers }: Review): boolean {
  return tables.length + tests.length > 0 || numbers.some(({ change }) => change !== 'same');
}

function hasFailures({ tables, tests, numbers }: Review): boolean {
  const fails = (result: TestChange['before']) => result?.status === 'fail' || result?.status === 'error';
  return (
    [...tables, ...numbers].some(({ change }) => change === 'broken') ||
    tests.some(({ before, after }) => fails(after) && !fails(before))
  );
}

function reviewText(review: Review): string {
  const { files, tables, tests, numbers, sameTables, waiting } = review;
  if (files.length === 0) return 'The two projects have the same files.';
  const section = (title: string, lines: string[]) =>
    lines.length > 0 ? [title, ...lines.map((line) => `  ${line}`)].join('\n') : [];
  const shown = numbers.filter(({ change, kind }) => change !== 'same' || kind === 'metric');
  const same = numbers.length - shown.length;
  const notes = [
    ...(hasChanges(review) ? [] : ['No table, test or number changed.']),
    ...(sameTables + same > 0
      ? [`Unchanged: ${plural(sameTables, 'rebuilt table')} and ${plural(same, 'measure')}.`]
      : []),
    ...(waiting.length > 0
      ? [`Compared as they stand, since they hold history: ${waiting.join(', ')}.`]
      : []),
  ];
  return [
    section(
      'Files',
      files.map(({ path, change }) => `${path}  ${change}`),
    ),
    section('Metrics and measures', aligned(shown.map(numberCells))),
    section(
      'Tests',
      tests.map(({ name, before, after }) => `${name}  ${outcomeText(before)} → ${outcomeText(after)}`),
    ),
    section('Tables', tables.flatMap(tableLines)),
    notes.join('\n') || [],
  ]
    .flat()
    .join('\n\n');
}

function numberCells({ name, before, after, period, summary, certified, note }: NumberChange): string[] {
  const remarks = [summary, period && `(${period})`, certified && '[certified]', note];
  return [name, valueText(before), '→', valueText(after), remarks.filter(Boolean).join(' ')];
}

function aligned(rows: string[][]): string[] {
  const width = (at: number) => Math.max(...rows.map((row) => row[at]!.length));
  const pads = ['padEnd', 'padStart', 'padEnd', 'padStart', 'padEnd'] as const;
  return rows.map((row) =>
    row
      .map((cell, at) => cell[pads[at]!](width(at)))
      .join('  ')
      .trimEnd(),
  );
}

function valueText(value: Value): string {
  if (typeof value !== 'number') return value === null ? '–' : String(value);
  return value.toLocaleString(
    'en-US',
    Math.abs(value) < 100 ? { maximumSignificantDigits: 5 } : { maximumFractionDigits: 2 },
  );
}

function outcomeText(result: TestChange['before']): string {
  return result?.failures
    ? `${result.status} (${plural(result.failures, 'row')})`
    : (result?.status ?? 'absent');
}

function tableLines({ id, change, rowCount: { before, after }, rows, columns, note }: TableChange): string[] {
  const counts = (['added', 'removed', 'changed'] as const).flatMap((what) =>
    rows?.[what] ? `${valueText(rows[what])} ${what}` : [],
  );
  const matched = rows?.key.length ? `matched by ${rows.key.join(', ')}` : 'no key to match them by';
  const details = [
    ...(counts.length > 0 ? [`rows: ${counts.join(', ')} (${matched})`] : []),
    ...columns.added.map(({ name, type }) => `+ ${name} ${type}`),
    ...columns.removed.map(({ name, type }) => `- ${name} ${type}`),
    ...columns.retyped.map((column) => `~ ${column.name} ${column.before} → ${column.after}`),
    ...columns.changed.map(
      (column) =>
        `~ ${column.name} differs${column.rows === null ? '' : ` in ${plural(column.rows, 'row')}`}`,
    ),
    ...(note === undefined ? [] : [note]),
  ];
  return [
    `${id}  ${change}, ${valueText(before)} → ${valueText(after)} rows`,
    ...details.map((line) => `  ${line}`),
  ];
}
