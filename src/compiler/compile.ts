import { toDiagnostic, type Diagnostic } from '../diagnostics/index.ts';
import type { ExposureDefinition, Project, TestDefinition } from '../project/types.ts';
import { createRenderer } from './context/renderer.ts';
import { compileCubes } from './cubes.ts';
import { dataNode } from './data.ts';
import { Directory, isEnabled, isEphemeral, type Entry, type ModelEntry } from './directory.ts';
import { fingerprint } from './fingerprint.ts';
import { impliedTests } from './tests/implied.ts';
import { Linker, type LinkOptions } from './linker.ts';
import type {
  CompiledSql,
  DataNode,
  ExposureNode,
  Manifest,
  ManifestNode,
  ModelNode,
  TestNode,
} from './manifest.ts';
import { draftModel, isOutdated, modelNode, placeModel, placementOf, type Draft } from './models.ts';
import { describedBy } from './node-base.ts';
import { inDependencyOrder } from './order.ts';
import { compileTasks } from './pipelines.ts';
import { TestCompiler } from './tests/declared.ts';

/** A manifest, with the means to render its nodes again at run time. */
export class Compilation {
  readonly manifest: Manifest;

  constructor(
    project: Project,
    nodes: Map<string, ManifestNode>,
    readonly linker: Linker,
    private readonly tests: Map<string, TestDefinition>,
    /** Problems that belong to no node. */
    private readonly problems: Diagnostic[],
  ) {
    const errors = new Set<Diagnostic>();
    for (const node of nodes.values()) if (node.error) errors.add(node.error);
    this.manifest = { project, nodes, diagnostics: distinct([...problems, ...errors]) };
  }

  /** Also finds the sources that stand in for files named in the console. */
  node(id: string): ManifestNode | undefined {
    return this.manifest.nodes.get(id) ?? this.linker.fileNodes.get(id);
  }

  /** The options that render a template as part of this node. */
  optionsFor({ id, name, packageName, location, relation, config }: ModelNode | DataNode): LinkOptions {
    return { packageName, node: { id, name, file: location.file, relation, config } };
  }

  /** A node's SQL as of now, for when `sql` will not do: it is dynamic, or the run is incremental. */
  renderAgain(node: ModelNode | TestNode, runtime: LinkOptions): CompiledSql {
    if (node.kind !== 'test') return this.linker.link(node.body, { ...this.optionsFor(node), ...runtime });
    const test = this.tests.get(node.id);
    return test
      ? new TestCompiler(this.manifest.project, this.linker).link(test, node.id, runtime)
      : node.sql!;
  }

  /** This compilation with edited models swapped in, if no other node can tell the difference. */
  withEditedModels(project: Project): Compilation | undefined {
    const before = this.manifest.project;
    if (project.tests !== before.tests || project.models.length !== before.models.length) return undefined;
    const nodes = new Map(this.manifest.nodes);
    for (const [index, definition] of project.models.entries()) {
      if (definition === before.models[index]) continue;
      const entry = this.linker.directory.entries.find(
        (known) => known.definition.location.file === definition.location.file,
      );
      const old = entry && !entry.error ? nodes.get(entry.id) : undefined;
      if (!entry || !isModel(entry) || isEphemeral(entry) || !old || old.error?.code === 'cycle')
        return undefined;
      if (project.tests.some((test) => test.check.kind === 'unit' && test.subject?.name === old.name))
        return undefined;
      const edited = { ...entry, definition };
      const draft = draftModel(edited, this.linker);
      // While it is broken it keeps its place and its edges, so the graph does not jump as one types.
      const placed = draft.error ? edited : placeModel(edited, draft, this.linker);
      const node = modelNode(placed, draft, this.linker);
      if (node.error) node.dependsOn = old.dependsOn;
      if (placementOf(placed) !== placementOf(entry) || node.dependsOn.join() !== old.dependsOn.join())
        return undefined;
      nodes.set(node.id, node);
    }
    return new Compilation(project, nodes, this.linker, this.tests, this.problems);
  }
}

