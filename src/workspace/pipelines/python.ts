import type { PythonAction } from '../../compiler/tasks/actions.ts';
import type { Task } from '../../compiler/tasks/resolve.ts';
import type { RunValues, TaskTemplates } from '../../compiler/tasks/templates.ts';
import { fail, isCancellation, wholeFile } from '../../diagnostics/index.ts';
import type { TableReference } from '../../project/pipelines/types.ts';
import type { Json, JsonObject, Project } from '../../project/types.ts';
import type { PythonHost } from '../../tasks/python/host.ts';
import { Interpreter, type Limits, type Services } from '../../tasks/python/interpreter.ts';
import type { Session, Turn } from '../session.ts';
import type { BuildOptions } from '../types.ts';

const interpreters = new WeakMap<PythonHost, Interpreter>();

/** Loads Python at its first use. It runs none of the project's code, so it needs no trust. */
export async function interpreterOf(session: Session): Promise<Interpreter> {
  const host = session.host.python;
  if (!host) fail('python-unavailable', 'This host has no Python.', 'Use the app or the command.');
  if (interpreters.get(host)?.broken ?? true) {
    session.emit({ type: 'log', level: 'info', message: 'Starting Python…' });
    interpreters.set(host, await Interpreter.load(host));
  }
  return interpreters.get(host)!;
}

/** The project's Python, for one run. Nothing is loaded until something is asked of it. */
export class PythonRun {
  /** As of the last hook that ran. */
  shared: JsonObject = {};
  private readonly stopsBefore: number;
  /** The interpreter that it runs in. A crash replaces it, and with it every task's object. */
  interpreter: Interpreter | undefined;

  constructor(
    private readonly session: Session,
    private readonly turn: Turn,
  ) {
    this.stopsBefore = this.stopCount();
  }

  /** Stop interrupts it, unless it is `unstoppable`, as a cleanup is. */
  async request<T = Json>(
    operation: string,
    argument: object,
    services: Services,
    { timeoutAt, unstoppable }: { timeoutAt?: number; unstoppable?: boolean } = {},
  ): Promise<T> {
    const interpreter = await this.begin();
    if (!unstoppable) this.turn.signal.throwIfAborted();
    const limits: Limits = { deadline: timeoutAt, stopsBefore: unstoppable ? undefined : this.stopsBefore };
    try {
      return interpreter.request<T>(operation, argument, services, limits);
    } catch (thrown) {
      // The message that says Stop is still waiting behind Python.
      if (!unstoppable && this.stopCount() > this.stopsBefore) this.session.cancel();
      throw isCancellation(thrown) || unstoppable || !this.turn.signal.aborted
        ? thrown
        : this.turn.signal.reason;
    } finally {
      if (operation === 'call' && !interpreter.broken) this.readShared(interpreter, services);
    }
  }

  /** A value that refers to itself has no copy in JSON. Python keeps it, and templates see the last copy. */
  private readShared(interpreter: Interpreter, services: Services): void {
    try {
      this.shared = interpreter.request<JsonObject>('shared', {}, services);
    } catch {
      services.log({ level: 'debug', message: 'shared cannot be copied as JSON.' });
    }
  }

  /** Loads Python, if the project is trusted, so that no task's time-out has to pay for that. */
  async begin(): Promise<Interpreter> {
    const { session, turn } = this;
    if (!session.permissions.trusted) {
      session.emit({ type: 'permission', needs: 'trust' });
      const remedy = 'Read the files in python/, then trust the project under Pipelines.';
      fail('untrusted-project', 'Python runs only in a project that you trust.', remedy);
    }
    const interpreter = await interpreterOf(session);
    if (interpreter !== this.interpreter) {
      await interpreter.mount(turn.files);
      const { env } = turn.compilation.manifest.project;
      interpreter.request('begin', { env, shared: this.shared }, { log() {} });
      this.interpreter = interpreter;
    }
    return interpreter;
  }

  private stopCount(): number {
    const { tasks } = this.turn.compilation.manifest.project.pipelines;
    return (tasks.some(({ type }) => type === 'python') && this.session.host.python?.stopCount?.()) || 0;
  }
}

/** What Python needs to make a task's object. */
export function pythonSpec(
  task: Task,
  { path, extras }: Omit<PythonAction, 'kind'>,
  templates: TaskTemplates,
  run: { project: Project; values: RunValues; options: BuildOptions; command: string },
) {
  const { project, values, options, command } = run;
  const { inputs = {}, item = null, pipeline_item = null, run_id = '' } = values.variables ?? {};
  return {
    path,
    extras,
    connections: templates.tables.connections,
    dateInputs: task.inputs.flatMap(({ name, type }) =>
      type === 'date' && (inputs as JsonObject)[name] ? name : [],
    ),
    attributes: {
      name: task.shortName,
      group: task.group,
      task_parameters: templates.parameters,
      project_parameters: project.vars,
      run_arguments: {
        command,
        full_load: values.fullLoad,
        start_dt: values.startDate,
        end_dt: values.endDate,
        dates_specified: (options.startDate ?? options.endDate) !== undefined,
        debug: options.debug ?? false,
        with_tests: options.command === 'build',
        upstream_prod: options.upstreamProd ?? false,
        profile: project.target.name,
        is_prod:
          JSON.stringify(project.pipelines.naming?.own) ===
          JSON.stringify(project.pipelines.naming?.production),
        folders: { python: 'python', sql: 'sql', compile: 'compile', logs: 'logs', tests: 'sql' },
      },
      ...{ inputs, item, pipeline_item, run_id, seq: null, task_key: null, attempt: 1 },
    },
  };
}

/** `src`, `out` and `compile_obj`, which need no engine. */
export function templateServices(templates: TaskTemplates) {
  return {
    src: (reference: TableReference) => templates.src(reference).sql,
    out: (reference: TableReference) => templates.out(reference).sql,
    render: ({
      text,
      file = '<template>',
      variables,
    }: {
      text: string;
      file?: string;
      variables: JsonObject;
    }) => templates.text(wholeFile(file, text), variables),
  };
}
