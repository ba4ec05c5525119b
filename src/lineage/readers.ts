import type { RollupNode } from '../compiler/cubes.ts';
import type { ExposureNode, TestNode } from '../compiler/manifest.ts';
import { QuernError } from '../diagnostics/index.ts';
import type { Member, Metric } from '../project/cubes/model.ts';
import type { Dashboard, SavedQuery } from '../project/queries/types.ts';
import { noFacts } from '../semantic/facts.ts';
import { atomsOf, fieldsIn } from '../semantic/query/filters.ts';
import { METRIC_TIME } from '../semantic/query/names.ts';
import { readRequest, valuesIn } from '../semantic/query/request.ts';
import { leavesOf } from '../semantic/query/terms.ts';
import { input, type SemanticTracer } from './cubes.ts';
import { Fragment } from './fragment.ts';
import type { Observed } from './models.ts';
import { merge, named, unknown, type Origin } from './resolve/origin.ts';
import { allAs } from './resolve/select.ts';
import { traceSql } from './resolve/trace-sql.ts';
import type { TracedTables } from './tables.ts';
import type { LineageNode } from './types.ts';

// The ends of the graph: what reads columns and members, and has none of its own.

/** A test counts rows, so it uses the columns that decide them, and not those that it only shows. */
export function traceTest(node: TestNode, { queries }: Observed, tables: TracedTables): Fragment {
  const { id, subject = '', column, unit, config, dependsOn } = node;
  const shapes = queries.map((sql) => traceSql(sql, tables.among(dependsOn)));
  const subjects = tables.columnsOf(subject);
  const declared = unit ? subjects : [named(subjects, column) ?? []].flat();
  const origin = merge([
    ...declared.map((it) => input(it.id, 'DIRECT')),
    ...shapes.map((shape) => (config.fail_calc ? merge([shape.rows, allAs('DIRECT', shape)]) : shape.rows)),
    ...(shapes.length === 0 && declared.length === 0 ? [unknown('It has no query to follow.')] : []),
  ]);
  const inputs = origin.inputs.map((it) => (it.role === 'ROWS' ? it : { ...it, role: 'DIRECT' as const }));
  const fragment = reader(node, merge([{ ...origin, inputs }]));
  fragment.suspect(id, () => tables.everythingIn(dependsOn));
  return fragment;
}

export function traceExposure(node: ExposureNode, tables: TracedTables): Fragment {
  return reader(node, merge(tables.everythingIn(node.dependsOn).map((id) => input(id, 'DIRECT'))));
}

export function traceRollup(node: RollupNode, tracer: SemanticTracer): Fragment {
  const { cube, measures, dimensions, segments, time } = node.rollup;
  const refs = [...measures, ...dimensions, ...segments, ...(time ? [time.dimension] : [])];
  return reader(
    node,
    merge(refs.flatMap((ref) => [input(tracer.idOf(ref), 'DIRECT'), tracer.route(cube, ref)])),
  );
}

export function traceQuery({ name, query }: SavedQuery, tracer: SemanticTracer): Fragment {
  return reader({ id: `query.${name}`, kind: 'query', name }, originOfQuery(query, tracer));
}

export function traceDashboard({ name, tiles, filters }: Dashboard, tracer: SemanticTracer): Fragment {
  const origins = [
    ...tiles.map(({ query }) => input(`query.${query}`, 'DIRECT')),
    ...filters.map((dimension) => originOfQuery({ dimensions: [dimension] }, tracer)),
  ];
  return reader({ id: `dashboard.${name}`, kind: 'dashboard', name }, merge(origins));
}

function reader({ id, kind, name }: Pick<LineageNode, 'id' | 'kind' | 'name'>, origin: Origin): Fragment {
  const fragment = new Fragment();
  fragment.add({ id, kind, name, owner: id }, origin, () => 'USED');
  return fragment;
}

function originOfQuery(query: unknown, tracer: SemanticTracer): Origin {
  let request;
  try {
    request = readRequest(tracer.model, query, noFacts());
  } catch (thrown) {
    if (thrown instanceof QuernError) return unknown(thrown.diagnostic.message);
    throw thrown;
  }
  const values = valuesIn(request);
  const fields = [...request.groups, ...fieldsIn(request.rowFilters)];
  const measures = values.flatMap(({ term }) => leavesOf(term)).map(({ measure }) => measure);
  const roots = [
    ...new Set(
      (measures.length > 0 ? measures : fields.map(({ dimension }) => dimension)).map(({ cube }) => cube),
    ),
  ];
  const use = (target: Member | Metric) =>
    input('kind' in target ? tracer.idOf(target) : `metric.${target.name}`, 'DIRECT');
  return merge([
    ...values.map(({ entry }) => use(entry.target)),
    ...fields.flatMap(({ dimension, path }) =>
      dimension === METRIC_TIME
        ? measures.map((measure) => tracer.timeOf(measure))
        : [use(dimension), ...roots.map((root) => tracer.route(root, { ...dimension, path }))],
    ),
    ...atomsOf(request.rowFilters).flatMap((atom) => {
      if (atom.kind !== 'sql' || atom.cube === undefined) return [];
      const segment = tracer.model
        .lookUp(atom.name.split('.').slice(-2).join('.'))
        .find(({ target }) => 'kind' in target && target.kind === 'segment');
      const { cube, name, path } = atom;
      return [
        ...(segment ? [use(segment.target)] : []),
        ...roots.map((root) => tracer.route(root, { cube, name, path })),
      ];
    }),
  ]);
}