/** Never throws for a mistake in the project: it becomes the `error` of the node that it is in. */
export function compileProject(project: Project, previous?: Compilation): Compilation {
  const patched = previous?.withEditedModels(project);
  if (patched) return patched;

  const renderer = createRenderer(project);
  const directory = new Directory(project, renderer);
  const linker = new Linker(project, renderer, directory);
  const nodes = new Map<string, ManifestNode>();
  const add = (node: ManifestNode | undefined) => node && nodes.set(node.id, node);

  const drafts = draftModels(linker);
  directory.seal();
  const tasks = compileTasks(project, linker);
  for (const task of tasks.nodes)
    if (task.kind === 'task') for (const output of task.outputs) directory.share(output, task.id);
  const enabled = directory.entries.filter((entry) => isEnabled(entry.config));
  for (const entry of enabled) if (!isModel(entry)) add(dataNode(entry, directory, project));
  tasks.nodes.forEach(add);
  for (const entry of enabled.filter(isModel)) add(modelNode(entry, drafts.get(entry)!, linker));
  [...nodes.values()].flatMap((node) => impliedTests(node, project)).forEach(add);
  const testCompiler = new TestCompiler(project, linker);
  const tests = addTests(project.tests, testCompiler, nodes);
  const cubes = compileCubes(project, linker);
  cubes.nodes.forEach(add);
  for (const exposure of project.exposures)
    if (isEnabled(exposure.config)) add(exposureNode(exposure, linker));
  linker.fileNodes.forEach(add);

  const problems = [
    ...project.diagnostics,
    ...renderer.diagnostics,
    ...testCompiler.warnings,
    ...tasks.diagnostics,
    ...cubes.diagnostics,
  ];
  return new Compilation(project, inDependencyOrder(nodes), linker, tests, problems);
}

/**
 * What `ref()` prints depends on the `config()` of the model that it names. So every model is rendered
 * once for its config, and again only if it saw a name that then changed.
 */
function draftModels(linker: Linker): Map<ModelEntry, Draft> {
  const models = linker.directory.entries.filter(isModel);
  const drafts = new Map(models.map((entry) => [entry, draftModel(entry, linker)]));
  for (const [entry, draft] of drafts) Object.assign(entry, placeModel(entry, draft, linker));
  for (const [entry, draft] of drafts) {
    if (!isOutdated(draft, entry, linker)) continue;
    const again = draftModel(entry, linker);
    drafts.set(entry, again);
    // A hook in config() may have printed one of those names.
    entry.config = placeModel(entry, again, linker).config;
  }
  return drafts;
}

function addTests(
  tests: TestDefinition[],
  compiler: TestCompiler,
  nodes: Map<string, ManifestNode>,
): Map<string, TestDefinition> {
  const definitions = new Map<string, TestDefinition>();
  for (const test of tests) {
    let id = `test.${test.name}`;
    for (let count = 2; nodes.has(id); count++) id = `test.${test.name}.${count}`;
    const node = compiler.node(test, id, nodes);
    if (node) nodes.set(id, node);
    definitions.set(id, test);
  }
  return definitions;
}

function exposureNode(exposure: ExposureDefinition, linker: Linker): ExposureNode {
  const { name, config, packageName, location } = exposure;
  const node = { ...describedBy(exposure, config), id: `exposure.${name}`, kind: 'exposure' as const };
  try {
    const dependsOn = exposure.dependsOn.flatMap(({ text, location }) => {
      const metric = /^\s*metric\(\s*['"](.*?)['"]/.exec(text)?.[1];
      return metric
        ? `metric.${metric}`
        : linker.link({ text: `{{ ${text} }}`, location }, { packageName }).dependsOn;
    });
    return { ...node, dependsOn: [...new Set(dependsOn)], fingerprint: '' };
  } catch (thrown) {
    const error = toDiagnostic(thrown, location);
    return { ...node, dependsOn: [], error, fingerprint: fingerprint(error) };
  }
}

function isModel(entry: Entry): entry is ModelEntry {
  return entry.kind !== 'source' && entry.kind !== 'seed';
}

/** One broken macro is one problem, however many models call it. */
export function distinct(diagnostics: Diagnostic[]): Diagnostic[] {
  const key = ({ code, message, location }: Diagnostic) =>
    `${code} ${location?.file}:${location?.line} ${message}`;
  return [...new Map(diagnostics.map((diagnostic) => [key(diagnostic), diagnostic])).values()];
}
