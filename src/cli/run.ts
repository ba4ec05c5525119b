import { once } from 'node:events';
import { version } from '../../package.json';
import { fail } from '../diagnostics/index.ts';
import { commands, printFailure } from '../workspace/commands/index.ts';
import { parseCommand, USAGE } from '../workspace/commands/parse.ts';
import { finishRun } from '../workspace/commands/pipelines.ts';
import { JSON_FLAG, SETTINGS_FLAGS, settingsOf } from '../workspace/commands/shared-flags.ts';
import type { Command, CommandIo, CommandSpec, Flag, Invocation } from '../workspace/commands/types.ts';
import { readContent, readFolder, writeFiles } from './disk.ts';
import { createWorkspace, openFolder } from './open.ts';
import { mirrorRuns, type MirrorMessage, type Recovery } from './run-mirror.ts';
import { loadState, saveState } from './state-file.ts';

export interface Terminal {
  write(stream: 'stdout' | 'stderr', text: string): void;
  /** Aborts at the first SIGINT or SIGTERM. */
  signal: AbortSignal;
  stops?: Int32Array;
  /** Takes what another thread would need to finish a run of tasks. */
  mirror?(message: MirrorMessage): void;
  recovery?: Recovery;
}

const PROJECT_FLAGS: Flag[] = [
  ...SETTINGS_FLAGS,
  {
    name: 'state',
    value: 'FILE',
    summary: 'Keep incremental models, snapshots and what tasks write in this file between runs.',
  },
  {
    name: 'allow-origin',
    value: 'URL',
    many: true,
    summary: 'Let Python tasks send requests to this origin.',
  },
];

const SERVE: CommandSpec = {
  name: 'serve',
  summary: 'Serve the app on this machine, opened on DIR if given.',
  project: false,
  arguments: [{ name: 'DIR', optional: true }],
  flags: [{ name: 'port', value: 'N', summary: 'The port to listen on; 0 picks a free one.' }],
};

export const OFFERED: (Command | CommandSpec)[] = [SERVE, ...commands].map((command) => ({
  ...command,
  arguments: command.project ? [{ name: 'DIR' }, ...command.arguments] : command.arguments,
  flags: [...command.flags, ...(command.project ? PROJECT_FLAGS : []), JSON_FLAG],
}));

/** Runs a command line and returns its exit code: 0, 1 for a failure, 2 for wrong usage. */
export async function runCli(words: string[], terminal: Terminal): Promise<number> {
  const json = words.includes('--json');
  const say = (text: string) => json || terminal.write('stdout', text);
  const print: CommandIo['print'] = (result, text) =>
    terminal.write('stdout', json ? JSON.stringify(result) : text());
  try {
    const parsed = words[0] === '--version' ? { help: version } : parseCommand(words, OFFERED);
    if ('help' in parsed) terminal.write('stdout', parsed.help);
    else if (!('run' in parsed.command)) await serveUntilStopped(parsed.invocation, print, terminal);
    else return (await runCommand(parsed.command, parsed.invocation, { say, print }, terminal)) ? 0 : 1;
    return 0;
  } catch (thrown) {
    const { code } = printFailure(thrown, {
      print: json ? print : (_, text) => terminal.write('stderr', text()),
    });
    return code === USAGE ? 2 : 1;
  }
}

async function runCommand(
  command: Command,
  invocation: Invocation,
  output: Pick<CommandIo, 'say' | 'print'>,
  terminal: Terminal,
) {
  const [dir = '.', ...rest] = command.project ? invocation.arguments : ['.', ...invocation.arguments];
  const { flags } = invocation;
  const [state] = flags.state ?? [];
  const workspace = createWorkspace({ stops: terminal.stops, origins: flags['allow-origin']?.map(originOf) });
  terminal.signal.addEventListener('abort', () => workspace.cancel());
  // The engine boots while the files are read. If that fails, its first use reports it.
  if (command.project && command.name !== 'compile') workspace.start().catch(() => undefined);
  if (command.project) await openFolder(workspace, dir, settingsOf(invocation));
  if (state !== undefined) await loadState(workspace, state);
  if (terminal.mirror) mirrorRuns(workspace, terminal.mirror);
  if (flags.json) {
    workspace.subscribe(
      (event) => event.type === 'log' && event.level !== 'debug' && terminal.write('stderr', event.message),
    );
  }
  terminal.signal.throwIfAborted();
  const io = {
    ...output,
    read: readContent,
    readFolder,
    write: (files, folder = dir) => writeFiles(folder, files),
  } satisfies CommandIo;
  try {
    if (terminal.recovery) return await finishRun(workspace, terminal.recovery, io);
    return await command.run(workspace, { arguments: rest, flags }, io);
  } finally {
    if (state !== undefined) await saveState(workspace, state);
  }
}

function originOf(url: string): string {
  if (/^https?:\/\/[^*]+$/i.test(url) && URL.canParse(url)) return new URL(url).origin;
  return fail(
    USAGE,
    `--allow-origin cannot be ${url}.`,
    'Write it as https://api.example.com, without wildcards.',
  );
}

async function serveUntilStopped(
  { arguments: [dir], flags }: Invocation,
  print: CommandIo['print'],
  { signal }: Terminal,
) {
  const [written] = flags.port ?? [];
  if (written !== undefined && !(/^\d+$/.test(written) && Number(written) < 65_536)) {
    fail(USAGE, `--port cannot be ${written}.`, 'Use a number from 0 to 65535.');
  }
  const { serve } = await import('./serve/server.ts');
  const server = await serve({ dir, port: written === undefined ? undefined : Number(written) });
  print({ url: server.url }, () => `Quern is at ${server.url}\nPress Ctrl+C to stop.`);
  if (!signal.aborted) await once(signal, 'abort');
  await server.close();
}
