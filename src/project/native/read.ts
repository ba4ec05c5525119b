import type { Diagnostic } from '../../diagnostics/index.ts';
import { DEFAULT_FOLDERS, readCodeFiles, readHooks, readMacroFiles } from '../code-files.ts';
import { folderConfig, folderProblems } from '../config.ts';
import { readSemantic } from '../cubes/read.ts';
import { isDataFile } from '../data-files.ts';
import { readEnvFile } from '../env-file.ts';
import { subfoldersOf, textFilesIn, YAML_FILE } from '../paths.ts';
import { readPipelines } from '../pipelines/read.ts';
import { readProperties } from '../properties/read.ts';
import { CONFIG_SECTIONS, type PropertyScope } from '../properties/scope.ts';
import type { Conventions, Files, Project, ProjectSettings } from '../types.ts';
import { isRecord, parseYaml, type YamlValue } from '../yaml.ts';
import { projectFileSchema } from './schema.ts';

const PROJECT_FILES = ['quern.yml', 'quern.yaml', 'olytix-core_project.yml', 'olytix-core_project.yaml'];
const PROPERTY_FOLDERS = ['sources', ...Object.values(DEFAULT_FOLDERS).flat()];
const SECTIONS = { ...CONFIG_SECTIONS, analysis: 'models', unit_test: 'tests' } as const;

const CONVENTIONS: Conventions = {
  customSchema: 'replace',
  acceptedValuesCount: 'rows',
  uniqueCountsNulls: true,
  checkColumnTypes: true,
};

export function readNativeProject(files: Files, settings: ProjectSettings): Project {
  const diagnostics: Diagnostic[] = [];
  const root = readProjectFile(files, diagnostics);
  const declared =
    (root?.present && root.parse(projectFileSchema, diagnostics)) || projectFileSchema.parse({});
  const { name } = declared;
  const target = {
    name: settings.profile ?? 'dev',
    type: 'duckdb',
    database: declared.database,
    schema: 'main',
  };
  const dataFiles = [...files.keys()].filter(isDataFile).sort();
  // The level that names the project may be left out.
  const namesProject = (section: (typeof SECTIONS)[keyof typeof SECTIONS]) =>
    isRecord(declared[section]?.[name]);
  const scope: PropertyScope = {
    packageName: name,
    files,
    dataFiles,
    target,
    diagnostics,
    inheritedConfig(kind, file, names) {
      const path = [...subfoldersOf(file), ...names];
      return folderConfig(declared[SECTIONS[kind]], namesProject(SECTIONS[kind]) ? [name, ...path] : path);
    },
  };

  const definitions = readCodeFiles(DEFAULT_FOLDERS, scope, 'careful');
  const properties = textFilesIn(files, PROPERTY_FOLDERS, YAML_FILE).flatMap(
    ([path, text]) => parseYaml(path, text, diagnostics) ?? [],
  );
  readProperties(properties, definitions, scope);
  if (root) {
    const paths = definitions.models.map((model) => [...subfoldersOf(model.location.file), model.name]);
    const tree = root.get('models');
    diagnostics.push(...folderProblems(namesProject('models') ? tree.get(name) : tree, paths));
  }

  const semantic = readSemantic(files);
  const pipelines = readPipelines(files);
  const ownVars = declared.vars[name];
  return {
    ...definitions,
    name,
    format: 'native',
    conventions: CONVENTIONS,
    target,
    vars: { ...declared.vars, ...(isRecord(ownVars) && ownVars), ...settings.vars },
    env: { ...readEnvFile(files), ...settings.env },
    macros: readMacroFiles(DEFAULT_FOLDERS, files, name),
    hooks: { start: readHooks(root?.get('on-run-start')), end: readHooks(root?.get('on-run-end')) },
    semantic: semantic.definitions,
    pipelines: pipelines.definitions,
    dataFiles,
    diagnostics: [...diagnostics, ...semantic.diagnostics, ...pipelines.diagnostics],
  };
}

function readProjectFile(files: Files, diagnostics: Diagnostic[]): YamlValue | undefined {
  for (const path of PROJECT_FILES) {
    const text = files.get(path);
    if (typeof text === 'string') return parseYaml(path, text, diagnostics);
  }
  return undefined;
}
