import { QuernError, unknownName } from '../../diagnostics/index.ts';
import type { History } from '../history/service.ts';
import { toReport } from '../build/report.ts';
import type { InterruptedRun } from '../pipelines/recover.ts';
import { toRunReport } from '../pipelines/report.ts';
import type { BuildResult } from '../types.ts';
import type { Workspace } from '../workspace.ts';
import { summaryText, withProgress } from './build-text.ts';
import { RUN_FLAGS, runOptionsOf } from './run-flags.ts';
import { pipelinesText, runsText, runText } from './run-text.ts';
import type { Command, CommandIo } from './types.ts';

export const pipelineCommands: Command[] = [
  {
    name: 'pipeline',
    summary: 'Run pipelines and tasks in the order given; with no name, list them.',
    project: true,
    arguments: [{ name: 'NAME', optional: true, many: true }],
    flags: RUN_FLAGS,
    async run(workspace, { arguments: names, flags }, io) {
      if (names.length === 0) {
        await workspace.pipelines.discover();
        const found = await workspace.pipelines.list();
        const listed = found.map(({ kind, name, description = null, inputs }) => ({
          kind,
          name,
          description,
          inputs,
        }));
        io.print({ data: listed }, () => pipelinesText(found));
        return true;
      }
      const options = runOptionsOf(flags);
      const result = await withProgress(workspace, io, options, () =>
        workspace.pipelines.run(names, options),
      );
      return printRun(result, workspace, io);
    },
  },
  {
    name: 'runs',
    summary: 'List past runs of tasks, or show one with its results.',
    project: true,
    arguments: [{ name: 'ID', optional: true }],
    flags: [],
    async run(workspace, { arguments: [id] }, io) {
      const runs = workspace.pipelines.runs();
      const run = runs.find((known) => known.id === id);
      if (id === undefined) io.print({ data: runs.map(toRunReport) }, () => runsText(runs));
      else if (run) io.print(toRunReport(run), () => runText(run));
      else {
        const remedy = 'In the terminal, runs are kept in the file of --state.';
        const candidates = runs.map((known) => known.id);
        throw new QuernError(
          unknownName({
            code: 'unknown-run',
            message: `There is no run ${id}.`,
            name: id,
            candidates,
            remedy,
          }),
        );
      }
      return true;
    },
  },
];

/** Runs the cleanups of a run whose thread was ended, on the history as that thread left it. */
export async function finishRun(
  workspace: Workspace,
  { history, ...interrupted }: InterruptedRun & { history: History },
  io: CommandIo,
): Promise<boolean> {
  io.say('! The task did not stop, so it was ended.');
  workspace.history.restore(history);
  const run = await withProgress(workspace, io, {}, () => workspace.pipelines.recover(interrupted));
  const diagnostics = run.errors.map(({ error }) => error);
  return printRun(
    { ok: false, cancelled: true, results: [], diagnostics, milliseconds: run.milliseconds, run },
    workspace,
    io,
  );
}

function printRun(result: BuildResult, workspace: Workspace, io: CommandIo): boolean {
  const run = result.run ? toRunReport(result.run) : null;
  io.print({ ...toReport(result), run }, () =>
    summaryText(result, workspace.session.files, { success: 'succeeded' }),
  );
  return result.ok;
}
