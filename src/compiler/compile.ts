import { toDiagnostic } from '../diagnostics/index.ts';
import { PersistentMap } from '../project/persistent-map.ts';
import type { ExposureDefinition, Project, TestDefinition } from '../project/types.ts';
import { Compilation } from './compilation.ts';
import { Renderer } from './context/renderer.ts';
import { compileCubes } from './cubes.ts';
import { dataNode } from './data.ts';
import { Directory, isEnabled, type Entry, type ModelEntry } from './directory.ts';
import { fingerprint } from './fingerprint.ts';
import { impliedTests } from './tests/implied.ts';
import { Linker } from './linker.ts';
import type { ExposureNode, ManifestNode } from './manifest.ts';
import { draftModel, isOutdated, modelNode, placeModel, type Draft } from './models.ts';
import { describedNode } from './node-base.ts';
import { inDependencyOrder } from './order.ts';
import { compileTasks } from './pipelines.ts';
import { TestCompiler } from './tests/declared.ts';

/** Never throws for a mistake in the project: it becomes the `error` of the node that it is in. */
export function compileProject(project: Project, previous?: Compilation): Compilation {
  const patched = previous?.withEditedModels(project);
  if (patched) return patched;

  const renderer = new Renderer(project);
  const directory = new Directory(project, renderer);
  const linker = new Linker(project, renderer, directory);
  const nodes = new Map<string, ManifestNode>();
  const add = (node: ManifestNode) => {
    if (node.kind === 'test') node.id = freeId(node.id, nodes);
    nodes.set(node.id, node);
  };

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
  const { tests, unitTests } = addTests(project.tests, testCompiler, nodes);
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
  const ordered = PersistentMap.from(inDependencyOrder(nodes));
  return new Compilation(project, ordered, { linker, tests, unitTests, problems });
}

/**
 * What `ref()` prints depends on the `config()` of the model that it names. So every model is rendered
 * once for its config, and again only if it saw a name that then changed.
 */
function draftModels(linker: Linker): Map<ModelEntry, Draft> {
  const { models } = linker.directory;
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

/** Generated names can coincide, as those of a.b_c and a_b.c do, and no test may take another's place. */
function freeId(wanted: string, nodes: ReadonlyMap<string, ManifestNode>): string {
  let id = wanted;
  for (let count = 2; nodes.has(id); count++) id = `${wanted}.${count}`;
  return id;
}

function addTests(definitions: TestDefinition[], compiler: TestCompiler, nodes: Map<string, ManifestNode>) {
  const tests = new Map<string, TestDefinition>();
  const unitTests = new Map<string, string[]>();
  for (const test of definitions) {
    const node = compiler.node(test, freeId(`test.${test.name}`, nodes), nodes);
    if (!node) continue;
    nodes.set(node.id, node);
    tests.set(node.id, test);
    if (node.unit && node.subject)
      unitTests.set(node.subject, [...(unitTests.get(node.subject) ?? []), node.id]);
  }
  return { tests, unitTests };
}

function exposureNode(exposure: ExposureDefinition, linker: Linker): ExposureNode {
  const { name, config, packageName, location } = exposure;
  const node = describedNode(exposure, config, { id: `exposure.${name}`, kind: 'exposure' as const });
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
