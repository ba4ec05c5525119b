import type { Diagnostic, Location, Snippet } from '../diagnostics/index.ts';
import type {
  ColumnDoc,
  DataBinding,
  Freshness,
  JsonObject,
  Project,
  UnitFixture,
} from '../project/types.ts';
import type { Relation } from '../sql/quote.ts';
import type { SourceMap } from '../template/source-map.ts';
import type { CubeNode, MetricNode, RollupNode } from './cubes.ts';
import type { TaskNode } from './pipelines.ts';

export interface NodeBase {
  /** `source.raw.orders`, `model.fct_orders`, `cube.orders`, `rollup.orders.monthly`. */
  id: string;
  name: string;
  packageName: string;
  location: Location;
  description?: string;
  meta?: JsonObject;
  tags: string[];
  /** Ids of the nodes that it reads. */
  dependsOn: string[];
  /** Changes when the node's own definition does. Ancestors are not part of it. */
  fingerprint: string;
  /** Why it cannot run. It blocks its descendants and nothing else. */
  error?: Diagnostic;
  warnings?: Diagnostic[];
}

/** SQL ready for the engine, with a way back to the lines as written. */
export interface CompiledSql {
  /** Jinja rendered, ephemeral models inlined as CTEs, no final semicolon. */
  text: string;
  map: SourceMap;
  dependsOn: string[];
  /** Must be rendered again when it runs. */
  dynamic: boolean;
}

export interface DataNode extends NodeBase {
  kind: 'source' | 'seed';
  relation: Relation;
  columns: ColumnDoc[];
  config: JsonObject;
  data: DataBinding;
  freshness?: Freshness;
}

export interface ModelNode extends NodeBase {
  kind: 'model' | 'snapshot' | 'analysis';
  relation: Relation;
  columns: ColumnDoc[];
  config: JsonObject;
  materialized: 'view' | 'table' | 'incremental' | 'ephemeral' | 'snapshot';
  body: Snippet;
  /** As on a first build. Absent when there is an `error`. */
  sql?: CompiledSql;
}

export interface TestNode extends NodeBase {
  kind: 'test';
  /** `unique`, `not_null`, a generic test's name, `custom`, `column_type`, `freshness` or `unit`. */
  type: string;
  /** Id of the node that it was declared on. */
  subject?: string;
  column?: string;
  arguments: JsonObject;
  config: JsonObject;
  /** Selects the failing rows. */
  sql?: CompiledSql;
  /** For the built-in tests: ways to answer faster and to say more than `sql` can. */
  probe?: TestProbe;
  unit?: { given: (UnitFixture & { id: string })[]; expect: UnitFixture; overrides: JsonObject };
}

export interface TestProbe {
  /** The table, when the test reads all of it. Tests of one table share a scan for their aggregates. */
  table?: string;
  /** An aggregate that is 0 exactly when the test passes. */
  screen?: string;
  /** An aggregate of the NULLs that the test lets through. */
  nulls?: string;
  /** The offending value, as an expression over the failing rows. */
  value?: string;
}

export interface ExposureNode extends NodeBase {
  kind: 'exposure';
}

export type ManifestNode =
  DataNode | ModelNode | TestNode | ExposureNode | CubeNode | MetricNode | RollupNode | TaskNode;

export interface Manifest {
  project: Project;
  /** By id, parents before children. */
  nodes: ReadonlyMap<string, ManifestNode>;
  /** The project's, and each node's `error` and `warnings`. */
  diagnostics: Diagnostic[];
}

export type { Linker } from './linker.ts';
