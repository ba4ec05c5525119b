import type { DataNode, Manifest } from '../../compiler/manifest.ts';
import { fail } from '../../diagnostics/index.ts';
import type { ReadOptions } from '../../ingest/types.ts';
import type { Files } from '../../project/types.ts';
import type { Destination } from './scaffold/scaffold.ts';
import { withSettings } from './scaffold/source-yaml.ts';
import type { ReadSettings } from './drafts.ts';

/** A source table or seed that reads a data file. */
export interface DataUse extends ReadSettings {
  id: string;
  name: string;
  fileCount: number;
  /** Its settings can be saved. Those of a dbt seed belong to dbt. */
  adjustable: boolean;
}

function dataNodes({ nodes }: Manifest): DataNode[] {
  return [...nodes.values()].filter(
    (node): node is DataNode => node.kind === 'source' || node.kind === 'seed',
  );
}

export function usesOf(manifest: Manifest, path: string): DataUse[] {
  return dataNodes(manifest)
    .filter(({ data }) => data.files.includes(path))
    .map(({ id, name, data, kind }) => ({
      id,
      name,
      fileCount: data.files.length,
      read: data.options as ReadOptions,
      columnTypes: data.columnTypes,
      adjustable: data.typing === 'careful' && (kind === 'seed' || manifest.project.format !== 'sayn'),
    }));
}

/** The YAML file of a source table or seed, with new settings. A seed that has none gets one beside it. */
export function settingsFile(
  manifest: Manifest,
  files: Files,
  id: string,
  settings: ReadSettings,
): Record<string, string> {
  const node = dataNodes(manifest).find((other) => other.id === id);
  if (!node) return fail('unknown-node', `There is no ${id}.`, 'Check that its file compiles.');
  const sourceName = manifest.project.sources.find(({ location }) => location === node.location)?.sourceName;
  const describesSeed = ([path, text]: [string, unknown]) =>
    /\.ya?ml$/.test(path) &&
    /^seeds:/m.test(String(text)) &&
    new RegExp(`name: ['"]?${node.name.replace(/\W/g, '.')}\\b`).test(String(text));
  const path =
    node.kind === 'source'
      ? node.location.file
      : ([...files].find(describesSeed)?.[0] ?? node.data.files[0]!.replace(/\.[^/]*$/, '.yml'));
  return {
    [path]: withSettings(
      { path, text: files.get(path) as string | undefined },
      { sourceName, name: node.name },
      settings,
    ),
  };
}

/** Settings that were chosen for a file that replaces another go on top of those its source has. */
export function replacementSettings(
  { project, files }: Destination,
  replaced: { path: string; settings: ReadSettings }[],
): Record<string, string> {
  const written: Record<string, string> = {};
  for (const { path, settings } of replaced) {
    const { sheet, ...read } = settings.read;
    const source = project.sources.find(
      ({ data }) => data.files.includes(path) && (data.options.sheet ?? sheet) === sheet,
    );
    if (!source || Object.keys({ ...read, ...settings.columnTypes }).length === 0) continue;
    const { location, data } = source;
    const text = written[location.file] ?? (files.get(location.file) as string);
    const merged = {
      read: { ...data.options, ...read },
      columnTypes: { ...data.columnTypes, ...settings.columnTypes },
    };
    written[location.file] = withSettings({ path: location.file, text }, source, merged);
  }
  return written;
}
