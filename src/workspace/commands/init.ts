import { fail, plural, QuernError } from '../../diagnostics/index.ts';
import type { DataFile } from '../../ingest/types.ts';
import { isDataFile } from '../../project/data-files.ts';
import type { FileContent } from '../../project/types.ts';
import { projectFile, STARTER } from '../intake/scaffold/starter.ts';
import { snakeCase } from '../intake/scaffold/words.ts';
import type { Workspace } from '../workspace.ts';
import { diagnosticText } from './text.ts';
import type { Command, CommandIo } from './types.ts';

type FileRecord = Record<string, FileContent>;

export const initCommand: Command = {
  name: 'init',
  summary: 'Start a project: a small example, or sources, models, tests and cubes for your own data.',
  project: false,
  arguments: [{ name: 'DIR', optional: true }],
  flags: [
    {
      name: 'from',
      value: 'FILE',
      many: true,
      summary: 'Data files, or folders of them. DIR may be a project already.',
    },
  ],
  async run(workspace, { arguments: [dir = '.'], flags }, io) {
    const existing = await io.readFolder(dir).catch(missingAsEmpty);
    const name = snakeCase(dir.split(/[/\\]/).findLast(Boolean) ?? '') || 'analytics';
    const { files, joins, findings } = flags.from
      ? await fromData(workspace, await readData(flags.from, io), { name, files: existing }, dir, io)
      : { files: starter(name, existing, dir), joins: [], findings: [] };
    await io.write(files, dir);
    const paths = Object.keys(files).sort();
    const shown = /^[\w./-]+$/.test(dir) ? dir : JSON.stringify(dir);
    const section = (title: string, lines: string[]) =>
      lines.length > 0 ? [title, ...lines.map((line) => `  ${line}`)] : [];
    io.print({ files: paths, joins, findings }, () =>
      [
        ...section(`Wrote ${plural(paths.length, 'file')} in ${dir}:`, paths),
        ...section('Joins, checked against the values:', joins),
        ...section('Worth a look:', findings),
        `Next: quern serve ${shown}, or quern build ${shown}`,
      ].join('\n'),
    );
    return true;
  },
};

function missingAsEmpty(thrown: unknown): FileRecord {
  if (thrown instanceof QuernError && thrown.diagnostic.code === 'no-such-file') return {};
  throw thrown;
}

function starter(name: string, existing: FileRecord, dir: string): FileRecord {
  const { 'README.md': readme = '', ...files } = { ...projectFile(name), ...STARTER };
  const isProjectFile = (path: string) =>
    path in files || /^(?:dbt_project\.yml|project\.yaml|olytix-core_project\.yml|models\/)/.test(path);
  const clash = Object.keys(existing).find(isProjectFile);
  if (clash !== undefined)
    fail(
      'project-exists',
      `${dir} already has ${clash}.`,
      'Give a new folder, or add data to this one with --from.',
    );
  return 'README.md' in existing ? files : { ...files, 'README.md': readme };
}

async function readData(paths: string[], io: CommandIo): Promise<DataFile[]> {
  const files: DataFile[] = [];
  for (const written of new Set(paths)) {
    const path = written.replaceAll('\\', '/').replace(/\/+$/, '');
    const folder = await io.readFolder(written).catch(() => undefined);
    const inside = Object.entries(folder ?? {}).filter(([name]) => isDataFile(name));
    if (folder && inside.length === 0)
      fail('no-data', `${written} holds no data files.`, 'Give CSV, JSON, Parquet or xlsx files.');
    if (!folder) files.push({ path, content: await io.read(written) });
    files.push(...inside.map(([name, content]) => ({ path: `${path}/${name}`, content })));
  }
  return files;
}

async function fromData(
  { intake }: Workspace,
  data: DataFile[],
  into: { name: string; files: FileRecord },
  dir: string,
  io: CommandIo,
) {
  // A file that lies in the project already is read where it is.
  const plain = (path: string) =>
    path
      .replaceAll('\\', '/')
      .replace(/\/+/g, '/')
      .replace(/(?<=^|\/)\.\//g, '');
  const inPlace = (file: DataFile) =>
    Object.keys(into.files).find((path) => plain(`${dir}/${path}`) === plain(file.path));
  const files = data.map((file) => {
    const path = inPlace(file);
    return path === undefined ? file : { path, content: into.files[path]!, inProject: true };
  });
  const staged = await intake.stage(files);
  const ids = staged.map(({ id }) => id);
  try {
    const addition = await intake.add({ ids, into, models: true });
    for (const warning of staged.flatMap(({ loaded }) => loaded?.warnings ?? []))
      io.say(diagnosticText(warning));
    const changed = Object.entries(addition.files).filter(([path, content]) => into.files[path] !== content);
    const replaced = changed.find(([path]) => path in into.files && isDataFile(path));
    if (replaced)
      fail(
        'file-exists',
        `${dir} already has ${replaced[0]}.`,
        'Copy the new file over it yourself, or rename the new one.',
      );
    return { ...addition, files: Object.fromEntries(changed) };
  } finally {
    await intake.release(ids);
  }
}
