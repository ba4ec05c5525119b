import type { Manifest } from '../../compiler/manifest.ts';
import { plural } from '../../diagnostics/index.ts';
import type { Files } from '../../project/types.ts';
import { isReported } from '../build/run.ts';
import type { RunOptions } from '../pipelines/types.ts';
import type { BuildResult, LogLevel, NodeResult, Status, WorkspaceEvent } from '../types.ts';
import type { Workspace } from '../workspace.ts';
import { stepText } from './run-text.ts';
import type { CommandIo } from './types.ts';
import { diagnosticText, duration } from './text.ts';

const MARKS: Record<Status, string> = {
  success: '✓',
  pass: '✓',
  warn: '!',
  fail: '✗',
  error: '✗',
  skipped: '-',
};
const WORDS: Record<Status, string> = {
  success: 'built',
  pass: 'passed',
  warn: 'warned',
  fail: 'failed',
  error: 'broken',
  skipped: 'skipped',
};

/** Prints a line for each node and step as it ends, and for what they log. */
export async function withProgress<T>(
  workspace: Workspace,
  io: Pick<CommandIo, 'say'>,
  { debug = false }: RunOptions,
  work: () => Promise<T>,
): Promise<T> {
  const { session } = workspace;
  const unsubscribe = workspace.subscribe((event) => {
    const line = progressText(event, session.lastManifest, debug);
    if (line !== undefined) io.say(line);
  });
  return work().finally(unsubscribe);
}

function progressText(
  event: WorkspaceEvent,
  manifest: Manifest | undefined,
  verbose: boolean,
): string | undefined {
  if (event.type === 'log')
    return verbose || event.level !== 'debug' ? logText(event.level, event.message) : undefined;
  if (event.type === 'run-step') return event.step.nodeId === undefined ? undefined : stepText(event.step);
  if (event.type === 'node-step') {
    if (event.state === 'end') return `  · ${event.step} (${duration(event.milliseconds ?? 0)})`;
    return verbose ? `  · ${event.step}…` : undefined;
  }
  if (event.type !== 'node-end') return undefined;
  const node = manifest?.nodes.get(event.result.id);
  if (!node || (!isReported(node) && event.result.status !== 'error')) return undefined;
  const sql = verbose && 'sql' in node ? node.sql?.text.replace(/^/gm, '      ') : undefined;
  // A task's steps have lines of their own.
  return [node.kind !== 'task' && resultText(event.result), sql].filter(Boolean).join('\n') || undefined;
}

function logText(level: LogLevel, message: string): string {
  return `${level === 'info' ? '' : `${level}: `}${message}`.replace(/^/gm, '  ');
}

function resultText({ id, kind, status, failures, rowCount, message, milliseconds }: NodeResult): string {
  const facts = [
    failures ? plural(failures, 'failure') : undefined,
    rowCount === undefined ? undefined : plural(rowCount, 'row'),
    status === 'skipped' ? 'skipped' : duration(milliseconds),
  ];
  const line = `${MARKS[status]} ${kind.padEnd(8)} ${id.slice(kind.length + 1)} (${facts.filter(Boolean).join(', ')})`;
  // An error is told in full at the end, with its line.
  return message && status !== 'error' ? `${line} ${message}` : line;
}

export function summaryText(
  result: BuildResult,
  files: Files,
  words: Partial<Record<Status, string>> = {},
): string {
  const { results, diagnostics, cancelled, ok, milliseconds, run } = result;
  const tally = Object.entries({ ...WORDS, ...words }).flatMap(([status, word]) => {
    const total = results.filter((each) => each.status === status).length;
    return total > 0 ? `${total} ${word}` : [];
  });
  const cleanups = run?.steps.filter(({ cleanup }) => cleanup?.status === 'success').length;
  if (cleanups) tally.push(`${cleanups} cleaned up`);
  const verdict = cancelled ? '! Stopped' : ok ? '✓ Done' : '✗ Failed';
  return [
    ...diagnostics.map((diagnostic) => `\n${diagnosticText(diagnostic, files)}`),
    `\n${verdict} in ${duration(milliseconds)}: ${tally.join(', ') || 'nothing ran'}.${run ? ` The run's id is ${run.id}.` : ''}`,
  ].join('\n');
}
