import { error, startOf, wholeFile, type Snippet } from '../diagnostics/index.ts';
import { findBlocks } from '../template/syntax/blocks.ts';
import { dataFileStem } from './data-files.ts';
import { SQL_FILE, stemOf, textFilesIn } from './paths.ts';
import type { Definitions } from './properties/read.ts';
import type { PropertyScope } from './properties/scope.ts';
import type { Definition, Files, MacroFile, ModelDefinition } from './types.ts';
import type { YamlValue } from './yaml.ts';

export const DEFAULT_FOLDERS = {
  model: ['models'],
  seed: ['seeds'],
  snapshot: ['snapshots'],
  analysis: ['analyses'],
  macro: ['macros'],
  test: ['tests'],
};

export type Folders = typeof DEFAULT_FOLDERS;

/** The nodes that are files of their own, before any YAML describes them. */
export function readCodeFiles(
  folders: Folders,
  scope: PropertyScope,
  seedTyping: 'careful' | 'seed',
): Definitions {
  const { files, dataFiles, packageName } = scope;
  const define = (kind: Exclude<keyof Folders, 'macro'>, path: string, name = stemOf(path)): Definition => {
    const config = scope.inheritedConfig(kind, path, [name]);
    return { name, packageName, location: startOf(path), columns: [], config };
  };
  const model = (kind: ModelDefinition['kind'], body: Snippet, name?: string): ModelDefinition =>
    Object.assign(define(kind, body.location.file, name), { kind, body, location: body.location });
  const filesIn = (kind: keyof Folders, name = SQL_FILE) =>
    textFilesIn(files, folders[kind], name).map(([path, text]) => wholeFile(path, text));
  const isUnder = (path: string, kind: keyof Folders, below = '') =>
    folders[kind].some((folder) => path.startsWith(`${folder}/${below}`));

  const pythonModel = ({ location }: Snippet): ModelDefinition => {
    const message = `${stemOf(location.file)} is a Python model, which is not supported: Python here has no data frames.`;
    const remedy = 'Write it in SQL, or as a Python task.';
    const unsupported = error('unsupported-python-model', message, remedy, location);
    return { ...model('model', { text: '', location }), unsupported };
  };
  /** A file without any block is one snapshot, named after it. */
  const snapshots = (file: Snippet): ModelDefinition[] => {
    const blocks = findBlocks(file, ['snapshot']);
    if (blocks.length === 0 && file.text.replace(/\{#[^]*?#\}/g, '').trim() !== '')
      return [model('snapshot', file)];
    return blocks.map(({ name, body, problem }) => ({
      ...model('snapshot', body, name),
      unsupported: problem,
    }));
  };

  return {
    sources: [],
    exposures: [],
    models: [
      ...filesIn('model').map((file) => model('model', file)),
      ...filesIn('model', /\.py$/i).map(pythonModel),
      ...filesIn('analysis').map((file) => model('analysis', file)),
      ...filesIn('snapshot').flatMap(snapshots),
    ],
    seeds: dataFiles
      .filter((path) => isUnder(path, 'seed') && (seedTyping === 'careful' || /\.csv$/i.test(path)))
      .map((path) => ({
        ...define('seed', path, dataFileStem(path)),
        data: { files: [path], expected: path, options: {}, columnTypes: {}, typing: seedTyping },
      })),
    tests: filesIn('test')
      .filter(
        ({ location: { file } }) => !isUnder(file, 'test', 'generic/') && !isUnder(file, 'test', 'fixtures/'),
      )
      .map((body) => ({ ...define('test', body.location.file), check: { kind: 'sql', body } })),
  };
}

export function readMacroFiles(folders: Folders, files: Files, packageName: string): MacroFile[] {
  const places = [...folders.macro, ...folders.test.map((folder) => `${folder}/generic`)];
  return textFilesIn(files, places, SQL_FILE).map(([path, text]) => ({
    packageName,
    body: wholeFile(path, text),
  }));
}

/** `on-run-start` or `on-run-end`, as one text or a list. */
export function readHooks(hooks: YamlValue | undefined): Snippet[] {
  if (!hooks?.present) return [];
  return (Array.isArray(hooks.value) ? hooks.items() : [hooks]).map((hook) => hook.snippet());
}
