import { error, QuernError, startOf, unknownName } from '../diagnostics/index.ts';
import { SqlError } from '../engine/errors.ts';
import { readReport } from '../engine/reports/report.ts';
import type { Column, Engine } from '../engine/types.ts';
import { relationSql } from '../sql/quote.ts';
import { loadAsEngine } from './csv/as-engine.ts';
import { loadAsSeed } from './csv/as-seed.ts';
import { openCsv } from './csv/open.ts';
import { declaredTypes } from './declared.ts';
import { formatOf, type Format } from './format.ts';
import { translateArguments } from './function-arguments.ts';
import { loadGrids } from './grid/load.ts';
import { checkSize } from './limits.ts';
import { refuse } from './problems.ts';
import { Scratch } from './scratch.ts';
import { pathColumns } from './several-files.ts';
import { Sink } from './sink.ts';
import { LateInvalidBytes } from './text/text-file.ts';
import type { LoadContext, LoadReport, LoadRequest, OpenFile, ReadOptions } from './types.ts';

/** Creates the table `target` from data files. On failure it leaves nothing behind. */
export async function loadTable(engine: Engine, request: LoadRequest): Promise<LoadReport> {
  const { target, options = {}, typing = 'careful', signal, onProgress } = request;
  const files = request.files.map(({ path, content }) => ({
    path,
    blob: typeof content === 'string' ? new Blob([content]) : content,
  }));
  const paths = files.map(({ path }) => path);
  let size = 0;
  for (const { path, blob } of files) checkSize(path, (size += blob.size));

  refuseTwins(paths);

  engine.ensureSchema(target);
  const sink = new Sink(engine, target, signal, onProgress);
  try {
    const format = await commonFormat(
      files,
      FORMATS.find((name) => name === options.format),
    );
    const given =
      typing === 'engine'
        ? translateArguments(paths[0]!, format, options)
        : { options: options as ReadOptions };
    const context: LoadContext = {
      sink,
      scratch: new Scratch(),
      typing,
      ...given,
      declared: declaredTypes(engine, paths[0]!, { ...given.only, ...request.columnTypes }, typing),
      pathColumns: pathColumns(paths, given.options.filename ?? false),
      warnings: [],
    };
    const fill = () =>
      format === 'csv' && typing === 'engine'
        ? loadAsEngine(files, options, context)
        : loadFormat(format, files, context);
    const read = await fill().catch((thrown: unknown) => {
      if (!(thrown instanceof LateInvalidBytes)) throw thrown;
      sink.drop();
      Object.assign(context, { surveysEncoding: true, warnings: [] });
      return fill();
    });
    sink.flush();
    const table = relationSql(target);
    const columns = engine.describe(`FROM ${table}`);
    const rowCount = Number(engine.query(`SELECT count(*) FROM ${table}`).rows[0]![0]);
    const warnings = [...context.warnings, ...unknownColumns(paths[0]!, context, columns)];
    return { columns, rowCount, warnings, read: { ...read, format } };
  } catch (thrown) {
    sink.drop();
    throw explain(thrown, paths[0]!, engine);
  }
}

const FORMATS: Format[] = ['csv', 'json', 'parquet', 'xlsx'];

/** orders.csv beside orders.parquet is the same data twice, or old and new: neither a union nor a pick is safe. */
function refuseTwins(paths: string[]): void {
  const byStem = new Map<string, string>();
  for (const path of paths) {
    const stem = path.replace(/\.[a-z]\w*(?:\.gz)?$/i, '');
    const twin = byStem.get(stem);
    if (twin)
      refuse(
        'ambiguous-file',
        { path },
        `and ${twin} could each be the table.`,
        'Remove one, or name the right one with `file:`.',
      );
    byStem.set(stem, path);
  }
}

async function commonFormat(files: OpenFile[], given: Format | undefined): Promise<Format> {
  const format = await formatOf(files[0]!, given);
  for (const file of files.slice(1)) {
    if ((await formatOf(file, given)) === format) continue;
    refuse(
      'mixed-formats',
      file,
      `is in another format than ${files[0]!.path}.`,
      'Give each format a table of its own.',
    );
  }
  return format;
}

async function loadFormat(format: Format, files: OpenFile[], context: LoadContext): Promise<ReadOptions> {
  if (format === 'parquet') return (await import('./parquet/load.ts')).loadParquet(files, context);
  if (format === 'json') return (await import('./json/load.ts')).loadJson(files, context);
  if (format === 'csv' && context.typing === 'seed' && (await loadAsSeed(files[0]!, context))) return {};
  const open = format === 'xlsx' ? (await import('./xlsx/open.ts')).openSheet : openCsv;
  const grids = [];
  for (const file of files) grids.push(await open(file, context));
  return loadGrids(grids, context);
}

function unknownColumns(path: string, { options }: LoadContext, columns: Column[]) {
  const candidates = columns.map(({ name }) => name);
  return Object.keys(options.columns ?? {})
    .filter((name) => !candidates.some((candidate) => candidate.toLowerCase() === name.toLowerCase()))
    .map((name) => {
      const message = `${path} has no column ${name}, so its \`read:\` settings do nothing.`;
      const problem = {
        code: 'unknown-column',
        message,
        name,
        candidates,
        remedy: 'Remove them.',
        location: startOf(path),
      };
      return { ...unknownName(problem), severity: 'warning' as const, fix: undefined };
    });
}

/** The engine's complaints are about our SQL, which the user never saw: point at the file instead. */
function explain(thrown: unknown, path: string, engine: Engine): unknown {
  if (thrown instanceof SqlError && !engine.broken) {
    const remedy = 'Correct the file, or the declared type or option that it does not fit.';
    const { message } = thrown.diagnostic;
    const cause = message.includes('{"') ? `${readReport(message.slice(0, -1)).exception_message}.` : message;
    return new QuernError(
      error('load-failed', `${path} could not be loaded. ${cause}`, remedy, startOf(path)),
    );
  }
  if (thrown instanceof DOMException && ['NotReadableError', 'NotFoundError'].includes(thrown.name)) {
    return new QuernError(
      error(
        'unreadable-file',
        `${path} has changed or gone since it was added.`,
        'Add it again.',
        startOf(path),
      ),
    );
  }
  return thrown;
}
