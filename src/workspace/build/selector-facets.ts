import type { ManifestNode } from '../../compiler/manifest.ts';

export const SELECTOR_METHODS =
  'tag path file source package group resource_type test_type test_name exposure metric fqn'.split(' ');

/** The values that a selector method matches against. A name comes first, for suggestions. */
export function facetsOf(node: ManifestNode, method: string, projectName: string): string[] {
  const { file } = node.location;
  const parts = file.split('/');
  const ownId = node.id.slice(node.kind.length + 1);
  const paths = () => prefixes(parts, '/');
  const dotted = () => {
    const folders = [...parts.slice(1, -1), node.name];
    return [...prefixes(folders, '.'), ...prefixes([node.packageName, ...folders], '.')];
  };
  switch (method) {
    case 'name':
      return node.kind === 'source'
        ? [ownId, node.id, node.name]
        : [node.name, node.id, ownId, ...paths(), ...parts.slice(-1), ...dotted()];
    case 'fqn':
      return [node.name, ...dotted()];
    case 'tag':
      return node.tags;
    case 'path':
      return paths();
    case 'file':
      return parts.slice(-1).flatMap((name) => [name, name.replace(/\.\w+$/, '')]);
    case 'package':
      return node.packageName === projectName ? [projectName, 'this'] : [node.packageName];
    case 'group':
      return [String(('group' in node && node.group) || ('config' in node && node.config.group) || '')];
    case 'resource_type':
      return [node.kind];
    case 'test_name':
      return node.kind === 'test' ? [node.type, node.type.slice(node.type.indexOf('.') + 1)] : [];
    case 'test_type':
      if (node.kind !== 'test') return [];
      return node.unit ? ['unit'] : ['data', node.type === 'custom' ? 'singular' : 'generic'];
    case 'source':
    case 'exposure':
    case 'metric':
      return node.kind === method ? prefixes(ownId.split('.'), '.') : [];
    default:
      return configFacets(node, method.slice('config.'.length));
  }
}

function configFacets(node: ManifestNode, key: string): string[] {
  if (key === 'materialized' && 'materialized' in node) return [String(node.materialized)];
  const value = 'config' in node ? node.config[key] : undefined;
  return value === undefined ? [] : [value].flat().map(String);
}

function prefixes(parts: string[], separator: string): string[] {
  return parts.map((_, index) => parts.slice(0, index + 1).join(separator));
}
