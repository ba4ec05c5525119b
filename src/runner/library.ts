import { fail } from '../diagnostics/index.ts';
import { runGraph } from './graph.ts';
import { failWithCycle } from './order.ts';
import type { Attempt, CleanupMode, GraphTask, Outcome, RetryPolicy } from './types.ts';

export type { CleanupMode, Outcome };

/** The first argument of every task and cleanup. */
export interface TaskContext extends Attempt {
  /** One object for every task of the run. */
  shared: Record<string, unknown>;
  /** The latest result of a task in this run. It throws if there is none. */
  resultOf<Result>(task: Runnable<Result>): Result;
}

export interface TaskOptions<Args extends unknown[]> extends RetryPolicy {
  /** The default is the function's name. */
  name?: string;
  /** Values for the positions that no dependency fills. */
  args?: Partial<Args>;
  /** Runs when the whole run ends, if the task started. */
  cleanup?(context: TaskContext): unknown;
}

export interface RunOptions {
  /** Stops the tasks and goes to the cleanups. */
  signal?: AbortSignal;
  /** Stops the cleanups too. */
  cleanupSignal?: AbortSignal;
  /** Default `always`. */
  cleanup?: CleanupMode;
  shared?: Record<string, unknown>;
}

/** How a run ended. `skipped` is for `pronto`, which runs only the cleanups. */
export type RunOutcome<Result> = (
  | { status: 'success'; value: Result }
  | { status: 'failure'; error: unknown }
  | { status: 'cancelled' | 'skipped' }
) & {
  /** Every task, in the order of the run. */
  steps: { name: string; outcome: Outcome<unknown>; cleanup?: Outcome<unknown> }[];
  /** In the order they happened. `error` above is the first. */
  errors: { name: string; phase: 'run' | 'cleanup'; error: unknown }[];
};

/** A task or a sequence. */
export interface Runnable<Result> {
  /** It rejects only for a cycle. Whatever a task throws is in the outcome. */
  run(options?: RunOptions): Promise<RunOutcome<Result>>;
}

/** The positions of `Args` that can take a `Value`. */
type PositionFor<Args extends unknown[], Value> = number extends Args['length']
  ? number
  : {
      [At in keyof Args]-?: [Value] extends [Args[At]]
        ? At extends `${infer N extends number}`
          ? N
          : never
        : never;
    }[number];

export interface Task<Result, Args extends unknown[] = []> extends Runnable<Result> {
  /** It runs first, once per run. With `at`, its result is the argument there, counting from 0 after the context. */
  addDependency<Value>(dependency: Runnable<Value>, at?: PositionFor<Args, Value>): this;
  /** A dependency that has that position already takes the old one. */
  moveDependency<Value>(
    dependency: Runnable<Value>,
    at: PositionFor<Args, Value>,
  ): 'moved' | 'not-a-dependency';
  removeDependency(dependency: Runnable<unknown>): 'removed' | 'not-a-dependency';
}

/** A task that ends when it is told to, before or during the run. Only the first call counts. */
export interface Callback<Value> extends Task<Value> {
  resolve(value: Value): void;
  reject(error: unknown): void;
}

interface Definition {
  name: string;
  dependencies: Map<Runnable<unknown>, number | undefined>;
  /** For a sequence. */
  steps?: Runnable<unknown>[];
  body?(context: TaskContext, ...args: unknown[]): unknown;
  options: TaskOptions<unknown[]>;
}

const definitions = new WeakMap<Runnable<unknown>, Definition>();

/** Makes a task of a function, synchronous or not. */
export function task<Result, Args extends unknown[]>(
  body: (context: TaskContext, ...args: Args) => Result | Promise<Result>,
  options: TaskOptions<NoInfer<Args>> = {},
): Task<Result, Args> {
  const dependencies: Definition['dependencies'] = new Map();
  const place = (dependency: Runnable<unknown>, at: number | undefined) => {
    for (const [other, taken] of dependencies) {
      if (at !== undefined && taken === at) dependencies.set(other, dependencies.get(dependency));
    }
    dependencies.set(dependency, at);
  };
  const made: Task<Result, Args> = {
    run: (runOptions) => run(made, runOptions),
    addDependency(dependency, at) {
      place(dependency, at as number | undefined);
      return this;
    },
    moveDependency(dependency, at) {
      if (!dependencies.has(dependency)) return 'not-a-dependency';
      place(dependency, at as number);
      return 'moved';
    },
    removeDependency: (dependency) => (dependencies.delete(dependency) ? 'removed' : 'not-a-dependency'),
  };
  const name = options.name ?? (body.name || 'task');
  definitions.set(made, {
    name,
    dependencies,
    body: body as Definition['body'],
    options: options as Definition['options'],
  });
  return made;
}

