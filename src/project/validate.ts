import type { z } from 'zod';
import { error, unknownName, type Diagnostic } from '../diagnostics/index.ts';
import { isRecord, type YamlValue } from './yaml.ts';

type Schema = z.core.$ZodType;

/** See `YamlValue.parse`. */
export function validate<S extends z.ZodType>(
  yaml: YamlValue,
  schema: S,
  diagnostics: Diagnostic[],
): z.output<S> | undefined {
  const result = schema.safeParse(tidy(yaml, schema, diagnostics));
  if (result.success) return result.data;
  for (const issue of result.error.issues) diagnostics.push(explain(issue, yaml));
  return undefined;
}

/** The value as the schema expects it spelled, with a warning for each key that it does not know. */
function tidy(yaml: YamlValue, schema: Schema, diagnostics: Diagnostic[]): unknown {
  const { value } = yaml;
  const { def } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case 'optional':
    case 'nullable':
    case 'default':
    case 'prefault':
    case 'readonly':
      return tidy(yaml, def.innerType, diagnostics);
    case 'pipe':
      return tidy(yaml, def.in, diagnostics);
    case 'lazy':
      return tidy(yaml, def.getter(), diagnostics);
    case 'string':
      return typeof value === 'number' ? yaml.text : value;
    case 'boolean':
      return typeof value === 'string' && /^(yes|no|on|off)$/i.test(value)
        ? /^(yes|on)$/i.test(value)
        : value;
    case 'array':
      return Array.isArray(value) ? yaml.items().map((item) => tidy(item, def.element, diagnostics)) : value;
    case 'record':
      if (!isRecord(value)) return value;
      return Object.fromEntries(
        yaml.entries().map(([key, item]) => [key, tidy(item, def.valueType, diagnostics)]),
      );
    case 'object':
      return isRecord(value) ? tidyObject(yaml, def, diagnostics) : value;
    case 'union':
      return tidyUnion(yaml, def.options, diagnostics);
    default:
      return value;
  }
}

function tidyObject(yaml: YamlValue, def: z.core.$ZodObjectDef, diagnostics: Diagnostic[]): unknown {
  const open = def.catchall !== undefined && def.catchall._zod.def.type !== 'never';
  const kept: [string, unknown][] = [];
  for (const [key, item] of yaml.entries()) {
    const field = Object.hasOwn(def.shape, key) ? def.shape[key] : undefined;
    if (field) {
      if (item.present || accepts(field, null)) kept.push([key, tidy(item, field, diagnostics)]);
    } else if (open) kept.push([key, item.value]);
    else diagnostics.push(unknownKey(key, Object.keys(def.shape), item));
  }
  return Object.fromEntries(kept);
}

function tidyUnion(yaml: YamlValue, options: readonly Schema[], diagnostics: Diagnostic[]): unknown {
  // A scalar that fits one option as it is must not be respelled for another.
  if (typeof yaml.value !== 'object' && options.some((option) => accepts(option, yaml.value)))
    return yaml.value;
  for (const option of options) {
    const warnings: Diagnostic[] = [];
    const tidied = tidy(yaml, option, warnings);
    if (!accepts(option, tidied)) continue;
    diagnostics.push(...warnings);
    return tidied;
  }
  return yaml.value;
}

function unknownKey(key: string, known: string[], item: YamlValue): Diagnostic {
  const problem = unknownName({
    code: 'unknown-key',
    message: `The key ${key} is not known here, so it has no effect.`,
    name: key,
    candidates: known,
    remedy: `Remove it, or use one of: ${known.join(', ')}.`,
    location: item.keyLocation,
  });
  return { ...problem, severity: 'warning' };
}

const KIND_NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a map of keys',
  record: 'a map of keys',
};

function explain(issue: z.core.$ZodIssue, root: YamlValue): Diagnostic {
  const path = issue.path as (string | number)[];
  const yaml = path.reduce((parent, key) => parent.get(key), root);
  const key = path.findLast((part) => typeof part === 'string');
  const subject =
    key === undefined ? 'This entry' : typeof path.at(-1) === 'number' ? `An item of ${key}` : key;
  if (!yaml.present && key !== undefined && key === path.at(-1)) {
    return error(
      'missing-key',
      `The key ${key} is required here.`,
      `Add "${key}:" with a value.`,
      yaml.location,
    );
  }
  if (issue.code === 'invalid_union') {
    // The option that got furthest is the one that the author meant.
    const deepest = issue.errors.flat().sort((a, b) => b.path.length - a.path.length)[0];
    if (deepest && (deepest.path.length > 0 || deepest.code !== 'invalid_type')) {
      return explain({ ...deepest, path: [...path, ...deepest.path] }, root);
    }
  }
  const found = describe(yaml.value);
  if (issue.code === 'invalid_value') {
    if (key === 'version' && Number(yaml.value) > Number(issue.values.at(-1))) {
      const message = `This is version ${found} of the format, which was written for a newer Quern.`;
      return error('newer-format', message, 'Update Quern to read it.', yaml.location);
    }
    const choices = issue.values.map(String);
    return unknownName({
      code: 'invalid-value',
      message: `${subject} cannot be ${found}.`,
      name: String(yaml.value),
      candidates: choices,
      remedy: `Use one of: ${choices.join(', ')}.`,
      location: yaml.location,
    });
  }
  const kinds = (issue.code === 'invalid_union' ? issue.errors.flat() : [issue]).flatMap((option) =>
    option.code === 'invalid_type' ? [KIND_NAMES[option.expected] ?? option.expected] : [],
  );
  const remedy =
    kinds.length > 0 ? `Make it ${[...new Set(kinds)].join(', or ')}.` : issue.message.replace(/\.?$/, '.');
  return error('invalid-value', `${subject} cannot be ${found}.`, remedy, yaml.location);
}

function describe(value: unknown): string {
  if (value === undefined || value === null) return 'empty';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a map of keys';
  return JSON.stringify(value).slice(0, 80);
}

function accepts(schema: Schema, value: unknown): boolean {
  return (schema as z.ZodType).safeParse(value).success;
}
