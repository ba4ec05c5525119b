import { fail, fullMessage, isCancellation, plural, toDiagnostic } from '../../diagnostics/index.ts';
import type { Inspection } from '../intake/service.ts';
import { initCommand } from './init.ts';
import { USAGE } from './parse.ts';
import { diagnosticText, records, tableText } from './text.ts';
import type { Command } from './types.ts';

const inspect: Command = {
  name: 'inspect',
  summary: 'Show how data files are read: columns, types, first rows and doubts.',
  project: false,
  arguments: [{ name: 'FILE', many: true }],
  flags: [{ name: 'limit', value: 'N', summary: 'The number of rows to show. Default 10.' }],
  async run(workspace, { arguments: paths, flags }, io) {
    const [limit = '10'] = flags.limit ?? [];
    if (!/^\d{1,9}$/.test(limit))
      fail(USAGE, `--limit cannot be ${limit}.`, 'Use a whole number, such as 20.');
    let ok = true;
    for (const file of paths) {
      try {
        const files = [{ path: file, content: await io.read(file) }];
        const table = await workspace.intake.inspect({ files }, Number(limit));
        const { columns, rowCount } = table;
        const warnings = table.warnings.map((warning) => ({ message: fullMessage(warning) }));
        io.print({ file, columns, rowCount, data: records(table), warnings }, () =>
          inspectionText(file, table),
        );
      } catch (thrown) {
        if (isCancellation(thrown)) throw thrown;
        const problem = toDiagnostic(thrown);
        io.print({ file, error: { code: problem.code, message: fullMessage(problem) } }, () =>
          diagnosticText(problem),
        );
        ok = false;
      }
    }
    return ok;
  },
};

function inspectionText(file: string, { columns, rows, rowCount, read, warnings }: Inspection): string {
  const { columns: spellings = {}, ...whole } = read;
  const settings = (chosen: object) =>
    Object.entries(chosen)
      .map(([key, value]) => `${key}: ${/^[\w-]+$/.test(value) ? value : JSON.stringify(value)}`)
      .join(', ');
  const width = Math.max(...columns.map(({ name }) => name.length));
  return [
    `${file}: ${plural(rowCount, 'row')}, ${plural(columns.length, 'column')}`,
    `Read with ${settings(whole)}`,
    ...columns.map(({ name, type }) =>
      `  ${name.padEnd(width)}  ${type.padEnd(14)} ${settings(spellings[name] ?? {})}`.trimEnd(),
    ),
    ...(rows.length > 0
      ? ['', tableText({ columns, rows }).replace(/\n.*$/, rows.length < rowCount ? '\n…' : '')]
      : []),
    ...warnings.map((warning) => `${warning.severity}: ${fullMessage(warning)}`),
    '',
  ].join('\n');
}

export const intakeCommands: Command[] = [initCommand, inspect];
