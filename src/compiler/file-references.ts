import type { Location } from '../diagnostics/index.ts';
import { bindData, dataFileStem, isDataFile } from '../project/data-files.ts';
import type { Json, JsonObject, Project } from '../project/types.ts';
import { isName, unquote, type Token } from '../sql/tokens.ts';
import { fingerprint } from './fingerprint.ts';
import type { DataNode } from './manifest.ts';

const READERS = new Map(
  Object.entries({
    csv: ['read_csv', 'read_csv_auto'],
    parquet: ['read_parquet', 'parquet_scan'],
    json: ['read_json', 'read_json_auto', 'read_ndjson', 'read_ndjson_auto'],
    xlsx: ['read_xlsx'],
  }).flatMap(([format, names]) => names.map((name) => [name, format])),
);

interface FileReference {
  paths: string[];
  options: JsonObject;
  start: number;
  end: number;
}

/** `read_csv('x.csv', …)` and `FROM 'x.parquet'`, where every argument is a constant. */
export function fileReferences(tokens: Token[], positions: number[]): FileReference[] {
  return positions.flatMap((at) => {
    const token = tokens[at];
    if (!token) return [];
    if ((token.kind === 'string' || token.kind === 'quoted') && isDataFile(unquote(token))) {
      return [{ paths: [unquote(token)], options: {}, start: token.start, end: token.end }];
    }
    const format = READERS.get(token.text.toLowerCase());
    return format && tokens[at + 1]?.text === '(' ? (readCall(tokens, at, format) ?? []) : [];
  });
}

/** A source that nobody declared. Equal references share one. */
export function fileNode({ paths, options }: FileReference, project: Project, location: Location): DataNode {
  const name = dataFileStem(paths[0] ?? '');
  const identity = fingerprint(paths, options).replace('-', '');
  const data = {
    ...bindData(project.dataFiles, { sourceName: '', table: name, file: paths }),
    options,
    columnTypes: {},
    typing: 'engine' as const,
  };
  return {
    kind: 'source',
    id: `source.file_${identity.slice(0, 8)}.${name}`,
    name: paths.join(', '),
    packageName: project.name,
    location,
    tags: [],
    dependsOn: [],
    fingerprint: fingerprint(data),
    // Named after the file, so that `x.column` works as it does in DuckDB.
    relation: { database: 'memory', schema: `file_${identity}`, name },
    columns: [],
    config: {},
    data,
  };
}

function readCall(tokens: Token[], first: number, format: string): FileReference | undefined {
  let at = first + 2;
  const take = (text: string) => tokens[at]?.text === text && ++at > 0;

  function sequence<T>(close: string, item: () => T | undefined): T[] | undefined {
    const items: T[] = [];
    while (!take(close)) {
      const next = item();
      if (next === undefined) return undefined;
      items.push(next);
      take(',');
    }
    return items;
  }

  function pair(): [string, Json] | undefined {
    const key = tokens[at++];
    if (!key || !['=', ':=', '=>', ':'].some(take)) return undefined;
    const value = constant();
    return value === undefined ? undefined : [unquote(key), value];
  }

  function constant(): Json | undefined {
    if (take('[')) return sequence(']', constant);
    if (take('{')) {
      const pairs = sequence('}', pair);
      return pairs && Object.fromEntries(pairs);
    }
    const sign = take('-') ? -1 : 1;
    const token = tokens[at++];
    if (token?.kind === 'number') return sign * Number(token.text.replaceAll('_', ''));
    if (token?.kind === 'word' && /^(true|false)$/i.test(token.text))
      return token.text.toLowerCase() === 'true';
    return token?.kind === 'string' || isName(token) ? unquote(token!) : undefined;
  }

  const paths = [constant()].flat();
  take(',');
  const named = sequence(')', pair);
  if (!named || !paths.every((path) => typeof path === 'string')) return undefined;
  const options = { format, ...Object.fromEntries(named.map(([key, value]) => [key.toLowerCase(), value])) };
  return { paths, options, start: tokens[first]!.start, end: tokens[at - 1]!.end };
}
