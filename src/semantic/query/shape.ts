import { fail, formatCount, QuernError, unknownName } from '../../diagnostics/index.ts';

// A query arrives as JSON from anywhere. A misspelt key is refused, since ignoring it would change the numbers.

export function recordOf(value: unknown, what: string, keys?: readonly string[]): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) invalid(what, value, 'an object');
  const name = keys && Object.keys(value).find((key) => !keys.includes(key));
  if (keys && name !== undefined) {
    const problem = {
      message: `The key ${name} is not known in ${what}.`,
      remedy: `Use: ${keys.join(', ')}.`,
    };
    throw new QuernError(unknownName({ code: 'invalid-query', ...problem, name, candidates: keys }));
  }
  return value as Record<string, unknown>;
}

export function listOf(value: unknown, what: string): unknown[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : invalid(what, value, 'a list');
}

export function textOf(value: unknown, what: string): string {
  return typeof value === 'string' && value !== '' ? value : invalid(what, value, 'text');
}

export function namesOf(value: unknown, what: string): string[] {
  return listOf(value, what).map((item) => textOf(item, `an item of ${what}`));
}

export function flagOf(value: unknown, what: string): boolean {
  return typeof (value ?? false) === 'boolean' ? value === true : invalid(what, value, 'true or false');
}

export function integerOf(value: unknown, what: string, least: number, most: number): number | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  invalid(what, value, `a whole number from ${least} to ${formatCount(most)}`);
}

export function choiceOf<Choice extends string>(
  value: unknown,
  what: string,
  choices: readonly Choice[],
): Choice {
  const name = textOf(value, what);
  const choice = choices.find((candidate) => candidate.toLowerCase() === name.toLowerCase());
  if (choice) return choice;
  const problem = { message: `There is no ${what} "${name}".`, remedy: `Use one of: ${choices.join(', ')}.` };
  throw new QuernError(unknownName({ code: 'invalid-query', ...problem, name, candidates: choices }));
}

export function invalid(what: string, value: unknown, wanted: string): never {
  const found = value === undefined ? 'missing' : JSON.stringify(value).slice(0, 80);
  fail('invalid-query', `The value of ${what} is ${found}.`, `Make it ${wanted}.`);
}
