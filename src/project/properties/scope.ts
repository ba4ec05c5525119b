import type { Diagnostic } from '../../diagnostics/index.ts';
import type { Files, JsonObject, Project } from '../types.ts';

/** The key of the project file that holds the folder configs of each kind of node. */
export const CONFIG_SECTIONS = {
  model: 'models',
  seed: 'seeds',
  snapshot: 'snapshots',
  analysis: 'analyses',
  source: 'sources',
  test: 'tests',
  unit_test: 'unit_tests',
} as const;

/** What reading one package's code and property files needs to know. */
export interface PropertyScope {
  packageName: string;
  files: Files;
  dataFiles: string[];
  target: Project['target'];
  diagnostics: Diagnostic[];
  /** The project file's settings for the node that `file` declares under `names`. */
  inheritedConfig(kind: keyof typeof CONFIG_SECTIONS, file: string, names: string[]): JsonObject;
}
