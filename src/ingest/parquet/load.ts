import { parquetMetadataAsync, parquetSchema, type FileMetaData } from 'hyparquet';
import { isCancellation, plural, QuernError } from '../../diagnostics/index.ts';
import type { Column, Engine } from '../../engine/types.ts';
import { nullData } from '../arrow.ts';
import { checkColumnCount, checkSize } from '../limits.ts';
import { byName } from '../names.ts';
import { doubt, notice, refuse } from '../problems.ts';
import { constantData, extraColumns, missingColumns } from '../several-files.ts';
import type { LoadContext, OpenFile, ReadOptions } from '../types.ts';
import { assemble } from './assemble.ts';
import { readBatches } from './row-groups.ts';
import { readSchema, type Leaf, type NamedNode } from './schema.ts';
import { ensure } from './values.ts';

interface ParquetFile extends OpenFile {
  metadata: FileMetaData;
  columns: NamedNode[];
  leaves: Leaf[];
}

export async function loadParquet(files: OpenFile[], context: LoadContext): Promise<ReadOptions> {
  const { sink, scratch } = context;
  const opened: ParquetFile[] = [];
  for (const file of files) opened.push(await guard(file, () => open(file, context)));
  const columns = commonColumns(opened, context);
  const extra = extraColumns(context, columns);
  sink.create([...columns, ...extra]);

  const total = opened.reduce((sum, { metadata }) => sum + rowsIn(metadata), 0);
  let done = 0;
  for (const file of opened) {
    const own = new Map(file.columns.map(({ name, node }) => [name.toLowerCase(), node]));
    const nodes = columns.map(({ name }) => own.get(name.toLowerCase()));
    const missing = columns.filter((_, index) => !nodes[index]).map(({ name }) => name);
    if (missing.length > 0) context.warnings.push(missingColumns(file.path, missing));
    await guard(file, async () => {
      for await (const { runs, rows } of readBatches(
        file.blob,
        file.metadata.row_groups,
        file.leaves,
        scratch,
      )) {
        sink.append([
          ...nodes.map((node) => (node ? assemble(node, runs, scratch) : nullData(rows))),
          ...extra.map(({ valueOf }) => constantData(valueOf(file.path), rows)),
        ]);
        await sink.pause((done += rows) / total);
      }
    });
  }
  return {};
}

/** The decoders throw plain errors at bytes that make no sense. */
async function guard<T>({ path }: OpenFile, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (thrown) {
    if (thrown instanceof QuernError || thrown instanceof DOMException || isCancellation(thrown))
      throw thrown;
    const named = thrown instanceof Error && thrown.constructor === Error;
    const cause = named
      ? thrown.message.replace(/^parquet /, '')
      : 'its contents do not match its description';
    return refuse(
      'damaged-file',
      { path },
      `is not a readable Parquet file: ${cause}.`,
      'Download or export it again.',
    );
  }
}

function rowsIn({ row_groups }: FileMetaData): number {
  return row_groups.reduce((sum, { num_rows }) => sum + Number(num_rows), 0);
}

async function open(file: OpenFile, context: LoadContext): Promise<ParquetFile> {
  const { path, blob } = file;
  ensure(
    blob.size >= 12 && (await blob.slice(blob.size - 4).text()) === 'PAR1',
    'it has no footer, so it is cut short',
  );
  const source = {
    byteLength: blob.size,
    slice: (start: number, end?: number) => blob.slice(start, end).arrayBuffer(),
  };
  const metadata = await parquetMetadataAsync(source, { geoparquet: false });
  const options = { zoned: context.typing === 'engine', binaryAsText: context.binaryAsText ?? false };
  const { columns, leaves } = readSchema(path, parquetSchema(metadata), options);
  ensure(columns.length > 0, 'it has no columns');
  checkColumnCount(path, leaves.length);
  const chunks = metadata.row_groups.flatMap((group) => group.columns);
  // Repeated values take almost no room in the file, but some bytes each in the engine.
  const sizes = chunks.map(({ meta_data: chunk }) =>
    Math.max(Number(chunk?.total_uncompressed_size ?? 0), Number(chunk?.num_values ?? 0) * 4),
  );
  checkSize(
    path,
    sizes.reduce((sum, size) => sum + size, 0),
  );

  const rows = rowsIn(metadata);
  if (rows !== Number(metadata.num_rows)) {
    const predicate = `says it has ${plural(Number(metadata.num_rows), 'row')}, but its row groups hold ${rows}; all of those were loaded.`;
    context.warnings.push(
      doubt('row-count-differs', file, predicate, 'Check the count with whoever wrote the file.'),
    );
  }
  for (const { element, type } of leaves) {
    if (type !== 'VARCHAR' || (element.logical_type?.type ?? element.converted_type) !== 'DECIMAL') continue;
    const predicate = `has decimals of more than 38 digits in ${element.name}, which were kept as text.`;
    context.warnings.push(
      notice('wide-decimal', file, predicate, 'Cast them in a model to calculate with them.'),
    );
  }
  return { ...file, metadata, columns, leaves };
}

/** The columns of all the files, each in a type that holds every file's. */
function commonColumns(files: ParquetFile[], { declared, sink, warnings }: LoadContext): Column[] {
  const found = new Map<string, { name: string; types: Set<string> }>();
  for (const { name, node } of files.flatMap(({ columns }) => columns)) {
    if (!found.has(name.toLowerCase())) found.set(name.toLowerCase(), { name, types: new Set() });
    found.get(name.toLowerCase())!.types.add(node.type);
  }
  return [...found.values()].map(({ name, types }) => {
    const given = byName(declared, name);
    const type = given ?? (types.size === 1 ? [...types][0]! : widest(sink.engine, [...types]));
    const narrowed =
      given && [...types].some((own) => own !== given && widest(sink.engine, [own, given]) !== given);
    if (narrowed || (!given && types.size > 1)) {
      const predicate = `stores column ${name} as ${[...types].join(' and elsewhere as ')}; it was converted to ${type}`;
      const remedy = given ? 'Declare a type that holds it, or none.' : 'Declare its type to choose another.';
      warnings.push(doubt('converted-column', files[0]!, `${predicate}, which may round it.`, remedy));
    }
    return { name, type };
  });
}

function widest(engine: Engine, types: string[]): string {
  return engine.describe(types.map((type) => `SELECT CAST(NULL AS ${type})`).join(' UNION ALL '))[0]!.type;
}
