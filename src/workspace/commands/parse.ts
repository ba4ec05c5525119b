import { fail, QuernError, unknownName } from '../../diagnostics/index.ts';
import type { CommandSpec, Flag, Invocation } from './types.ts';

/** The code of every error in how a command was written. The terminal exits with 2 for it. */
export const USAGE = 'usage';

const HELP: Flag = { name: 'help', short: 'h', summary: 'Show this help.' };

export type Parsed<C> = { help: string } | { command: C; invocation: Invocation };

/** One parser for the terminal and the app's command bar. */
export function parseCommand<C extends CommandSpec>(words: string[], commands: C[]): Parsed<C> {
  const [name, ...rest] = words;
  if (name === undefined || ['help', '--help', '-h'].includes(name)) {
    return { help: rest[0] === undefined ? overview(commands) : helpFor(findCommand(rest[0], commands)) };
  }
  const command = findCommand(name, commands);
  const invocation = readWords(rest, command);
  if (invocation.flags.help) return { help: helpFor(command) };
  const given = invocation.arguments;
  const missing = command.arguments.slice(given.length).find((argument) => !argument.optional);
  const extra = command.arguments.at(-1)?.many ? undefined : given[command.arguments.length];
  const remedy = `Write: ${usageOf(command)}`;
  if (missing) fail(USAGE, `${name} needs ${missing.name}.`, remedy);
  if (extra !== undefined)
    fail(USAGE, `${name} does not take the argument ${JSON.stringify(extra)}.`, remedy);
  return { command, invocation };
}

/** Splits a typed line at spaces, keeping what is in quotes together. */
export function splitWords(line: string): string[] {
  const words = line.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|[^\s"'])+|["']/gs) ?? [];
  if (words.some((word) => /^["']$/.test(word))) fail(USAGE, 'A quote is not closed.', 'Close it.');
  return words.map((word) =>
    word.replace(/"((?:\\.|[^"\\])*)"|'([^']*)'/gs, (_, double?: string, single?: string) =>
      double === undefined ? (single ?? '') : double.replace(/\\(["\\])/g, '$1'),
    ),
  );
}

function findCommand<C extends CommandSpec>(name: string, commands: C[]): C {
  const command = commands.find((candidate) => candidate.name === name);
  if (command) return command;
  const candidates = commands.map((candidate) => candidate.name);
  const remedy = `Use one of: ${candidates.join(', ')}.`;
  throw new QuernError(
    unknownName({ code: USAGE, message: `There is no command ${name}.`, name, candidates, remedy }),
  );
}

/** SQL that starts with a comment, and a negative number, are not flags. */
const FLAG = /^(--[A-Za-z][\w-]*|-[A-Za-z])(?:=(.*))?$/s;

function readWords(words: string[], command: CommandSpec): Invocation {
  const invocation: Invocation = { arguments: [], flags: {} };
  const waiting = [...words];
  const nextIsValue = () => waiting[0] !== undefined && waiting[0] !== '--' && !FLAG.test(waiting[0]);
  for (let word; (word = waiting.shift()) !== undefined;) {
    const [, written, attached] = FLAG.exec(word) ?? [];
    if (written === undefined) {
      invocation.arguments.push(...(word === '--' ? waiting.splice(0) : [word]));
      continue;
    }
    const flag = findFlag(written, attached ?? waiting[0] ?? '', command);
    const values = attached === undefined ? [] : [attached];
    while (flag.value && nextIsValue() && (flag.many || values.length === 0)) values.push(waiting.shift()!);
    checkValues(flag, values);
    invocation.flags[flag.name] = flag.many ? [...(invocation.flags[flag.name] ?? []), ...values] : values;
  }
  return invocation;
}

function findFlag(written: string, value: string, command: CommandSpec): Flag {
  const flags = [...command.flags, HELP];
  const sharing = flags.filter(({ short }) => short?.includes(written[1]!));
  const flag =
    flags.find(({ name, alias = name }) => written === `--${name}` || written === `--${alias}`) ??
    sharing.find(({ shortBefore }) => shortBefore?.test(value)) ??
    sharing[0];
  if (flag) return flag;
  throw new QuernError(
    unknownName({
      code: USAGE,
      message: `${command.name} has no flag ${written}.`,
      name: written,
      candidates: flags.map(({ name }) => `--${name}`),
      remedy: `See: quern ${command.name} --help`,
    }),
  );
}

function checkValues({ name, value, choices }: Flag, values: string[]): void {
  if (!value && values.length > 0) fail(USAGE, `--${name} takes no value.`, `Write --${name} alone.`);
  if (value && values.length === 0) fail(USAGE, `--${name} needs a value.`, `Write: --${name} ${value}`);
  const wrong = values.find((given) => choices && !choices.includes(given));
  if (wrong !== undefined)
    fail(USAGE, `--${name} cannot be ${wrong}.`, `Use one of: ${choices?.join(', ')}.`);
}

function usageOf({ name, arguments: positional }: CommandSpec): string {
  const names = positional.map(({ name, optional, many }) => {
    const written = many ? `${name}…` : name;
    return optional ? `[${written}]` : written;
  });
  return ['quern', name, ...names].join(' ');
}

function overview(commands: CommandSpec[]): string {
  const rows = commands.map((command): [string, string] => [usageOf(command), command.summary]);
  return `Quern: data files, SQL models, tests and metrics on DuckDB.\n\n${twoColumns(rows)}\n\nFor a command's flags: quern COMMAND --help`;
}

function helpFor(command: CommandSpec): string {
  const rows = [...command.flags, HELP].map(
    ({ name, short, value, many, choices, summary }): [string, string] => [
      `${short?.replace(/./g, '-$&, ') ?? '    '}--${name}${value ? ` ${value}${many ? '…' : ''}` : ''}`,
      choices ? `${summary} One of: ${choices.join(', ')}.` : summary,
    ],
  );
  return `${usageOf(command)} [flags]\n\n${command.summary}\n\n${twoColumns(rows)}`;
}

function twoColumns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
}
