import { asList } from '../project/config.ts';
import type { Definition, JsonObject } from '../project/types.ts';
import { isRecord } from '../project/yaml.ts';

/** The fields that every kind of node takes from its definition and final config, and then its `own`. */
export function describedNode<Own extends object>(
  { name, packageName, location, description, meta }: Definition,
  config: JsonObject,
  own: Own,
) {
  const shared = {
    name,
    packageName,
    location,
    description,
    meta: isRecord(config.meta) ? { ...config.meta, ...meta } : meta,
    tags: tagsOf(config),
  };
  // In Node 20, an object that starts with a spread and then gains keys is many times slower to make and read.
  return Object.assign(shared, own);
}

export function tagsOf(config: JsonObject): string[] {
  return [...new Set(asList(config.tags).map(String))];
}
