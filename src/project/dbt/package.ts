import type { Diagnostic } from '../../diagnostics/index.ts';
import { DEFAULT_FOLDERS, readCodeFiles, readMacroFiles, type Folders } from '../code-files.ts';
import { folderConfig, mergeConfigs } from '../config.ts';
import { textFilesIn, YAML_FILE } from '../paths.ts';
import { readProperties, type Definitions } from '../properties/read.ts';
import { CONFIG_SECTIONS, type PropertyScope } from '../properties/scope.ts';
import type { Files, JsonObject, MacroFile, Project } from '../types.ts';
import type { YamlValue } from '../yaml.ts';
import { normalPath } from './packages.ts';
import type { DbtProjectFile } from './schema.ts';
import type { YamlTemplates } from './yaml-templates.ts';

export interface ReadScope {
  files: Files;
  dataFiles: string[];
  target: Project['target'];
  diagnostics: Diagnostic[];
}

/** The project itself, or a package that it uses. */
export class DbtPackage {
  readonly name: string;
  private readonly folders: Folders;
  private readonly allFolders: string[];

  constructor(
    /** Empty for the project, else with a final slash. */
    readonly folder: string,
    readonly yaml: YamlValue | undefined,
    readonly declared: DbtProjectFile,
    private readonly scope: ReadScope,
    /** The project, whose folder configs go on top of a package's own. */
    private readonly root?: DbtPackage,
  ) {
    this.name = declared.name;
    const placed = (kind: keyof Folders, olderSpelling?: string | string[]) =>
      this.placed(declared[`${kind}-paths`] ?? olderSpelling ?? DEFAULT_FOLDERS[kind]);
    this.folders = {
      model: placed('model', declared['source-paths']),
      seed: placed('seed', declared['data-paths']),
      snapshot: placed('snapshot'),
      analysis: placed('analysis'),
      macro: placed('macro'),
      test: placed('test'),
    };
    this.allFolders = Object.values(this.folders).flat();
  }

  macros(): MacroFile[] {
    return readMacroFiles(this.folders, this.scope.files, this.name);
  }

  docFiles(): [path: string, text: string][] {
    const declared = this.declared['docs-paths'];
    return textFilesIn(this.scope.files, declared ? this.placed(declared) : this.allFolders, /\.md$/i);
  }

  /** Its nodes, and the property files that described them. */
  read(templates: YamlTemplates): { definitions: Definitions; properties: YamlValue[] } {
    const scope: PropertyScope = {
      ...this.scope,
      packageName: this.name,
      inheritedConfig: (kind, file, names) => this.configFor(kind, this.configPath(file, names)),
    };
    const definitions = readCodeFiles(this.folders, scope, 'seed');
    const properties = textFilesIn(scope.files, this.allFolders, YAML_FILE).flatMap(
      ([path]) => templates.read(scope.files, path) ?? [],
    );
    readProperties(properties, definitions, scope);
    return { definitions, properties };
  }

  /** How the folder configs name a node: its package, the folders below the top one, and `names`. */
  configPath(file: string, names: string[]): string[] {
    const top = this.allFolders.find((folder) => file.startsWith(`${folder}/`)) ?? '';
    const subfolders = file
      .slice(top.length + 1)
      .split('/')
      .slice(0, -1);
    return [this.name, ...subfolders, ...names];
  }

  private configFor(kind: keyof typeof CONFIG_SECTIONS, path: string[]): JsonObject {
    const configIn = ({ declared }: DbtPackage) =>
      folderConfig((kind === 'test' && declared.data_tests) || declared[CONFIG_SECTIONS[kind]], path);
    return this.root ? mergeConfigs(configIn(this), configIn(this.root)) : configIn(this);
  }

  private placed(paths: string | string[]): string[] {
    return [paths].flat().map((path) => normalPath(this.folder + path));
  }
}