/** Runs each step in turn, as often as it is listed, and has the result of the last. */
export function sequence<Result>(...steps: [...Runnable<unknown>[], Runnable<Result>]): Runnable<Result>;
export function sequence<Result>(...steps: Runnable<Result>[]): Runnable<Result | undefined>;
export function sequence(...steps: Runnable<unknown>[]): Runnable<unknown> {
  const made: Runnable<unknown> = { run: (options) => run(made, options) };
  definitions.set(made, { name: 'sequence', dependencies: new Map(), steps, options: {} });
  return made;
}

/** Makes a task that waits for something outside the run. */
export function callback<Value>(options: Omit<TaskOptions<[]>, 'args'> = {}): Callback<Value> {
  let settle!: Pick<Callback<Value>, 'resolve' | 'reject'>;
  const called = new Promise<Value>((resolve, reject) => (settle = { resolve, reject }));
  // A rejection may come before the run that will report it.
  called.catch(() => undefined);
  return Object.assign(
    task(() => called, { name: 'callback', ...options }),
    settle,
  );
}

async function run<Result>(
  root: Runnable<Result>,
  { shared = {}, ...options }: RunOptions = {},
): Promise<RunOutcome<Result>> {
  const results = new Map<Runnable<unknown>, unknown>();
  const resultOf = <Value>(runnable: Runnable<Value>): Value => {
    const { name, steps } = definitionOf(runnable);
    if (steps) return (steps.length > 0 ? resultOf(steps.at(-1)!) : undefined) as Value;
    if (!results.has(runnable))
      fail('unknown-result', `${name} has no result in this run.`, 'Add it as a dependency.');
    return results.get(runnable) as Value;
  };
  const order = inOrder(root);
  const tasks = order.map((runnable, index): GraphTask<unknown> => {
    const {
      body,
      dependencies,
      options: { args = [], cleanup, retries, retryDelayMs, timeoutMs },
    } = definitionOf(runnable);
    return {
      ...{ id: String(index), dependsOn: [String(index - 1)], retries, retryDelayMs, timeoutMs },
      async run(attempt) {
        const filled = [...args];
        for (const [dependency, at] of dependencies) if (at !== undefined) filled[at] = resultOf(dependency);
        const value = await untilAborted(attempt.signal, () =>
          body!({ ...attempt, shared, resultOf }, ...filled),
        );
        results.set(runnable, value);
        return value;
      },
      cleanup:
        cleanup &&
        ((signal) => untilAborted(signal, () => cleanup({ signal, attempt: 1, shared, resultOf }))),
    };
  });

  const { cancelled, outcomes, cleanups, errors } = await runGraph(tasks, options);
  const nameOf = (id: string) => definitionOf(order[Number(id)]!).name;
  const details = {
    steps: [...outcomes].map(([id, outcome]) => ({ name: nameOf(id), outcome, cleanup: cleanups.get(id) })),
    errors: errors.map(({ id, phase, error }) => ({ name: nameOf(id), phase, error })),
  };
  if (cancelled) return { status: 'cancelled', ...details };
  if (errors[0]) return { status: 'failure', error: errors[0].error, ...details };
  return options.cleanup === 'pronto'
    ? { status: 'skipped', ...details }
    : { status: 'success', value: resultOf(root), ...details };
}

/** The tasks as they will run. A dependency that has run already is not run again. */
function inOrder(root: Runnable<unknown>): Runnable<unknown>[] {
  const order: Runnable<unknown>[] = [];
  const placed = new Set<Runnable<unknown>>();
  const open = new Set<Runnable<unknown>>();
  const visit = (runnable: Runnable<unknown>) => {
    const { dependencies, steps } = definitionOf(runnable);
    if (open.has(runnable)) failWithCycle([...open, runnable], (each) => definitionOf(each).name);
    open.add(runnable);
    for (const dependency of dependencies.keys()) if (!placed.has(dependency)) visit(dependency);
    if (steps) steps.forEach(visit);
    else order.push(runnable);
    open.delete(runnable);
    placed.add(runnable);
  };
  visit(root);
  return order;
}

function definitionOf(runnable: Runnable<unknown>): Definition {
  return (
    definitions.get(runnable) ??
    fail('not-a-task', 'This is not a task.', 'Make it with task(), sequence() or callback().')
  );
}

/** A function that ignores its signal is left to finish alone, so that it cannot hold up the run. */
function untilAborted(signal: AbortSignal, work: () => unknown): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    signal.addEventListener('abort', abort);
    (async () => work())()
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort));
  });
}
