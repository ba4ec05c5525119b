import type { Files } from './types.ts';

const ASSIGNMENT =
  /^[ \t]*(?:export[ \t]+)?(\w+)[ \t]*=[ \t]*(?:"(.*?)"|'(.*?)'|(.*?))[ \t]*(?:[ \t]#.*)?\r?$/gm;

/** The `NAME=value` lines of the project's `.env`, for `env_var()`. */
export function readEnvFile(files: Files): Record<string, string> {
  const text = files.get('.env');
  if (typeof text !== 'string') return {};
  return Object.fromEntries(
    [...text.matchAll(ASSIGNMENT)].map((line) => [line[1], line[2] ?? line[3] ?? line[4]]),
  );
}
