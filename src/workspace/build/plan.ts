import type { Compilation } from '../../compiler/compilation.ts';
import type { Manifest, ManifestNode, TestNode } from '../../compiler/manifest.ts';
import { QuernError, unknownName } from '../../diagnostics/index.ts';
import { Selection } from '../../runner/select.ts';
import { facetsOf, SELECTOR_METHODS } from './selector-facets.ts';
import type { BuildOptions } from '../types.ts';

export interface Step {
  node: ManifestNode;
  /** Its parents, and the tests that must not fail before it. */
  dependsOn: string[];
  /** False for an ancestor that is built only because a selected node needs it. */
  selected: boolean;
  /** A task that may not run. What it wrote before stands in for it. */
  held?: boolean;
}

const TEST_TYPES = [
  'unique',
  'not_null',
  'accepted_values',
  'relationships',
  'custom',
  'unit',
  'column_type',
  'freshness',
];

export function graphOf({ nodes, project }: Manifest): Selection {
  const selectable = [...nodes.values()].map((node) => ({
    id: node.id,
    dependsOn: node.dependsOn,
    facets: (method: string) => facetsOf(node, method, project.name),
  }));
  return new Selection(selectable, SELECTOR_METHODS);
}

/** What a command runs, in order, with each test straight after what it tests. */
export function planBuild(manifest: Manifest, options: BuildOptions): Step[] {
  const graph = graphOf(manifest);
  const selected = selectNodes(manifest, graph, options);
  const needed = graph.withAncestors(selected);
  const nodes = [...manifest.nodes.values()].filter(({ id }) => needed.has(id));
  const tests = nodes.filter((node) => node.kind === 'test');
  const others = nodes.filter((node) => node.kind !== 'test');

  const guards = new Map<string, string[]>();
  for (const test of options.command === 'test' ? [] : tests) {
    for (const id of guardedBy(test, manifest, graph)) guards.set(id, [...(guards.get(id) ?? []), test.id]);
  }
  const position = new Map(others.map(({ id }, index) => [id, index]));
  for (const test of tests)
    position.set(test.id, Math.max(-1, ...test.dependsOn.map((id) => position.get(id) ?? -1)) + 0.5);
  return nodes
    .sort((a, b) => position.get(a.id)! - position.get(b.id)!)
    .map((node) => ({
      node,
      dependsOn: [...node.dependsOn, ...(guards.get(node.id) ?? [])],
      selected: selected.has(node.id),
    }));
}

/**
 * The part of the project that a build of these nodes can affect, so that an edit does not plan all of
 * it. A test that fails skips whatever is below the tables that it reads, so those come too.
 */
export function affectedBy(ids: Set<string>, manifest: Manifest): Manifest {
  const guarded = new Set<string>();
  for (const id of ids) {
    const node = manifest.nodes.get(id)!;
    if (node.kind === 'test') for (const read of [...node.dependsOn, node.subject ?? id]) guarded.add(read);
  }
  const nodes = new Map<string, ManifestNode>();
  for (const node of manifest.nodes.values()) {
    const { id, dependsOn } = node;
    if (ids.has(id) || guarded.has(id) || dependsOn.some((parent) => nodes.has(parent))) nodes.set(id, node);
  }
  return { ...manifest, nodes };
}

/** These nodes and their ancestors, parents first. */
export function planMissing(compilation: Compilation, ids: string[]): Step[] {
  const needed = new Map<string, ManifestNode>();
  for (const waiting = [...ids]; waiting.length > 0;) {
    const node = compilation.node(waiting.pop()!);
    if (!node || needed.has(node.id)) continue;
    needed.set(node.id, node);
    waiting.push(...node.dependsOn);
  }
  return [...needed.values()].reverse().map((node) => ({ node, dependsOn: node.dependsOn, selected: false }));
}

/** Ids of the nodes that the selectors, the command and the test types leave. */
export function selectNodes(manifest: Manifest, graph: Selection, options: BuildOptions): Set<string> {
  const { command = 'build', select = [], exclude = [], testTypes = [] } = options;
  const tests = [...manifest.nodes.values()].filter((node) => node.kind === 'test');
  checkTestTypes(testTypes, tests);
  const withTests = (ids: Set<string>) => {
    const reads = (test: TestNode) => (test.unit ? [test.subject ?? ''] : test.dependsOn);
    return new Set([
      ...ids,
      ...tests.filter((test) => reads(test).some((id) => ids.has(id))).map(({ id }) => id),
    ]);
  };
  const included = select.length > 0 ? graph.match(select, withTests) : new Set(manifest.nodes.keys());
  const excluded = graph.match(exclude, withTests);
  const isWanted = (node: ManifestNode) => {
    if (node.kind === 'task' && node.task.keys.manual && select.length === 0 && !options.live) return false;
    if (node.kind !== 'test') return command !== 'test';
    if (command === 'run') return false;
    return testTypes.length > 0
      ? testTypes.some((type) => typeNames(node).includes(type))
      : node.config.on_request !== true;
  };
  return new Set([...included].filter((id) => !excluded.has(id) && isWanted(manifest.nodes.get(id)!)));
}

export function excludedIds(manifest: Manifest, { exclude = [] }: BuildOptions): Set<string> {
  return exclude.length > 0 ? graphOf(manifest).match(exclude) : new Set();
}

/** Adds the selection that the profile gives every run. */
export function withDefaultRun(options: BuildOptions, { project }: Manifest): BuildOptions {
  const { defaultRun } = project.pipelines;
  if (!defaultRun) return options;
  return {
    ...options,
    select: [...defaultRun.select, ...(options.select ?? [])],
    exclude: [...defaultRun.exclude, ...(options.exclude ?? [])],
    upstreamProd: options.upstreamProd || defaultRun.upstreamProd,
  };
}

function typeNames({ type }: TestNode): string[] {
  return [type, type.slice(type.indexOf('.') + 1)];
}

function checkTestTypes(wanted: string[], tests: TestNode[]): void {
  if (wanted.length === 0) return;
  const candidates = new Set([...TEST_TYPES, ...tests.flatMap(typeNames)]);
  const name = wanted.find((type) => !candidates.has(type));
  if (name === undefined) return;
  const remedy = `Use one of: ${[...candidates].join(', ')}.`;
  throw new QuernError(
    unknownName({
      code: 'unknown-test-type',
      message: `There is no test type ${name}.`,
      name,
      candidates,
      remedy,
    }),
  );
}

/** A test guards the first nodes that are downstream of everything it reads; a unit test guards its model. */
function guardedBy(test: TestNode, { nodes }: Manifest, graph: Selection): readonly string[] {
  if (test.unit)
    return test.dependsOn.every((id) => nodes.get(test.subject!)?.dependsOn.includes(id))
      ? [test.subject!]
      : [];
  const isGuardable = (id: string) => nodes.get(id)?.kind !== 'test';
  const [first, ...others] = test.dependsOn;
  if (first === undefined) return [];
  if (others.length === 0) return graph.childrenOf(first).filter(isGuardable);
  const [candidates, ...rest] = test.dependsOn.map((id) => graph.withDescendants(graph.childrenOf(id)));
  const below = new Set([...candidates!].filter((id) => isGuardable(id) && rest.every((set) => set.has(id))));
  return [...below].filter((id) => !nodes.get(id)?.dependsOn.some((parent) => below.has(parent)));
}
