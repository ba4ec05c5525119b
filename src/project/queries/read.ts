import type { z } from 'zod';
import { error, QuernError, startOf, unknownName, type Diagnostic } from '../../diagnostics/index.ts';
import type { Query } from '../../semantic/types.ts';
import type { Files } from '../types.ts';
import { parseYaml, type YamlValue } from '../yaml.ts';
import { dashboardSchema, savedQuerySchema } from './schema.ts';
import type { Saved } from './types.ts';

/** Checks a query against the cubes. `at` is where the query, or its one member, was written. */
export type QueryCheck = (query: Query, at: YamlValue) => Diagnostic[];

/** The files of queries/ and dashboards/, in the order of their names. */
export function readSaved(files: Files, check: QueryCheck = () => []): Saved & { diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];

  const queries = readFolder(files, 'queries', savedQuerySchema, diagnostics).map(
    ({ file, root, fields }) => {
      const query = (fields?.query ?? {}) as Query;
      if (fields) diagnostics.push(...check(query, root.get('query')));
      return { ...file, query, chart: fields?.chart };
    },
  );

  const names = queries.map(({ name }) => name);
  const dashboards = readFolder(files, 'dashboards', dashboardSchema, diagnostics).map(
    ({ file, root, fields }) => {
      const { filters = [], tiles = [] } = fields ?? {};
      for (const filter of fields ? root.get('filters').items() : []) {
        diagnostics.push(...check({ dimensions: [String(filter.value)] }, filter));
      }
      for (const tile of fields ? root.get('tiles').items() : []) {
        const query = tile.get('query');
        if (!names.includes(String(query.value))) diagnostics.push(unknownQuery(query, names));
      }
      return { ...file, filters, tiles };
    },
  );

  return { queries, dashboards, diagnostics };
}

/** The query of one file, wherever it lies. A misspelt key fails, since it may be meant to change the numbers. */
export function savedQueryIn(path: string, text: string): Query {
  const problems: Diagnostic[] = [];
  const fields = parseYaml(path, text, problems)?.parse(savedQuerySchema, problems);
  const cause = problems.find(({ severity }) => severity === 'error') ?? problems[0];
  if (cause) throw new QuernError({ ...cause, severity: 'error' });
  return fields!.query as Query;
}

function unknownQuery(written: YamlValue, candidates: string[]): Diagnostic {
  const name = String(written.value);
  return unknownName({
    code: 'unknown-saved-query',
    message: `There is no saved query named ${name}.`,
    name,
    candidates,
    remedy: `Save one as queries/${name}.yml, or remove this tile.`,
    location: written.location,
  });
}

function readFolder<Fields extends { title?: string; description?: string }>(
  files: Files,
  folder: string,
  schema: z.ZodType<Fields>,
  diagnostics: Diagnostic[],
) {
  const paths = [...files.keys()].filter((path) => path.startsWith(`${folder}/`) && /\.ya?ml$/.test(path));
  const pathOf = new Map<string, string>();
  return paths.sort().flatMap((path) => {
    const name = path.slice(folder.length + 1).replace(/\.ya?ml$/, '');
    const location = startOf(path);
    if (pathOf.has(name)) {
      const message = `${pathOf.get(name)} has the same name as this file.`;
      diagnostics.push(error('duplicate-name', message, 'Rename one of them.', location));
      return [];
    }
    pathOf.set(name, path);

    const problems: Diagnostic[] = [];
    const text = files.get(path);
    const root = parseYaml(path, typeof text === 'string' ? text : '', problems);
    const fields = root?.parse(schema, problems);
    diagnostics.push(...problems);
    const file = {
      name,
      title: fields?.title ?? titleFrom(name),
      description: fields?.description,
      location,
      error: fields ? undefined : problems.find(({ severity }) => severity === 'error'),
    };
    return [root && fields ? { file, root, fields } : { file, root: undefined, fields: undefined }];
  });
}

function titleFrom(name: string): string {
  const words = name.replace(/^.*\//, '').replace(/[_-]+/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}
