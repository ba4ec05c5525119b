import { mergeConfigs } from '../config.ts';
import type { JsonObject, ModelDefinition } from '../types.ts';
import { isRecord, type YamlValue } from '../yaml.ts';

/**
 * A model entry with `versions:` as one plain entry for each, named `<name>_v<version>`. The models that
 * define them are renamed to match, and the latest version is noted in `latestVersions`.
 */
export function expandVersions(
  entry: YamlValue,
  models: ModelDefinition[],
  latestVersions: Record<string, string>,
): YamlValue[] {
  if (!isRecord(entry.value) || entry.get('versions').items().length === 0) return [entry];
  const { name, versions, latest_version: declaredLatest, ...shared } = entry.value as JsonObject;
  const all = (versions as unknown[]).filter(isRecord) as JsonObject[];
  const labels = all.map(({ v }) => String(v)).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const latest = (latestVersions[String(name)] = String(declaredLatest ?? labels.at(-1)));
  return all.map(({ v, defined_in: file, columns, config, ...own }) => {
    const versioned = `${String(name)}_v${String(v)}`;
    const stems = [file ?? versioned, String(v) === latest && name];
    const model = stems.map((stem) => models.find((candidate) => candidate.name === stem)).find(Boolean);
    if (model) model.name = versioned;
    return entry.withValue({
      ...shared,
      ...own,
      name: versioned,
      config: mergeConfigs(...([shared.config, config].filter(isRecord) as JsonObject[])),
      columns: columnsOf(shared.columns, columns),
    });
  });
}

/** The shared columns that the version's `include` and `exclude` let through, then its own. */
function columnsOf(shared: unknown, own: unknown): unknown[] {
  const records = (list: unknown) => (Array.isArray(list) ? list.filter(isRecord) : []);
  const added = records(own).filter((column) => 'name' in column);
  const rule = records(own).find((column) => !('name' in column)) ?? { include: 'all' };
  const lists = (key: string, name: unknown) => [rule[key]].flat().includes(name);
  const kept = records(shared).filter(
    ({ name }) =>
      (lists('include', 'all') || lists('include', '*') || lists('include', name)) &&
      !lists('exclude', name) &&
      !added.some((column) => column.name === name),
  );
  return [...kept, ...added];
}
