import { isMap, isSeq, parseDocument, type Document, type YAMLMap } from 'yaml';
import { fail, startOf } from '../../../diagnostics/index.ts';
import type { SourceEntry } from './types.ts';
import { toYaml, YAML_STYLE } from './yaml.ts';

/** A YAML file as it stands, or one that is yet to be written. */
export interface YamlFile {
  path: string;
  text: string | undefined;
}

/** The file with more tables in a source, which is added if it is missing. Comments are kept. */
export function withTables(file: YamlFile, sourceName: string, entries: SourceEntry[]): string {
  const document = open({ ...file, text: file.text ?? toYaml({ version: 2 }) });
  const source = entryIn(document, rootOf(file, document), 'sources', sourceName);
  for (const { name, file: data, read, columnTypes } of entries) {
    const table = entryIn(document, source, 'tables', name);
    if (data !== undefined) table.set('file', data);
    applySettings(document, table, { read, columnTypes });
  }
  return document.toString(YAML_STYLE);
}

/** The file with the `read:` block and declared types of one source table or seed replaced. */
export function withSettings(
  file: YamlFile,
  table: { sourceName?: string; name: string },
  settings: Pick<SourceEntry, 'read' | 'columnTypes'>,
): string {
  const document = open(file);
  const root = rootOf(file, document);
  const { sourceName, name } = table;
  const entry =
    sourceName === undefined
      ? entryIn(document, root, 'seeds', name)
      : entryIn(document, entryIn(document, root, 'sources', sourceName), 'tables', name);
  applySettings(document, entry, settings);
  return document.toString(YAML_STYLE);
}

function open({ text = '' }: YamlFile): Document {
  const document: Document = parseDocument(text, { compat: 'yaml-1.1' });
  document.contents ??= document.createNode({});
  return document;
}

function rootOf({ path }: YamlFile, document: Document): YAMLMap {
  if (document.errors.length === 0 && isMap(document.contents)) return document.contents;
  return fail(
    'bad-yaml',
    `${path} is not valid YAML, so nothing can be saved in it.`,
    'Correct it first.',
    startOf(path),
  );
}

/** The item with this name in a list, made if need be. */
function entryIn(document: Document, parent: YAMLMap, key: string, name: string): YAMLMap {
  const existing = parent.get(key);
  const list = isSeq(existing) ? existing : document.createNode([]);
  if (list !== existing) parent.set(key, list);
  const found = list.items.find(
    (item) => isMap(item) && String(item.get('name')).toLowerCase() === name.toLowerCase(),
  );
  if (found) return found as YAMLMap;
  const entry = document.createNode({ name });
  list.flow &&= list.items.length > 0;
  list.items.push(entry);
  return entry as YAMLMap;
}

function applySettings(
  document: Document,
  table: YAMLMap,
  { read, columnTypes }: Pick<SourceEntry, 'read' | 'columnTypes'>,
): void {
  const block = table.get('read');
  const wanted = Object.entries(read).filter(([, value]) => value !== undefined);
  if (wanted.length === 0) table.delete('read');
  else if (!isMap(block)) table.set('read', document.createNode(Object.fromEntries(wanted)));
  else {
    // Key by key, so that the comments on the others stay.
    const before = block.toJSON() as Record<string, unknown>;
    for (const key of Object.keys(before)) if (!wanted.some(([other]) => other === key)) block.delete(key);
    for (const [key, value] of wanted)
      if (JSON.stringify(before[key]) !== JSON.stringify(value)) block.set(key, document.createNode(value));
  }

  for (const [name, type] of Object.entries(columnTypes))
    entryIn(document, table, 'columns', name).set('data_type', type);
  const columns = table.get('columns');
  if (!isSeq(columns)) return;
  const declared = Object.keys(columnTypes).map((name) => name.toLowerCase());
  columns.items = columns.items.filter((column) => {
    if (!isMap(column) || declared.includes(String(column.get('name')).toLowerCase())) return true;
    return !column.delete('data_type') || column.items.length > 1;
  });
  if (columns.items.length === 0) table.delete('columns');
}
