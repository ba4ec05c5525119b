import { fillTable } from '../fill.ts';
import { checkColumnCount } from '../limits.ts';
import { missingColumns, withPathColumns } from '../several-files.ts';
import type { LoadContext, ReadOptions } from '../types.ts';
import type { Cells } from '../values/cells.ts';
import { ColumnReader, columnSettings, sharedHints } from '../values/column.ts';
import { readBody } from './body.ts';
import type { GridFile } from './grid.ts';
import { findLayout } from './layout.ts';

/** Loads text tables or sheets as one table. Each has its own dialect and header; types are shared. */
export async function loadGrids(files: GridFile[], context: LoadContext): Promise<ReadOptions> {
  const parts = files.map((file) => ({ file, layout: findLayout(file, context) }));
  const readers = new Map<string, ColumnReader>();
  const named = new Set<string>();
  for (const { file, layout } of parts) {
    layout.names.forEach((name, index) => {
      const key = name.toLowerCase();
      if (!readers.has(key))
        readers.set(key, new ColumnReader(name, columnSettings(context, name), context.scratch));
      if (!layout.unnamed[index]) named.add(key);
    });
    checkColumnCount(file.path, readers.size);
  }
  const { file: first, layout: firstLayout } = parts[0]!;

  const spellings = await fillTable(context, async function* (warnings) {
    for (const [done, { file, layout }] of parts.entries()) {
      const positions = new Map(layout.names.map((name, index) => [name.toLowerCase(), index]));
      const missing = [...named].filter((key) => !positions.has(key)).map((key) => readers.get(key)!.name);
      if (missing.length > 0) warnings.push(missingColumns(file.path, missing));

      for await (const { columns, fraction } of readBody(file, layout, context, warnings)) {
        const { lines } = columns[0]!;
        for (const [key, reader] of readers)
          reader.scan(columns[positions.get(key) ?? -1] ?? emptyCells(file.path, lines));
        const hints = { ...sharedHints([...readers.values()]), delimiter: first.read.delimiter };
        const kept = [...readers].filter(([key, reader]) => named.has(key) || !reader.isEmpty);
        const own = kept.map(([, reader]) => ({ name: reader.name, ...reader.verdict(hints) }));
        yield {
          columns: withPathColumns(context, own, file.path, lines.length),
          fraction: (done + fraction) / parts.length,
        };
      }
    }
  });
  return { ...first.read, skip: firstLayout.skip, header: firstLayout.header, ...spellings };
}

function emptyCells(path: string, lines: Int32Array): Cells {
  const none = new Int32Array(lines.length);
  return { path, lines, bytes: new Uint8Array(), starts: none, ends: none };
}
