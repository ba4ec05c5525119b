import { distinct } from '../../compiler/compilation.ts';
import type { Manifest } from '../../compiler/manifest.ts';
import { error, isCancellation, QuernError, warning, type Diagnostic } from '../../diagnostics/index.ts';
import { startInvocation } from '../../project/base-context.ts';
import { tidy } from './tidy.ts';
import { affectedBy, excludedIds, planBuild, planMissing, withDefaultRun } from './plan.ts';
import { BuildRun, isReported } from './run.ts';
import { arrangeTasks } from '../pipelines/build-tasks.ts';
import { discover } from '../pipelines/discovery.ts';
import { loadDatabaseFiles } from '../pipelines/prepare.ts';
import type { Session, Turn } from '../session.ts';
import type { BuildOptions, BuildResult } from '../types.ts';

export async function build(
  session: Session,
  options: BuildOptions,
  moreDiagnostics: (manifest: Manifest) => Diagnostic[],
): Promise<BuildResult> {
  return buildingTurn(session, options.live ?? false, async (turn) => {
    const started = performance.now();
    const { manifest } = turn.compilation;
    const more = moreDiagnostics(manifest);
    const run = plannedRun(session, turn, options.live ? options : withDefaultRun(options, manifest));
    session.emit({ type: 'build-start', ids: run.pendingIds(), live: options.live ?? false });
    const { ok, cancelled, results, problems, record } = await run.all();
    if (!cancelled) turn.preloaded.clear();

    // A broken node that this command has no use for is listed, and does not fail it.
    const nodeErrors = new Set([...manifest.nodes.values()].flatMap((node) => node.error ?? []));
    const compiled = [...manifest.diagnostics, ...more];
    const isWhole = !hasSelection(options);
    const blocking =
      isWhole && compiled.some((problem) => problem.severity === 'error' && !nodeErrors.has(problem));
    const summary = { ok: ok && !blocking, cancelled, milliseconds: performance.now() - started };
    session.emit({ type: 'build-end', ...summary });
    return {
      ...summary,
      results: results
        .filter(({ step }) => step.selected && isReported(step.node))
        .map(({ result }) => result),
      diagnostics: distinct([...compiled, ...problems, ...(isWhole || run.hasSteps ? [] : [NO_MATCH])]),
      run: record,
    };
  });
}

/** A turn for a build or a pipeline. Unless it is live, Python's edges and database files come first. */
export async function buildingTurn(
  session: Session,
  live: boolean,
  work: (turn: Turn) => Promise<BuildResult>,
): Promise<BuildResult> {
  if (!live) session.cancel('live');
  try {
    return await session.turn(
      async (turn) => {
        startInvocation();
        if (live) return work(turn);
        await discover(session, turn, true);
        const problem = await loadDatabaseFiles(session, turn);
        return problem ? { ...NOTHING, diagnostics: [problem] } : work(turn);
      },
      { channel: live ? 'live' : undefined },
    );
  } catch (thrown) {
    if (!isCancellation(thrown)) throw thrown;
    return { ...NOTHING, cancelled: true };
  }
}

function hasSelection({ select = [], exclude = [] }: BuildOptions): boolean {
  return select.length + exclude.length > 0;
}

const NO_MATCH = warning('empty-selection', 'The selectors leave nothing to do.', 'Check their spelling.');

const NOTHING: BuildResult = { ok: false, cancelled: false, results: [], diagnostics: [], milliseconds: 0 };

/** With `modelsOnly`, as in a pipeline, no task runs even if it is selected. */
export function plannedRun(
  session: Session,
  turn: Turn,
  options: BuildOptions,
  modelsOnly = false,
): BuildRun {
  const { manifest } = turn.compilation;
  tidy(session, turn);
  const isCatchUp = options.live && !hasSelection(options) && !options.testTypes?.length;
  const part = isCatchUp ? affectedBy(session.state.unsettledIds(manifest, turn.files), manifest) : manifest;
  const planned = planBuild(part, options);
  const runsTasks = !options.live && !modelsOnly;
  const onDemand = runsTasks && session.permissions.onDemand === true;
  const excluded = onDemand ? excludedIds(manifest, options) : undefined;
  const steps = arrangeTasks(planned, turn, {
    roots: planned.filter(({ selected }) => selected).map(({ node }) => node.id),
    runsRoots: runsTasks,
    onDemand: ({ id }) => onDemand && !excluded?.has(id),
  });
  return new BuildRun(session, turn, steps, options);
}

/** See `Turn.ensureBuilt`. Tests play no part: a failing one does not hide the rows that it is about. */
export async function buildMissing(
  session: Session,
  turn: Turn,
  ids: string[],
  onDemand = session.permissions.onDemand ?? false,
): Promise<void> {
  const unreadable = await loadDatabaseFiles(session, turn);
  if (unreadable) throw new QuernError(unreadable);
  tidy(session, turn);
  const planned = planMissing(turn.compilation, ids);
  const steps = arrangeTasks(planned, turn, { roots: ids, runsRoots: false, onDemand: () => onDemand });
  const { results, problems } = await new BuildRun(session, turn, steps, {
    live: true,
    failFast: true,
  }).all();
  turn.signal.throwIfAborted();
  const cause = problems.find(({ severity }) => severity === 'error');
  if (cause) throw new QuernError(cause);
  const waiting = results.find(
    ({ step, result }) => step.held && result.status === 'skipped' && result.message !== 'Stopped.',
  );
  if (!waiting) return;
  const { name, location } = waiting.step.node;
  throw new QuernError(
    error(
      'task-not-run',
      `The task ${name} has not run yet.`,
      'Build the project, or run the task.',
      location,
    ),
  );
}

/** Builds the models and loads the files that a task reads. What other tasks make is up to the run's own order. */
export async function buildInputs(session: Session, turn: Turn, ids: string[]): Promise<void> {
  const derived = ids.filter((id) => {
    const node = turn.compilation.node(id);
    return (
      node &&
      node.kind !== 'task' &&
      node.kind !== 'test' &&
      !(node.kind === 'source' && node.data.files.length === 0)
    );
  });
  if (derived.length > 0) await buildMissing(session, turn, derived, false);
}

/** Builds a node and what it reads, where missing or stale. Resolves to the reason if that fails. */
export async function problemBuilding(turn: Turn, id: string): Promise<Diagnostic | undefined> {
  try {
    await turn.ensureBuilt([id]);
    return undefined;
  } catch (thrown) {
    if (thrown instanceof QuernError && !turn.engine.broken) return thrown.diagnostic;
    throw thrown;
  }
}
