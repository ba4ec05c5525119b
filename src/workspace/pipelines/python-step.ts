import type { PythonAction } from '../../compiler/tasks/actions.ts';
import type { Task } from '../../compiler/tasks/resolve.ts';
import type { RunValues, TaskTemplates } from '../../compiler/tasks/templates.ts';
import type { Json } from '../../project/types.ts';
import type { TaskDatabase } from '../../tasks/pipeline/database.ts';
import { databaseServices } from '../../tasks/python/database.ts';
import { sendRequest } from '../../tasks/python/http.ts';
import { PythonError, type Interpreter, type Services } from '../../tasks/python/interpreter.ts';
import { pythonSpec, templateServices } from './python.ts';
import type { StepLog } from './step-log.ts';
import type { TaskRun } from './task-run.ts';
import type { StepRecord } from './types.ts';

let lastHandle = 0;

export interface HookOptions {
  record?: StepRecord;
  attempt?: number;
  /** On the clock of `performance.now()`. */
  timeoutAt?: number;
  unstoppable?: boolean;
}

/** A task's object in Python, for one step. */
export class PythonStep {
  private readonly handle = ++lastHandle;
  private isSetUp = false;
  private opened: { spec: object; interpreter?: Interpreter } | undefined;

  constructor(
    private readonly run: TaskRun,
    private readonly templates: TaskTemplates,
    private readonly database: TaskDatabase,
    private readonly log: StepLog,
  ) {}

  /** Imports the code, makes the object, checks its values and calls `config()`. */
  async open(
    task: Task,
    action: Omit<PythonAction, 'kind'>,
    values: RunValues,
    how: HookOptions,
  ): Promise<void> {
    const { options, turn, command } = this.run;
    const spec = pythonSpec(task, action, this.templates, {
      project: turn.compilation.manifest.project,
      values,
      options,
      command,
    });
    await this.make(spec, how);
  }

  private async make(spec: object, how: HookOptions): Promise<void> {
    await this.request('open', { handle: this.handle, spec }, how);
    this.opened = { spec, interpreter: this.run.python.interpreter };
    this.isSetUp = false;
  }

  /** `setup` runs once, before whichever hook comes first. */
  async call(hook: 'setup' | 'compile' | 'run' | 'cleanup', how: HookOptions): Promise<Json> {
    if (this.opened?.interpreter?.broken) await this.make(this.opened.spec, how);
    if (!this.isSetUp) {
      this.isSetUp = true;
      await this.hook('setup', how);
    }
    return hook === 'setup' ? null : this.hook(hook, how);
  }

  private hook(hook: string, how: HookOptions): Promise<Json> {
    const { record, attempt = 1 } = how;
    const attributes = { attempt, ...(record && { seq: record.seq, task_key: record.key }) };
    return this.request('call', { handle: this.handle, hook, attributes }, how);
  }

  private async request<T = Json>(operation: string, argument: object, how: HookOptions): Promise<T> {
    try {
      return await this.run.python.request<T>(operation, argument, this.services(how), how);
    } catch (thrown) {
      if (thrown instanceof PythonError && thrown.traceback) this.log.log('error', thrown.traceback);
      throw thrown;
    } finally {
      this.log.nextPart(null);
    }
  }

  private services({ record, timeoutAt }: HookOptions): Services {
    const { run, log } = this;
    const { session } = run;
    return {
      ...templateServices(this.templates),
      ...databaseServices(this.database),
      log: ({ level, message }) => log.log(level, message),
      expect: ({ count, add }: { count: number; add: boolean }) => log.expect(count, add),
      step: ({ name }: { name: string | null }) => log.nextPart(name),
      result: ({ step }: { step: Json }) => run.resultOf(step, record?.seq),
      http: (request: Parameters<typeof sendRequest>[0]) =>
        sendRequest(request, session.host.python!, {
          origins: session.permissions.origins,
          deadline: timeoutAt,
          onRefusal: (origin) => session.emit({ type: 'permission', needs: 'origin', origin }),
        }),
    };
  }
}
