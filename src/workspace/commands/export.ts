import { fail, plural } from '../../diagnostics/index.ts';
import { DIALECTS, type DialectName } from '../../export/types.ts';
import { USAGE } from './parse.ts';
import type { Command, Flag } from './types.ts';

export const DIALECT_FLAG: Flag = {
  name: 'dialect',
  value: 'NAME',
  choices: DIALECTS,
  summary: 'The warehouse to write SQL for.',
};

export const exportCommand: Command = {
  name: 'export',
  summary: 'Write the project for dbt or Cube, listing what cannot be carried over.',
  project: true,
  arguments: [],
  flags: [
    { name: 'to', value: 'TOOL', choices: ['dbt', 'cube'], summary: 'What to write.' },
    { name: 'out', value: 'OUT', summary: 'A new or empty folder.' },
    DIALECT_FLAG,
  ],
  async run({ exporter }, { flags }, io) {
    const [[to] = [], [out] = [], [dialect = 'duckdb'] = []] = [flags.to, flags.out, flags.dialect];
    if (!to || !out)
      fail(USAGE, 'export needs --to and --out.', 'Write: quern export DIR --to dbt --out OUT');
    if (Object.keys(await io.readFolder(out).catch(() => ({}))).length > 0) {
      fail(
        'folder-in-use',
        `${out} already holds files, which an export could overwrite.`,
        'Give a new or empty folder.',
      );
    }
    const { files, notes } = await exporter[to === 'dbt' ? 'toDbt' : 'toCube'](dialect as DialectName);
    await io.write(files, out);
    const paths = Object.keys(files).sort();
    io.print({ files: paths, notes }, () =>
      [
        ...notes.map(({ subject, message }) => `! ${subject}: ${message}`),
        `✓ Wrote ${plural(paths.length, 'file')} to ${out}. Its README.md says how to run it.`,
      ].join('\n'),
    );
    return true;
  },
};
