import { needsRunValues } from '../../compiler/tasks/draft.ts';
import { needsDiscovery, pythonSignature } from '../../compiler/tasks/python.ts';
import { resolveTask, templatesOf, type Resolution } from '../../compiler/tasks/resolve.ts';
import { defaultValues } from '../../compiler/tasks/templates.ts';
import { QuernError, toDiagnostic } from '../../diagnostics/index.ts';
import type {
  PythonDeclaration,
  PythonDiscovery,
  TableReference,
  TaskDefinition,
} from '../../project/pipelines/types.ts';
import type { Services } from '../../tasks/python/interpreter.ts';
import type { Session, Turn } from '../session.ts';
import { PythonRun, pythonSpec, templateServices } from './python.ts';
import { remember } from './store.ts';

/**
 * Imports the Python tasks to learn their edges, if their code has changed, and moves the turn on to
 * the project as compiled with them. `retry` also looks again at those that failed before.
 */
export async function discover(session: Session, turn: Turn, retry: boolean): Promise<void> {
  if (!session.permissions.trusted || !session.host.python) return;
  const { project } = turn.compilation.manifest;
  const failedBefore = Object.values(project.pipelines.discovery?.found ?? {}).some(
    (found) => 'error' in found,
  );
  if (!needsDiscovery(project) && !(retry && failedBefore)) return;

  const python = new PythonRun(session, turn);
  const found: PythonDiscovery['found'] = {};
  for (const task of project.pipelines.tasks.filter(({ type, error }) => type === 'python' && !error)) {
    try {
      found[task.name] = { declarations: await declarationsOf(task, python, session, turn) };
    } catch (thrown) {
      if (!(thrown instanceof QuernError)) throw thrown;
      // That says nothing about the code. Each task reports it when it tries to run.
      if (thrown.diagnostic.code === 'python-unavailable') return;
      found[task.name] = { error: toDiagnostic(thrown, task.location) };
    }
  }
  remember(turn.history, { discovery: { signature: pythonSignature(project), found } });
  session.emit({ type: 'history' });
  session.invalidate();
  turn.files = session.files;
  turn.compilation = await session.compile();
  // The files may have been edited in the meantime.
  await discover(session, turn, false);
}

async function declarationsOf(task: TaskDefinition, python: PythonRun, session: Session, turn: Turn) {
  const { manifest, linker } = turn.compilation;
  const { project } = manifest;
  const lenient = task.keys.manual === true || task.items !== undefined || needsRunValues(task, project);
  const resolution: Resolution = { project, linker, values: defaultValues() };
  const { action, templates } = resolveOrSkip(task, resolution, lenient);
  const log: Services['log'] = ({ message }) => session.emit({ type: 'log', level: 'debug', message });
  const isModule = task.keys.module !== undefined;
  const names = isModule
    ? await python.request<string[]>('list', { module: action.path }, { log })
    : [task.shortName];

  const declarations: PythonDeclaration[] = [];
  for (const name of names) {
    const edges = { sources: [] as TableReference[], outputs: [] as TableReference[] };
    const { src, out, render } = templateServices(templates);
    const noting = (list: TableReference[], print: typeof src) => (reference: TableReference) => {
      const printed = print(reference);
      list.push(reference);
      return printed;
    };
    const code = { ...action, path: isModule ? `${action.path}.${name}` : action.path };
    const spec = pythonSpec({ ...task, shortName: name }, code, templates, {
      ...resolution,
      options: {},
      command: 'compile',
    });
    const services = { log, render, src: noting(edges.sources, src), out: noting(edges.outputs, out) };
    const declared = await python.request<
      Omit<PythonDeclaration, 'name' | 'sources' | 'outputs' | 'location'>
    >('declare', { spec, lenient }, services);
    declarations.push({ location: task.location, ...declared, name, ...edges });
  }
  return declarations;
}

/** A task whose parameters need a run's values declares itself without them. */
function resolveOrSkip(task: TaskDefinition, resolution: Resolution, lenient: boolean) {
  const { class: className, function: functionName, module } = task.keys;
  try {
    const { action, templates } = resolveTask(task, resolution);
    if (action.kind === 'python') return { action, templates };
  } catch (thrown) {
    if (!lenient) throw thrown;
  }
  return {
    action: { path: className ?? functionName ?? module ?? '', extras: task.extras },
    templates: templatesOf(task, resolution),
  };
}
