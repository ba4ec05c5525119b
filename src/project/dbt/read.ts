import type { Diagnostic } from '../../diagnostics/index.ts';
import { readHooks } from '../code-files.ts';
import { folderProblems } from '../config.ts';
import { readDbtSemantics } from '../cubes/dbt.ts';
import { mergeSemantic, readSemantic } from '../cubes/read.ts';
import { isDataFile } from '../data-files.ts';
import { readEnvFile } from '../env-file.ts';
import { readPipelines } from '../pipelines/read.ts';
import type { Conventions, Files, JsonObject, Project, ProjectSettings } from '../types.ts';
import { isRecord } from '../yaml.ts';
import { dbtSeed, dbtSource } from './data.ts';
import { withoutIgnored } from './ignore.ts';
import { DbtPackage, type ReadScope } from './package.ts';
import { missingPackages, packageFolders } from './packages.ts';
import { readTarget } from './profile.ts';
import { dbtProjectSchema } from './schema.ts';
import { parseDbtYaml, YamlTemplates } from './yaml-templates.ts';

const PROJECT_FILE = 'dbt_project.yml';

const CONVENTIONS: Conventions = {
  customSchema: 'suffix',
  acceptedValuesCount: 'values',
  uniqueCountsNulls: false,
  checkColumnTypes: false,
  undefinedNames: 'empty',
  quoteRelations: true,
  danglingTests: 'skip',
};

export function readDbtProject(allFiles: Files, settings: ProjectSettings): Project {
  const files = withoutIgnored(allFiles);
  const diagnostics: Diagnostic[] = [];
  const env = { ...readEnvFile(files), ...settings.env };
  const target = readTarget(files, parseDbtYaml(files, PROJECT_FILE, []), { ...settings, env }, diagnostics);
  const scope: ReadScope = {
    files,
    target,
    diagnostics,
    dataFiles: [...files.keys()].filter(isDataFile).sort(),
  };
  const templatesOf = (folder: string) =>
    new YamlTemplates(target, env, varsOf(files, folder, settings), diagnostics);
  const open = (folder: string, parent?: DbtPackage) => {
    const yaml = templatesOf(folder).read(files, folder + PROJECT_FILE);
    const declared =
      (yaml?.present && yaml.parse(dbtProjectSchema, diagnostics)) || dbtProjectSchema.parse({});
    return new DbtPackage(folder, yaml, declared, scope, parent);
  };

  const root = open('');
  const used = packageFolders(files, root.declared['packages-install-path'], diagnostics)
    .map((folder) => open(folder, root))
    // `dbt deps` installs a copy of each local package.
    .filter(
      ({ name }, index, all) => name !== root.name && all.findIndex((other) => other.name === name) === index,
    );
  const packages = [root, ...used];
  const docFiles = packages.flatMap((each) => each.docFiles());
  const parts = packages.map((each) => {
    const templates = templatesOf(each.folder);
    for (const [path, text] of docFiles) templates.addDocs(path, text);
    return each.read(templates);
  });
  const definitions = parts.map((part) => part.definitions);

  const ownModels = definitions[0]!.models.map(({ name, location }) =>
    root.configPath(location.file, [name]).slice(1),
  );
  if (root.yaml) diagnostics.push(...folderProblems(root.yaml.get('models').get(root.name), ownModels));
  diagnostics.push(...missingPackages(files, used));
  const properties = parts.flatMap((part) => part.properties);
  const dbtSemantics = readDbtSemantics(properties, diagnostics);
  // A project may keep dbt's own metrics in metrics/, which is also where Quern looks for its kind.
  const taken = new Set(properties.map(({ location }) => location.file));
  const semantic = readSemantic(new Map([...files].filter(([path]) => !taken.has(path))));
  const pipelines = readPipelines(files);
  const hooks = (key: string) => [...used, root].flatMap(({ yaml }) => readHooks(yaml?.get(key)));
  return {
    name: root.name,
    format: 'dbt',
    conventions: CONVENTIONS,
    target,
    env,
    vars: varsOf(files, '', settings),
    packageVars: Object.fromEntries(used.map(({ name, folder }) => [name, varsOf(files, folder, settings)])),
    dispatch: Object.fromEntries(
      root.declared.dispatch.map((rule) => [rule.macro_namespace, rule.search_order]),
    ),
    latestVersions: Object.fromEntries(
      definitions.flatMap((each) => Object.entries(each.latestVersions ?? {})),
    ),
    sources: definitions.flatMap((each) => each.sources).map((source) => dbtSource(source, target)),
    seeds: definitions.flatMap((each) => each.seeds).map(dbtSeed),
    models: definitions.flatMap((each) => each.models),
    tests: definitions.flatMap((each) => each.tests),
    exposures: definitions.flatMap((each) => each.exposures),
    macros: packages.flatMap((each) => each.macros()),
    hooks: { start: hooks('on-run-start'), end: hooks('on-run-end') },
    semantic: mergeSemantic(semantic.definitions, dbtSemantics),
    pipelines: pipelines.definitions,
    dataFiles: scope.dataFiles,
    diagnostics: [...diagnostics, ...semantic.diagnostics, ...pipelines.diagnostics],
  };
}

/** A package's own vars, then the project's, then the caller's. Those listed under its name beat the rest. */
function varsOf(files: Files, folder: string, settings: ProjectSettings): JsonObject {
  const [own, root] = [folder, ''].map((place) => parseDbtYaml(files, place + PROJECT_FILE, []));
  const name = String(own?.get('name').value);
  const layers = [own, root].flatMap((file) => [file?.get('vars').value, file?.get('vars').get(name).value]);
  return Object.assign({}, ...layers.filter(isRecord), settings.vars);
}
