import {
  locate,
  suggest,
  warning,
  type Diagnostic,
  type Location,
  type Snippet,
} from '../diagnostics/index.ts';
import type { JsonObject } from './types.ts';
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

/**
 * Any key is allowed, since macros can read it. But one that nearly spells a known key is most likely a
 * slip, and `uniquekey` would let an incremental model repeat its rows without a word.
 */
function misspelling(written: string, locationOf: () => Location): Diagnostic[] {
  const key = written.replace(/^\+/, '');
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

export function misspelledInYaml(settings: [string, YamlValue][]): Diagnostic[] {
  return settings.flatMap(([key, value]) => misspelling(key, () => value.keyLocation));
}

/** Of the `config()` calls that rendering `body` made. */
export function misspelledInCalls(configs: JsonObject[], body: Snippet): Diagnostic[] {
  return configs
    .flatMap(Object.keys)
    .flatMap((key) => misspelling(key, () => locate(body, Math.max(0, body.text.indexOf(key)))));
}
