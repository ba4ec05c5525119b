import { unknownName, type Diagnostic } from '../diagnostics/index.ts';
import { settingValue, yamlSettingProblems } from './settings.ts';
import type { Json, JsonObject } from './types.ts';
import { isRecord, type YamlValue } from './yaml.ts';

/** Lists that grow from folder to YAML to `config()`, and maps that merge. Other keys are replaced. */
const APPENDED = new Set(['tags', 'pre_hook', 'post_hook']);
const MERGED = new Set(['meta', 'column_types', 'quoting', 'docs', 'grants', 'persist_docs', 'contract']);

/** Later layers win. */
export function mergeConfigs(...layers: (JsonObject | undefined)[]): JsonObject {
  const merged: JsonObject = {};
  for (const layer of layers) {
    for (const [written, value] of Object.entries(layer ?? {})) {
      const key = written.replace(/^\+/, '').replace(/^(pre|post)-hook$/, '$1_hook');
      if (key === '__proto__') continue;
      const earlier = merged[key];
      if (APPENDED.has(key)) merged[key] = [...asList(earlier), ...asList(value)];
      else if (MERGED.has(key) && isRecord(earlier) && isRecord(value))
        merged[key] = { ...earlier, ...value };
      else merged[key] = settingValue(key, value);
    }
  }
  return merged;
}

/** For keys that take one value or several. */
export function asList(value: Json | undefined): Json[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

/** The config that a tree such as `models:` gives to `path`, from its root down. */
export function folderConfig(tree: unknown, path: string[]): JsonObject {
  const layers: JsonObject[] = [];
  let level = tree;
  for (let depth = 0; isRecord(level); depth++) {
    layers.push(Object.fromEntries(Object.entries(level).filter(isSetting)) as JsonObject);
    const next = path[depth];
    level = next !== undefined && Object.hasOwn(level, next) ? level[next] : undefined;
  }
  return mergeConfigs(...layers);
}

/** A misspelled folder or setting would otherwise be lost in silence. */
export function folderProblems(tree: YamlValue, paths: string[][]): Diagnostic[] {
  return tree.entries().flatMap(([key, branch]) => {
    if (isSetting([key, branch.value])) return yamlSettingProblems([[key, branch]]);
    if (!branch.present) return [];
    const below = paths.filter((path) => path[0] === key).map((path) => path.slice(1));
    if (below.length > 0) return folderProblems(branch, below);
    const problem = unknownName({
      code: 'unused-config',
      message: `Nothing is named ${key} here, so these settings apply to nothing.`,
      name: key,
      candidates: new Set(paths.flatMap((path) => path.slice(0, 1))),
      remedy: 'Name a folder or a model, or remove them.',
      location: branch.keyLocation,
    });
    return [{ ...problem, severity: 'warning' as const }];
  });
}

function isSetting([key, value]: [string, unknown]): boolean {
  return (
    key.startsWith('+') ||
    MERGED.has(key) ||
    /^(pre|post)[-_]hook$/.test(key) ||
    (value !== null && !isRecord(value))
  );
}
