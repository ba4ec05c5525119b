import {
  locate,
  suggest,
  warning,
  type Diagnostic,
  type Location,
  type Snippet,
} from '../diagnostics/index.ts';
import type { Json, JsonObject } from './types.ts';
import type { YamlValue } from './yaml.ts';

/** The settings that Quern acts on, and those of dbt and its adapters that are spelled much like them. */
const KNOWN = new Set(
  `materialized schema database alias enabled tags meta pre_hook post_hook pre-hook post-hook sql_header contract
  unique_key incremental_strategy incremental_predicates predicates merge_update_columns merge_exclude_columns
  on_schema_change full_refresh strategy updated_at check_cols hard_deletes invalidate_hard_deletes
  dbt_valid_to_current snapshot_meta_column_names target_schema target_database column_types delimiter
  severity where limit warn_if error_if fail_calc store_failures store_failures_as constraints dataset`.split(
    /\s+/,
  ),
);

const SWITCHES = new Set(['enabled', 'full_refresh', 'store_failures', 'invalidate_hard_deletes']);

/** A setting that is on or off may be written as a word, and `no` must not count as on. */
export function settingValue(key: string, value: Json): Json {
  if (!SWITCHES.has(key)) return value;
  const word = String(value).trim();
  return /^(true|yes|on|1)$/i.test(word) ? true : /^(false|no|off|0)$/i.test(word) ? false : value;
}

/**
 * Any key is allowed, since macros can read it. But one that nearly spells a known key is most likely a
 * slip, and `uniquekey` would let an incremental model repeat its rows without a word.
 */
function problemsOf(written: string, value: Json, locationOf: () => Location): Diagnostic[] {
  const key = written.replace(/^\+/, '');
  if (SWITCHES.has(key) && value !== null && typeof settingValue(key, value) !== 'boolean') {
    const message = `${key} cannot be ${JSON.stringify(value)}.`;
    return [warning('invalid-value', message, 'Make it true or false.', locationOf())];
  }
  const meant = KNOWN.has(key) ? undefined : suggest(key, KNOWN);
  if (meant === undefined) return [];
  const message = `The setting ${key} is not known, so it has no effect.`;
  return [
    {
      ...warning('unknown-key', message, `Did you mean ${meant}?`, locationOf()),
      fix: { from: key, to: meant },
    },
  ];
}

export function yamlSettingProblems(settings: [string, YamlValue][]): Diagnostic[] {
  return settings.flatMap(([key, item]) => problemsOf(key, item.value as Json, () => item.keyLocation));
}

/** Of the `config()` calls that rendering `body` made. */
export function configCallProblems(configs: JsonObject[], body: Snippet): Diagnostic[] {
  return configs
    .flatMap((config) => Object.entries(config))
    .flatMap(([key, value]) =>
      problemsOf(key, value, () => locate(body, Math.max(0, body.text.indexOf(key)))),
    );
}
