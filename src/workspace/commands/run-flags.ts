import { fail } from '../../diagnostics/index.ts';
import { CLEANUP_MODES, type CleanupMode } from '../../runner/types.ts';
import type { RunOptions } from '../pipelines/types.ts';
import { USAGE } from './parse.ts';
import type { Flag, Invocation } from './types.ts';

/** The flags of every command that runs tasks. */
export const RUN_FLAGS: Flag[] = [
  {
    name: 'full-refresh',
    alias: 'full-load',
    short: 'f',
    summary: 'Start incremental models and tasks again from nothing.',
  },
  // dbt's -s selects and SAYN's sets a date. No node is named like a date, so it can be both.
  {
    name: 'start-dt',
    short: 's',
    shortBefore: /^\d+[-/]\d+[-/]\d+$/,
    value: 'DATE',
    summary: "Tasks' start_dt, by default yesterday. -s means this before a date.",
  },
  { name: 'end-dt', short: 'e', value: 'DATE', summary: "Tasks' end_dt. The default is yesterday." },
  {
    name: 'input',
    value: 'NAME=VALUE',
    many: true,
    summary: 'A value for an input that a pipeline or task declares.',
  },
  {
    name: 'define',
    short: 'D',
    value: 'TASK.KEY=VALUE',
    many: true,
    summary: 'Override a parameter, by task or class name.',
  },
  {
    name: 'cleanup',
    value: 'WHEN',
    choices: CLEANUP_MODES,
    summary: 'When cleanups run; pronto runs only them.',
  },
  { name: 'run-id', value: 'ID', summary: 'The id of this run, in place of a random one.' },
  { name: 'verbose', alias: 'debug', short: 'd', summary: "Show each node's SQL and debug messages." },
];

export function runOptionsOf(flags: Invocation['flags']): RunOptions {
  const inputs = (flags.input ?? []).map((written) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(written) ?? [];
    return name === undefined
      ? fail(USAGE, `--input cannot be ${written}.`, 'Write: --input NAME=VALUE')
      : [name, value];
  });
  return {
    fullRefresh: flags['full-refresh'] !== undefined,
    startDate: flags['start-dt']?.[0],
    endDate: flags['end-dt']?.[0],
    inputs: Object.fromEntries(inputs),
    overrides: flags.define,
    cleanup: flags.cleanup?.[0] as CleanupMode | undefined,
    runId: flags['run-id']?.[0],
    debug: flags.verbose !== undefined,
  };
}
