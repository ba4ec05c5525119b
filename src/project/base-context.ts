import { md5 as md5Bytes } from '@noble/hashes/legacy.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { parse, stringify } from 'yaml';
import { fail, QuernError, unknownName } from '../diagnostics/index.ts';
import { itertoolsModule, PySet, zip } from '../template/modules/collections.ts';
import { datetimeModule, Moment, pytzModule } from '../template/modules/datetime.ts';
import { reModule } from '../template/modules/re.ts';
import { spend } from '../template/limits.ts';
import { Members } from '../template/values/callable.ts';
import { dumpJson, fromPlain, toPlain } from '../template/values/json.ts';
import { repr, toText } from '../template/values/text.ts';
import {
  asString,
  isTrue,
  iterate,
  numberOf,
  PyObject,
  valueError,
  type Value,
} from '../template/values/values.ts';
import type { Json, Project } from './types.ts';

/** What the names that work everywhere, in YAML as in SQL, need to know. */
export interface BaseHost {
  target: Project['target'];
  env: Record<string, string>;
  /** Undefined when there is no such var. */
  variable(name: string): Value | undefined;
  variableNames(): string[];
  log(message: string): void;
  /** Called when the output comes to depend on the clock. */
  readsClock(): void;
}

/** The release of dbt whose behaviour Quern follows, for macros that branch on it. */
const DBT_VERSION = '1.10.0';

const modules = new Members<BaseHost>({
  datetime: (host) => (host.readsClock(), datetimeModule),
  pytz: () => pytzModule,
  re: () => reModule,
  itertools: () => itertoolsModule,
});

const isIterable = (value: Value) =>
  Array.isArray(value) ||
  typeof value === 'string' ||
  (value instanceof PyObject && value.items !== undefined);

export const baseFunctions: Record<string, (host: BaseHost, ...args: Value[]) => Value> = {
  dbt_version: () => DBT_VERSION,
  thread_id: () => 'MainThread',
  invocation_id: (host) => (host.readsClock(), invocation().id),
  run_started_at: (host) => (host.readsClock(), invocation().startedAt),
  modules: (host) => modules.on(host, 'modules'),
  target: ({ target }) =>
    fromPlain({ threads: 1, ...target, target_name: target.name, dbname: target.database }),
  'var(var_name, default?)': (host, name, fallback?: Value) => {
    const value = host.variable(asString(name));
    if (value !== undefined || fallback !== undefined) return value === undefined ? fallback! : value;
    const message = `The var ${toText(name)} is not set.`;
    const remedy = 'Add it under vars: in the project file, pass it with --vars, or give var() a default.';
    throw new QuernError(
      unknownName({
        code: 'unknown-var',
        message,
        name: toText(name),
        candidates: host.variableNames(),
        remedy,
      }),
    );
  },
  'env_var(var, default?)': ({ env }, name, fallback?: Value) => {
    if (Object.hasOwn(env, asString(name))) return env[asString(name)]!;
    if (fallback !== undefined) return fallback;
    const remedy = "Add it to the project's .env file, or give env_var() a default.";
    return fail('unknown-env-var', `The environment variable ${toText(name)} is not set.`, remedy);
  },
  'log|print(msg, info?)': (host, message) => (host.log(toText(message)), ''),
  'tojson(value, default?, sort_keys?)': (_, value, _fallback, sortKeys = false) =>
    dumpJson(value, { sortKeys: isTrue(sortKeys) }),
  'fromjson(string, default?)': (_, text, fallback = null) => parsed(text, JSON.parse, fallback),
  'fromyaml(value, default?)': (_, text, fallback = null) =>
    parsed(text, (yaml) => parse(yaml, { logLevel: 'error' }), fallback),
  'toyaml(value, default?, sort_keys?)': (_, value, _fallback, sortKeys = false) =>
    stringify(toPlain(value), { sortMapEntries: isTrue(sortKeys), indentSeq: false }),
  'set(value, default?)': (_, value, fallback = null) =>
    isIterable(value) ? new PySet(iterate(value)) : fallback,
  'set_strict(value)': (_, value) => new PySet(iterate(value)),
  'zip(*args, **options)': (_, lists) => (iterate(lists).every(isIterable) ? zip(lists) : null),
  'zip_strict(*args)': (_, lists) => zip(lists),
  'local_md5(value)': (_, value) => (spend(asString(value).length / 4), md5(asString(value))),
};

function md5(text: string): string {
  return bytesToHex(md5Bytes(utf8ToBytes(text)));
}

function parsed(text: Value, parser: (text: string) => Json, fallback: Value): Value {
  spend(asString(text).length / 4);
  let data: Json;
  try {
    data = parser(asString(text));
  } catch {
    return fallback;
  }
  return fromPlain(data);
}

let current: { id: string; startedAt: Moment } | undefined;

function invocation() {
  const id = () => md5(String(Math.random())).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  return (current ??= { id: id(), startedAt: Moment.now() });
}

/** Gives `invocation_id` and `run_started_at` new values. Call it as a build starts. */
export function startInvocation(): void {
  current = undefined;
}

/** In SQL these filters change nothing. */
export const textFilters = new Members<Value>({ 'as_bool|as_number|as_native|as_text()': (value) => value });

/** In YAML they give the value its type. */
export const nativeFilters = new Members<Value>({
  'as_text()': toText,
  'as_native()': nativeValue,
  'as_bool()': (value) => {
    const native = nativeValue(value);
    return typeof native === 'boolean' ? native : valueError(`${repr(value)} is not True or False.`);
  },
  'as_number()': (value) => {
    const native = nativeValue(value);
    return numberOf(native) === undefined ? valueError(`${repr(value)} is not a number.`) : native;
  },
});

/** What Python's `literal_eval` would make of text. Flow YAML is near enough to its syntax. */
function nativeValue(value: Value): Value {
  if (
    typeof value !== 'string' ||
    !/^\s*(?:[[{'"]|[-+.\d]+(?:e[-+]?\d+)?\s*$|(?:True|False|None)\s*$)/.test(value)
  )
    return value;
  return value.trim() === 'None' ? null : parsed(value, (yaml) => parse(yaml, { logLevel: 'error' }), value);
}
