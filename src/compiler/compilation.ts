import type { Diagnostic } from '../diagnostics/index.ts';
import { differences, type PersistentMap } from '../project/persistent-map.ts';
import type { ModelDefinition, Project, TestDefinition } from '../project/types.ts';
import { isEphemeral, type ModelEntry } from './directory.ts';
import type { Linker, LinkOptions } from './linker.ts';
import type { CompiledSql, DataNode, Manifest, ManifestNode, ModelNode, TestNode } from './manifest.ts';
import { draftModel, modelNode, placeModel, placementOf } from './models.ts';
import { TestCompiler } from './tests/declared.ts';

/** What a full compile learns, and an edit of a model leaves as it is. */
interface Groundwork {
  linker: Linker;
  /** By the id of its node. */
  tests: ReadonlyMap<string, TestDefinition>;
  /** The ids of each model's unit tests, by its id. */
  unitTests: ReadonlyMap<string, string[]>;
  /** Problems that belong to no node. */
  problems: Diagnostic[];
}

/** A manifest, with the means to render its nodes again at run time. It never changes. */
export class Compilation {
  readonly manifest: Manifest;
  readonly linker: Linker;
  /** The ids of the nodes with an error or a warning, in order. */
  private readonly flawed: string[];

  /** Only the nodes named in `suspects` may have problems. */
  constructor(
    project: Project,
    private readonly nodes: PersistentMap<string, ManifestNode>,
    private readonly groundwork: Groundwork,
    suspects: Iterable<string> = nodes.keys(),
  ) {
    const problemsOf = (id: string) => {
      const { error, warnings = [] } = nodes.get(id)!;
      return error ? [error, ...warnings] : warnings;
    };
    this.linker = groundwork.linker;
    this.flawed = [...suspects]
      .filter((id) => problemsOf(id).length > 0)
      .sort((a, b) => nodes.positionOf(a) - nodes.positionOf(b));
    const diagnostics = distinct([...groundwork.problems, ...this.flawed.flatMap(problemsOf)]);
    this.manifest = { project, nodes, diagnostics };
  }

  /** Also finds the sources that stand in for files named in the console. */
  node(id: string): ManifestNode | undefined {
    return this.nodes.get(id) ?? this.linker.fileNodes.get(id);
  }

  /** The options that render a template as part of this node. */
  optionsFor(node: ModelNode | DataNode): LinkOptions {
    const { id, name, packageName, location, relation, config } = node;
    return { packageName, node: { id, name, file: location.file, relation, config, written: node } };
  }

  /** A node's SQL as of now, for when `sql` will not do: it is dynamic, or the run is incremental. */
  renderAgain(node: ModelNode | TestNode, runtime: LinkOptions): CompiledSql {
    if (node.kind !== 'test') return this.linker.link(node.body, { ...this.optionsFor(node), ...runtime });
    const test = this.groundwork.tests.get(node.id);
    return test ? this.testCompiler().link(test, node.id, runtime) : node.sql!;
  }

  /** This compilation with edited models swapped in, if the graph keeps its shape and its names. */
  withEditedModels(project: Project): Compilation | undefined {
    const before = this.manifest.project;
    // A project that was read afresh shares nothing with this one.
    if (project.tests !== before.tests) return undefined;
    const changed: ManifestNode[] = [];
    for (const index of differences(before.models, project.models)) {
      const model = this.recompiled(this.linker.directory.models[index]!, project.models[index]!);
      if (!model) return undefined;
      changed.push(model, ...this.followersOf(model));
    }
    const nodes = this.nodes.with(changed.map((node) => [node.id, node]));
    const suspects = new Set([...this.flawed, ...changed.map(({ id }) => id)]);
    return new Compilation(project, nodes, this.groundwork, suspects);
  }

  private recompiled(entry: ModelEntry, definition: ModelDefinition): ModelNode | undefined {
    const old = this.nodes.get(entry.id);
    // The readers of an ephemeral model hold its SQL. A disabled model may share its id with another.
    if (entry.error || isEphemeral(entry) || old?.kind !== 'model' || old.error?.code === 'cycle')
      return undefined;
    if (old.location.file !== definition.location.file) return undefined;
    const edited = { ...entry, definition, config: definition.config };
    const draft = draftModel(edited, this.linker);
    // While it is broken it keeps its place and its edges, so the graph does not jump as one types.
    const placed = draft.error ? { ...edited, config: old.config } : placeModel(edited, draft, this.linker);
    const node = modelNode(placed, draft, this.linker);
    if (node.error) node.dependsOn = old.dependsOn;
    const isInPlace =
      placementOf(placed) === placementOf(entry) && node.dependsOn.join() === old.dependsOn.join();
    return isInPlace ? node : undefined;
  }

  /** The nodes that change with a model's text: its unit tests, and the files that are located in it. */
  private followersOf(model: ModelNode): ManifestNode[] {
    const { tests, unitTests } = this.groundwork;
    const files = model.dependsOn
      .filter((id) => !model.error && this.nodes.get(id)?.location.file === model.location.file)
      .flatMap((id) => this.linker.fileNodes.get(id) ?? []);
    const units = (unitTests.get(model.id) ?? []).flatMap(
      (id) => this.testCompiler().node(tests.get(id)!, id, new Map([[model.id, model]])) ?? [],
    );
    return [...files, ...units];
  }

  private testCompiler(): TestCompiler {
    return new TestCompiler(this.manifest.project, this.linker);
  }
}

/** One broken macro is one problem, however many models call it. */
export function distinct(diagnostics: Diagnostic[]): Diagnostic[] {
  const key = ({ code, message, location }: Diagnostic) =>
    `${code} ${location?.file}:${location?.line} ${message}`;
  return [...new Map(diagnostics.map((diagnostic) => [key(diagnostic), diagnostic])).values()];
}
