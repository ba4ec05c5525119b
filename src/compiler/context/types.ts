import type { Table } from '../../engine/types.ts';
import type { Snippet } from '../../diagnostics/index.ts';
import type { Definition, JsonObject, Reference } from '../../project/types.ts';
import type { Relation } from '../../sql/quote.ts';
import type { TemplateFunction } from '../../template/index.ts';
import type { SourceMap } from '../../template/source-map.ts';

/** What `ref()` or `source()` prints. */
export interface Resolved {
  relation: Relation;
  /** Printed in place of the relation: an ephemeral model's CTE, or a unit test's fixture. */
  sql?: string;
}

export interface RenderScope {
  packageName: string;
  /** The node being rendered, for `this`, `model` and `config.get`. `this` prints `sql` when it is given. */
  node?: Omit<NamedNode, 'kind' | 'packageName'> & { id: string; relation?: Relation; sql?: string };
  /** Throws a `QuernError` for an unknown name. */
  resolve(reference: Reference): Resolved;
  isIncremental?: boolean;
  fullRefresh?: boolean;
  /** Given at run time, when `execute` is true: `run_query` and `adapter` go through it. */
  query?(sql: string): Table;
  /** More names for the template. They hide built-in ones. */
  variables?: JsonObject;
  functions?: Record<string, TemplateFunction>;
  /** Any use of an undefined name is an error, as with Jinja's StrictUndefined. */
  strict?: boolean;
  /** The output is not SQL, so it is never translated from another dialect. */
  verbatim?: boolean;
  /** Finds the file that `include` or `import` names. */
  loadTemplate?(path: string): Snippet | undefined;
  /** A unit test's `vars`, `env_vars` and `macros`. */
  overrides?: JsonObject;
  log?(message: string): void;
}

export interface Rendered {
  text: string;
  map: SourceMap;
  /** What `config()` calls set, in order. */
  configs: JsonObject[];
  /** Every reference made while rendering. */
  references: Reference[];
  /** References with literal arguments in branches that were not taken. */
  untakenReferences: Reference[];
  /** The output depends on the database or the clock, so it must be rendered again to run. */
  dynamic: boolean;
}

export interface GenericTestCall {
  type: string;
  arguments: JsonObject;
  column?: string;
  /** What `{{ model }}` prints. */
  model: Resolved;
  at: Snippet;
}

export interface NamedNode {
  kind: string;
  name: string;
  packageName: string;
  file: string;
  config: JsonObject;
  /** The rest of what `model` tells. */
  written?: Pick<Definition, 'description' | 'meta' | 'columns'> & { body?: Snippet };
}
