import { wholeFile } from '../diagnostics/index.ts';
import { readDbtProject } from './dbt/read.ts';
import { warehouseOf } from './dbt/warehouse.ts';
import { readNativeProject } from './native/read.ts';
import type { PersistentMap } from './persistent-map.ts';
import { readSaynProject } from './sayn/read.ts';
import type { FileContent, Files, Project, ProjectSettings } from './types.ts';

export function readProject(files: Files, settings: ProjectSettings): Project {
  if (files.has('dbt_project.yml')) return readDbtProject(files, settings);
  if (files.has('project.yaml')) return readSaynProject(files, settings);
  return readNativeProject(files, settings);
}

/** A project, with the files that it was read from. */
export interface Reading {
  project: Project;
  files: PersistentMap<string, FileContent>;
  /** For each file that is one model, its index in `project.models`. */
  modelIndexes: ReadonlyMap<string, number>;
}

/**
 * `readProject`, given an earlier reading under the same settings. When only the SQL of models has changed,
 * which is most keystrokes, every other definition stays the same object, and the compiler keeps its work on it.
 */
export function rereadProject(
  files: Reading['files'],
  settings: ProjectSettings,
  earlier?: Reading,
): Reading {
  const edited = earlier && withEditedModels(earlier, files);
  if (edited) return edited;
  const project = readProject(files, settings);
  const modelIndexes = new Map<string, number>();
  for (const [index, { kind, location }] of project.models.entries())
    if (kind === 'model') modelIndexes.set(location.file, index);
  return { project, files, modelIndexes };
}

function withEditedModels(earlier: Reading, files: Reading['files']): Reading | undefined {
  const { project, modelIndexes } = earlier;
  const paths = files.changedSince(earlier.files);
  if (!paths) return undefined;
  const models = project.models.slice();
  for (const path of paths) {
    const [index, text] = [modelIndexes.get(path), files.get(path)];
    if (index === undefined || typeof text !== 'string') return undefined;
    const model = models[index]!;
    // One model can decide the dialect of them all.
    if (project.format === 'dbt' && warehouseOf(text) !== warehouseOf(model.body.text)) return undefined;
    models[index] = { ...model, body: wholeFile(path, text) };
  }
  return { project: { ...project, models }, files, modelIndexes };
}
