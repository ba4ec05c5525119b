import type { Diagnostic } from '../../diagnostics/index.ts';
import type { NodeView, ProjectView } from '../../workspace/types.ts';

/** A compiled project, arranged for look-ups. */
export class ProjectIndex {
  readonly projectName: string;
  readonly nodes: NodeView[];
  readonly tests: NodeView[];
  readonly #byId: Map<string, NodeView>;
  readonly #byFile: Map<string, NodeView[]>;
  readonly #problems: Map<string, Diagnostic[]>;
  #children?: Map<string, NodeView[]>;

  constructor(view: ProjectView | undefined) {
    this.projectName = view?.name ?? '';
    this.nodes = view?.nodes ?? [];
    this.tests = this.nodes.filter(({ kind }) => kind === 'test');
    this.#byId = new Map(this.nodes.map((node) => [node.id, node]));
    this.#byFile = groupBy(this.nodes, (node) => [node.location.file]);
    this.#problems = groupBy(view?.diagnostics ?? [], ({ location }) => (location ? [location.file] : []));
  }

  node(id: string): NodeView | undefined {
    return this.#byId.get(id);
  }

  nodesIn(file: string): NodeView[] {
    return this.#byFile.get(file) ?? [];
  }

  /** The model, snapshot or seed that a file stands for. */
  tableIn(file: string): NodeView | undefined {
    return this.nodesIn(file).find(({ kind }) => ['model', 'snapshot', 'analysis', 'seed'].includes(kind));
  }

  problemsIn(file: string): Diagnostic[] {
    return this.#problems.get(file) ?? [];
  }

  childrenOf(id: string): NodeView[] {
    this.#children ??= groupBy(this.nodes, (node) => node.dependsOn);
    return this.#children.get(id) ?? [];
  }

  /** A test that reads two tables belongs to the one that it is declared on. */
  testsOf(id: string): NodeView[] {
    return this.childrenOf(id).filter(({ test }) => test && (test.subject ?? id) === id);
  }

  /** Everything downstream, nearest first. */
  descendantsOf(id: string): NodeView[] {
    const found = new Set(this.childrenOf(id));
    for (const node of found) for (const child of this.childrenOf(node.id)) found.add(child);
    return [...found];
  }
}

export function groupBy<T>(items: Iterable<T>, keysOf: (item: T) => string[]): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      const group = groups.get(key);
      if (group) group.push(item);
      else groups.set(key, [item]);
    }
  }
  return groups;
}
