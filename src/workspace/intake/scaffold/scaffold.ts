import type { Engine, RunOptions } from '../../../engine/types.ts';
import type { Files, Project } from '../../../project/types.ts';
import { cubeYaml } from './cubes.ts';
import { findLinks, joinsOf } from './links.ts';
import { firstQueries } from './queries.ts';
import { withTables } from './source-yaml.ts';
import { compositeKeyTest, modelName, stagingSql, stagingYaml } from './staging.ts';
import { findKey, surveyTable } from './survey.ts';
import type { LoadedTable, SourceEntry, Survey } from './types.ts';
import { toYaml } from './yaml.ts';

export const SOURCE_NAME = 'raw';

/** The project that files are written for. It may be empty. */
export interface Destination {
  project: Project;
  files: Files;
}

export interface Scaffold {
  /** New files, and the sources file with the new tables in it. */
  files: Record<string, string>;
  /** The saved query to show first. */
  query?: string;
  joins: string[];
  findings: string[];
}

export function sourceFiles({ project, files }: Destination, tables: SourceEntry[]): Record<string, string> {
  if (tables.length === 0) return {};
  const declared = project.sources.find(
    ({ sourceName, packageName }) => sourceName === SOURCE_NAME && packageName === project.name,
  );
  const path =
    declared?.location.file ??
    (project.format === 'dbt'
      ? `${modelsFolder(project)}/staging/_sources.yml`
      : `sources/${SOURCE_NAME}.yml`);
  return { [path]: withTables({ path, text: files.get(path) as string | undefined }, SOURCE_NAME, tables) };
}

function modelsFolder({ models, name }: Project): string {
  return (
    models
      .find(({ kind, packageName }) => kind === 'model' && packageName === name)
      ?.location.file.split('/')[0] ?? 'models'
  );
}

/** Sources, staging models, the tests that hold, cubes and first charts, from what the tables contain. */
export async function scaffold(
  engine: Engine,
  tables: LoadedTable[],
  destination: Destination,
  options: RunOptions,
): Promise<Scaffold> {
  const all: Survey[] = [];
  for (const table of tables) all.push(await surveyTable(engine, table, options));
  for (const survey of all) survey.links = await findLinks(engine, survey, all, options);
  for (const survey of all) survey.key = await findKey(engine, survey, options);

  const files = sourceFiles(destination, tables);
  /** Returns the name that it got, since a file that exists is never overwritten. */
  const add = (folder: string, wanted: string, extension: string, text: string) => {
    let name = wanted;
    const path = () => `${folder}/${name}.${extension}`;
    for (let copy = 2; destination.files.has(path()) || path() in files; copy++) name = `${wanted}_${copy}`;
    files[path()] = text;
    return name;
  };
  const staging = `${modelsFolder(destination.project)}/staging`;
  for (const survey of all) {
    add(staging, modelName(survey), 'sql', stagingSql(survey, SOURCE_NAME));
    add(staging, modelName(survey), 'yml', stagingYaml(survey));
    if (survey.key.length > 1)
      add('tests', `${modelName(survey)}_key_is_unique`, 'sql', compositeKeyTest(survey));
    add('cubes', survey.name, 'yml', cubeYaml(survey, joinsOf(survey, all)));
  }

  const queries = firstQueries(all).map(({ name, file }) => ({
    chart: file.chart,
    query: add('queries', name, 'yml', toYaml(file)),
  }));
  if (queries.length > 1 && destination.files.size === 0) {
    const tile = (chart: string, width: number) =>
      queries
        .filter((saved) => saved.chart === chart)
        .map(({ query }, _, { length }) => ({ query, width: width / length }));
    add(
      'dashboards',
      'overview',
      'yml',
      toYaml({ title: 'Overview', tiles: [...tile('kpi', 12), ...tile('bar', 12), ...tile('line', 12)] }),
    );
  }
  return {
    files,
    query: queries[0]?.query,
    joins: all.flatMap((survey) =>
      joinsOf(survey, all).map(
        ({ field, parent, target }) => `${survey.name}.${field.name} → ${parent.name}.${target.name}`,
      ),
    ),
    findings: all.flatMap(({ name, findings }) => findings.map((finding) => `In ${name}, ${finding}`)),
  };
}
