import { z } from 'zod';

const DATA_FILE = /\.(?:(?:csv|tsv|tab|psv|txt|json|jsonl|ndjson)(?:\.gz)?|parquet|pq|xlsx|xlsm)$/i;
/** Files that share an extension with tables but configure some other tool. */
const NOT_DATA =
  /(?:^|\/)(?:\.[^/]*|~\$[^/]*|(?:package(?:-lock)?|tsconfig)\.json|(?:requirements[^/]*|licen[cs]e|readme)\.txt)$/i;

const character = z.string().length(1);
const decimal = z.enum(['.', ',']).describe('The decimal mark.');
const dateOrder = z.enum(['dmy', 'mdy', 'ymd']).describe('The order of day, month and year.');

/** The `read:` block of a source table or seed. Each key replaces one guess. */
export const readOptionsSchema = z
  .object({
    format: z.enum(['csv', 'json', 'parquet', 'xlsx']).describe('The format, whatever the extension says.'),
    encoding: z.string().describe('The text encoding, such as utf-8, utf-16le, windows-1252 or shift_jis.'),
    delimiter: z.union([character, z.literal('tab'), z.literal('\\t')]).describe('The separator of cells.'),
    quote: z.string().max(1).describe("The character that quotes cells, or '' for none."),
    escape: character.describe('The character before a quote inside a quoted cell.'),
    skip: z.int().min(0).describe('The number of lines above the table.'),
    skip_footer: z.int().min(0).describe('The number of rows to leave out at the end, such as totals.'),
    header: z.boolean().describe('Whether the first row names the columns.'),
    header_rows: z.int().min(1).max(10).describe('The number of rows that together name the columns.'),
    trim: z.boolean().describe('Whether spaces around unquoted cells are removed. They are by default.'),
    decimal,
    date_order: dateOrder,
    null_values: z.array(z.string()).describe('Cells that mean NULL in every column, such as N/A.'),
    sheet: z.union([z.string(), z.int().min(1)]).describe('The sheet of a workbook, by name or from 1.'),
    records: z
      .string()
      .describe("The dotted path to the list of rows in a JSON document, or '' for the root."),
    filename: z.boolean().describe('Adds a filename column with the file that each row came from.'),
    columns: z
      .record(z.string(), z.object({ decimal, date_order: dateOrder }).partial())
      .describe('Settings for single columns, by name.'),
  })
  .partial();

export type ReadOptions = z.infer<typeof readOptionsSchema>;

export function isDataFile(path: string): boolean {
  return DATA_FILE.test(path) && !NOT_DATA.test(path);
}

/** The file's name without its folder and extensions. */
export function dataFileStem(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1).replace(DATA_FILE, '');
}

/** The files behind a source table: those it names, else the one that is named after it. */
export function bindData(
  dataFiles: string[],
  { sourceName, table, file }: { sourceName: string; table: string; file?: string | string[] },
): { files: string[]; expected: string } {
  if (file !== undefined) return bindNamed(dataFiles, [file].flat());
  const stems = [`data/${sourceName}/${table}`, `data/${table}`];
  const expected = stems.map((stem) => `${stem}.csv`).join(' or ');
  for (const stem of stems) {
    const found = dataFiles.filter(
      (path) => path.replace(DATA_FILE, '').toLowerCase() === stem.toLowerCase(),
    );
    if (found.length > 0) return { files: found.sort(), expected };
  }
  // Spark and its like write a table as a folder of parts.
  for (const stem of stems) {
    const parts = matchFiles(dataFiles, `${stem}/**/part-*`);
    if (parts.length > 0) return { files: parts, expected };
  }
  return { files: [], expected };
}

/** One name that matches nothing unbinds the table: the rest would load as if they were all of it. */
function bindNamed(dataFiles: string[], patterns: string[]) {
  const files = new Set<string>();
  for (const pattern of patterns) {
    const fromRoot = matchFiles(dataFiles, pattern);
    const found = fromRoot.length > 0 ? fromRoot : matchFiles(dataFiles, `data/${pattern}`);
    if (found.length === 0) return { files: [], expected: pattern };
    for (const path of found) files.add(path);
  }
  return { files: [...files], expected: patterns.join(', ') };
}

function matchFiles(dataFiles: string[], written: string): string[] {
  const pattern = written.replaceAll('\\', '/').replace(/(^|\/)(?:\.\/)+/g, '$1');
  if (dataFiles.includes(pattern)) return [pattern];
  const glob = globToRegExp(pattern);
  return dataFiles.filter((path) => glob.test(path)).sort();
}

const WILDCARDS: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

export function globToRegExp(glob: string): RegExp {
  const source = glob.replace(/\*\*\/?|[*?]|\[!?(?:\w|\d-\d|a-z|A-Z)+\]|[.+^${}()|[\]\\]/g, (token) => {
    if (token.length > 2 && token.startsWith('[')) return isClass(token) ? token.replace('!', '^') : '(?!)';
    return WILDCARDS[token] ?? `\\${token}`;
  });
  return new RegExp(`^${source}$`);
}

/** A range that runs backwards, such as `[9-0]`, matches nothing. */
function isClass(token: string): boolean {
  return [...token.matchAll(/(.)-(.)/g)].every(([, from, to]) => from! <= to!);
}
