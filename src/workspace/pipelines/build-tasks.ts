import type { TaskNode } from '../../compiler/pipelines.ts';
import { fullMessage, QuernError, type Diagnostic } from '../../diagnostics/index.ts';
import { isRecord } from '../../project/yaml.ts';
import { relationKey } from '../../sql/quote.ts';
import type { TaskOutcome } from '../../tasks/context.ts';
import type { Step } from '../build/plan.ts';
import type { Session, Turn } from '../session.ts';
import type { BuildOptions } from '../types.ts';
import { restoreViews } from './prepare.ts';
import { checkOptions, registerCleanups, runSequence, skipUnits } from './sequence.ts';
import type { TaskStep } from './step.ts';
import { recall } from './store.ts';
import { TaskRun } from './task-run.ts';
import { taskStepsIn, unitsOf, type Unit } from './units.ts';

/** Whether there is nothing of an earlier run for others to read. */
export function hasNotRun({ id, outputs }: TaskNode, { catalog, history }: Turn): boolean {
  const { succeeded, views } = recall(history.extra);
  if (outputs.length === 0) return !succeeded.includes(id);
  return !outputs.some((table) => catalog.kindOf(table)) && !views.some(({ owner }) => owner === id);
}

/**
 * Decides which tasks run: the selected ones, and with `onDemand` those that a model, test or query
 * needs and that have never run. The others are `held`, and what only they need is left out.
 */
export function arrangeTasks(
  steps: Step[],
  turn: Turn,
  how: { roots: string[]; runsRoots: boolean; onDemand(node: TaskNode): boolean },
): Step[] {
  if (!steps.some(({ node }) => node.kind === 'task')) return steps;
  const { views } = recall(turn.history.extra);
  const byId = new Map(steps.map((step) => [step.node.id, step]));
  const arranged = new Map<string, Step>();
  const waiting = how.roots.flatMap((id) => byId.get(id) ?? []);
  for (let step; (step = waiting.pop());) {
    const { node, selected } = step;
    if (arranged.has(node.id)) continue;
    let parents = node.dependsOn.flatMap((id) => byId.get(id) ?? []);
    if (node.kind === 'task') {
      const isChosen = selected && how.runsRoots;
      const runs = isChosen || (!node.task.keys.manual && how.onDemand(node) && hasNotRun(node, turn));
      // As in SAYN, a task that is chosen neither runs nor waits for the tasks that are not.
      if (isChosen) parents = parents.filter((parent) => parent.node.kind !== 'task');
      if (!runs && !views.some(({ owner }) => owner === node.id)) parents = [];
      step = runs ? step : { ...step, held: true, dependsOn: parents.map((parent) => parent.node.id) };
    }
    arranged.set(node.id, step);
    waiting.push(...parents);
  }
  return steps.flatMap(({ node }) => {
    const step = arranged.get(node.id);
    if (step?.node.kind !== 'task' || step.held) return step ?? [];
    return { ...step, dependsOn: step.dependsOn.filter((id) => !arranged.get(id)?.held) };
  });
}

/** How a task stands when it may not run. */
export function holdTask(node: TaskNode, turn: Turn): TaskOutcome {
  if (node.error) throw new QuernError(node.error);
  restoreViews(turn);
  if (!hasNotRun(node, turn)) return { held: true, message: 'As its last run left it.' };
  return {
    held: true,
    status: 'skipped',
    message: `It runs ${node.task.keys.manual ? 'in a pipeline' : 'on Build'}.`,
  };
}

/** The tasks of one build. */
export class BuildTasks {
  readonly run: TaskRun;
  private readonly units = new Map<string, Unit[]>();

  /** It throws for options that do not fit these tasks. */
  constructor(session: Session, turn: Turn, nodes: TaskNode[], options: BuildOptions, command?: 'compile') {
    this.run = new TaskRun(session, turn, options, [], command);
    this.run.record.build = { command: options.command, select: options.select, exclude: options.exclude };
    if (options.upstreamProd) {
      const made = new Set(nodes.flatMap(({ outputs }) => outputs.map(relationKey)));
      this.run.values.readsProduction = (table) => !made.has(relationKey(table));
    }
    for (const { id, task } of nodes)
      this.units.set(id, unitsOf([{ kind: 'task', task, parameters: {} }], this.run));
    checkOptions(this.run, [...this.units.values()].flat());
  }

  /**
   * A task that is at fault fails when its turn comes, and blocks only what depends on it. What this
   * returns, a missing or invalid input, stops them all.
   */
  async prepare(hook: 'setup' | 'compile'): Promise<Diagnostic[]> {
    for (const step of this.steps()) await step.check();
    const refused = this.steps().filter(
      ({ problem }) => hook === 'setup' && /^(missing|invalid)-input$/.test(problem?.code ?? ''),
    );
    for (const { problem, name } of refused) this.run.addError('check', problem!, { title: name });
    if (refused.length === 0) for (const step of this.steps()) await step.prepare(hook);
    return refused.map(({ problem }) => problem!);
  }

  steps(): TaskStep[] {
    return taskStepsIn([...this.units.values()].flat());
  }

  async runNode({ id }: TaskNode): Promise<TaskOutcome> {
    const { record, turn } = this.run;
    const first = record.steps.length;
    await runSequence(this.units.get(id)!, this.run);
    this.units.delete(id);
    const steps = record.steps.slice(first);
    if (steps.some(({ status }) => status === 'cancelled' || status === 'skipped'))
      turn.signal.throwIfAborted();
    const diagnostics = steps.flatMap(({ error }) => error ?? []);
    if (diagnostics[0]) return { status: 'error', message: fullMessage(diagnostics[0]), diagnostics };
    const counts = steps.flatMap(({ result }) =>
      isRecord(result) && typeof result.rows === 'number' ? result.rows : [],
    );
    return { rowCount: counts.length > 0 ? counts.reduce((sum, rows) => sum + rows) : undefined };
  }

  skipNode(id: string): void {
    skipUnits(this.units.get(id) ?? [], this.run);
  }

  cleanUpOnly(): Promise<void> {
    return registerCleanups([...this.units.values()].flat(), this.run);
  }
}
