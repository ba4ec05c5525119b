import type { Diagnostic } from '../../diagnostics/index.ts';
import { buildingTurn } from '../build/build.ts';
import { graphOf, selectNodes } from '../build/plan.ts';
import { BuildTasks } from './build-tasks.ts';
import { discover } from './discovery.ts';
import { PipelineRun } from './pipeline-run.ts';
import { recover, type InterruptedRun } from './recover.ts';
import { listRunnables } from './runnables.ts';
import { recall, remember } from './store.ts';
import type { Permissions, RunnableView, RunOptions, RunRecord } from './types.ts';
import type { Session } from '../session.ts';
import type { BuildOptions, BuildResult } from '../types.ts';

/** Pipelines, their runs, and what the user lets tasks do. */
export class PipelineService {
  constructor(private readonly session: Session) {}

  permit(permissions: Permissions): void {
    this.session.permissions = permissions;
  }

  /** What can be run by name. It needs no engine. */
  async list(): Promise<RunnableView[]> {
    return listRunnables((await this.session.compile()).manifest);
  }

  /** Runs pipelines, tasks and groups (`group:name`) in the order given, and then their cleanups. */
  run(targets: string[], options: RunOptions = {}): Promise<BuildResult> {
    const { session } = this;
    return buildingTurn(session, false, (turn) => new PipelineRun(session, turn, targets, options).all());
  }

  /** Past runs of tasks, newest first. */
  runs(): RunRecord[] {
    return recall(this.session.history.extra).runs;
  }

  clearRuns(): void {
    remember(this.session.history, { runs: [] });
    this.session.emit({ type: 'history' });
  }

  /** Ends a run whose thread was ended, with its cleanups unless `cleanUp` is false. */
  recover(interrupted: InterruptedRun, cleanUp = true): Promise<RunRecord> {
    return this.session.turn((turn) => recover(this.session, turn, interrupted, cleanUp));
  }

  /** Imports the Python tasks, where that is due and permitted, so that their edges are known. */
  async discover(): Promise<void> {
    if (await this.hasPython()) await this.session.turn((turn) => discover(this.session, turn, true));
  }

  /** Calls `config`, `setup` and `compile` of the selected Python tasks. Returns their problems by node id. */
  async compile(options: BuildOptions): Promise<Record<string, Diagnostic>> {
    if (!(await this.hasPython())) return {};
    return this.session.turn(async (turn) => {
      const { manifest } = turn.compilation;
      const selected = selectNodes(manifest, graphOf(manifest), options);
      const nodes = [...manifest.nodes.values()].flatMap((node) =>
        node.kind === 'task' && selected.has(node.id) ? [node] : [],
      );
      const tasks = new BuildTasks(this.session, turn, nodes, options, 'compile');
      await tasks.prepare('compile');
      tasks.run.keeper.save();
      // Compiling asks for no inputs.
      const faulty = tasks.steps().filter(({ problem }) => problem && problem.code !== 'missing-input');
      return Object.fromEntries(faulty.map(({ node, problem }) => [node.id, problem!]));
    });
  }

  private async hasPython(): Promise<boolean> {
    const { manifest } = await this.session.compile();
    return manifest.project.pipelines.tasks.some(({ type }) => type === 'python');
  }
}
