import type { NodeView } from '../../workspace/types.ts';
import type { ProjectIndex } from '../state/project-index.ts';

const WITH_ROWS = ['source', 'seed', 'model', 'snapshot', 'analysis'];
/** Vars and macros can change any number. */
const REACHES_ALL = /^(quern|olytix-core_project|dbt_project)\.ya?ml$|^macros\//;

/** What there is to show for a file. */
export function fileOutputs(index: ProjectIndex, path: string) {
  const nodes = index.nodesIn(path);
  const isSqlTest = (node: NodeView) => path.endsWith('.sql') && node.test?.type === 'custom';
  const tables = nodes.filter((node) => WITH_ROWS.includes(node.kind) || isSqlTest(node));
  const related = [...nodes, ...tables.flatMap(({ id }) => index.testsOf(id))];
  const tests = [...new Set(related)].filter((node) => node.kind === 'test' && !tables.includes(node));
  const upstream = nodes
    .filter(({ kind }) => kind === 'metric')
    .flatMap(({ dependsOn }) => dependsOn.map((id) => index.node(id)));
  const reached = REACHES_ALL.test(path)
    ? index.nodes
    : [...nodes, ...upstream, ...tables.flatMap(({ id }) => index.descendantsOf(id))];
  const cubes = [...new Set(reached.flatMap((node) => (node?.kind === 'cube' ? [node.name] : [])))];
  return { tables, tests, cubes, charted: cubes.length > 0 || /^(queries|dashboards)\//.test(path) };
}

export function holdsHistory({ materialized }: NodeView): boolean {
  return materialized === 'incremental' || materialized === 'snapshot';
}
