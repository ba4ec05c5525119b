import { fullMessage, plural } from '../../diagnostics/index.ts';
import type { Value } from '../../engine/types.ts';
import { isRecord } from '../../project/yaml.ts';
import type { RunnableView, RunRecord, RunStatus, StepRecord } from '../pipelines/types.ts';
import { duration, tableText } from './text.ts';

const MARKS: Record<RunStatus, string> = {
  running: '…',
  success: '✓',
  error: '✗',
  cancelled: '!',
  skipped: '-',
};

/** A line for a step or its cleanup, when that has just ended. */
export function stepText({
  title,
  status,
  milliseconds,
  attempts,
  result,
  cleanup,
}: StepRecord): string | undefined {
  if (cleanup) {
    return cleanup.status === 'running'
      ? undefined
      : `${MARKS[cleanup.status]} cleanup  ${title} (${duration(cleanup.milliseconds)})`;
  }
  if (status === 'running') return undefined;
  const facts = [
    isRecord(result) && typeof result.rows === 'number' && plural(result.rows, 'row'),
    attempts > 1 && plural(attempts, 'attempt'),
    status === 'cancelled' && 'stopped',
    status === 'skipped' ? 'skipped' : duration(milliseconds),
  ];
  return `${MARKS[status]} task     ${title} (${facts.filter(Boolean).join(', ')})`;
}

export function pipelinesText(runnables: RunnableView[]): string {
  if (runnables.length === 0)
    return 'This project has no pipelines or tasks. Define them in pipelines/*.yml.';
  const inputsOf = ({ inputs }: RunnableView) =>
    inputs.map(({ name, type }) => `${name}: ${type}`).join(', ');
  return table(
    ['name', 'kind', 'inputs', 'description'],
    runnables.map((each) => [
      each.name,
      each.kind,
      inputsOf(each),
      each.error?.message ?? each.description ?? '',
    ]),
  );
}

export function runsText(runs: RunRecord[]): string {
  if (runs.length === 0) return 'There are no runs. In the terminal, they are kept in the file of --state.';
  return table(
    ['id', 'started', 'ran', 'status', 'took'],
    runs.map(({ id, startedAt, targets, status, milliseconds }) => [
      id,
      startedAt,
      targets.join(' ') || 'build',
      status,
      duration(milliseconds),
    ]),
  );
}

export function runText({ steps, errors }: RunRecord): string {
  const rows = steps.map(({ seq, title, status, cleanup, result }) => [
    seq,
    title,
    status,
    cleanup?.status ?? '',
    result ?? '',
  ]);
  const problems = errors.map(
    ({ title, phase, error }) => `error: ${title} (${phase}): ${fullMessage(error)}`,
  );
  return [table(['seq', 'step', 'status', 'cleanup', 'result'], rows), ...problems].join('\n');
}

function table(names: string[], rows: Value[][]): string {
  return tableText({ columns: names.map((name) => ({ name, type: 'VARCHAR' })), rows });
}
