import { fail } from '../../diagnostics/index.ts';
import type { JsonObject, ProjectSettings } from '../../project/types.ts';
import { isRecord, parseYaml } from '../../project/yaml.ts';
import { USAGE } from './parse.ts';
import type { Flag, Invocation } from './types.ts';

export const JSON_FLAG: Flag = {
  name: 'json',
  summary: 'Print one line of JSON for each result, and nothing else.',
};
const VARS_FLAG: Flag = {
  name: 'vars',
  value: 'YAML',
  summary: `Values for var(), such as '{region: west}'.`,
};

function varsOf({ flags }: Invocation): JsonObject | undefined {
  const [text] = flags.vars ?? [];
  if (text === undefined) return undefined;
  const value = parseYaml('--vars', text, [])?.value;
  if (isRecord(value)) return value as JsonObject;
  return fail(USAGE, '--vars is not a map of names to values.', `Write: --vars '{name: value}'`);
}

export const SETTINGS_FLAGS: Flag[] = [
  VARS_FLAG,
  { name: 'profile', short: 'p', value: 'NAME', summary: 'The profile or target to use.' },
];

export function settingsOf(invocation: Invocation): ProjectSettings {
  return { vars: varsOf(invocation), profile: invocation.flags.profile?.[0] };
}
