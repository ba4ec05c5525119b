import type { FileContent } from '../../project/types.ts';
import type { Workspace } from '../workspace.ts';

export interface Flag {
  /** Without dashes. */
  name: string;
  /** SAYN's name for it, so that its command lines work unchanged. */
  alias?: string;
  /** One letter for each short form. */
  short?: string;
  /** Its short form is its own only before such a value, and otherwise another flag's. */
  shortBefore?: RegExp;
  /** Names the value in help. A flag without one is a switch. */
  value?: string;
  /** Takes values until the next flag, and may be repeated. */
  many?: boolean;
  choices?: readonly string[];
  summary: string;
}

export interface Argument {
  name: string;
  optional?: boolean;
  /** Takes the rest. */
  many?: boolean;
}

export interface Invocation {
  arguments: string[];
  /** The values of each flag that was given; a switch has none. */
  flags: Record<string, string[] | undefined>;
}

/** The terminal's disk and streams, or the app's project and log. */
export interface CommandIo {
  /** One result: a line of JSON under `--json`, else the text. */
  print(json: unknown, text: () => string): void;
  /** Progress for people. It is left out under `--json`. */
  say(text: string): void;
  read(path: string): Promise<FileContent>;
  /** Every project file under a folder, by relative path. */
  readFolder(path: string): Promise<Record<string, FileContent>>;
  /** Writes under `folder`, or under the project without one. */
  write(files: Record<string, FileContent>, folder?: string): Promise<void>;
}

export interface CommandSpec {
  name: string;
  summary: string;
  /** In the terminal it takes the project's `DIR` first, and `--state`, `--vars` and `--profile`. */
  project: boolean;
  arguments: Argument[];
  flags: Flag[];
}

export interface Command extends CommandSpec {
  /** Resolves to whether it succeeded. A thrown `QuernError` is printed as a failed result. */
  run(workspace: Workspace, invocation: Invocation, io: CommandIo): Promise<boolean>;
}
