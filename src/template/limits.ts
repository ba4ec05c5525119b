import { error, fail, formatCount } from '../diagnostics/index.ts';

const MAX_STEPS = 2_000_000;
export const MAX_DEPTH = 200;
const MAX_CHARACTERS = 16_000_000;
export const MAX_ITEMS = 1_000_000;

/** Scanning this many characters costs about as much as running one statement. */
const CHARACTERS_PER_STEP = 32;

// Rendering is synchronous, so one meter serves every operation without being passed to each.
let stepsLeft = Infinity;

/** Runs `work` on a budget of steps. A render inside another shares the outer budget. */
export function metered<T>(work: () => T): T {
  if (stepsLeft !== Infinity) return work();
  stepsLeft = MAX_STEPS;
  try {
    return work();
  } finally {
    stepsLeft = Infinity;
  }
}

export function spend(steps: number): void {
  stepsLeft -= steps;
  if (stepsLeft < 0) {
    exceeded(`took more than ${formatCount(MAX_STEPS)} steps`, 'Look for a loop that runs away.');
  }
}

export function spendOnText(text: string): string {
  spend(text.length / CHARACTERS_PER_STEP);
  return text;
}

/** Call before making a string this long. */
export function allowCharacters(count: number): void {
  if (count <= MAX_CHARACTERS) return;
  exceeded(`made more than ${formatCount(MAX_CHARACTERS)} characters of text`, 'Make it print less.');
}

/** Call before making a list this long. */
export function allowItems(count: number): void {
  if (count > MAX_ITEMS) {
    exceeded(`made a list of more than ${formatCount(MAX_ITEMS)} items`, 'Do this work in SQL.');
  }
  spend(Math.max(0, count) / 4);
}

export const TOO_DEEP = error(
  'template-limit',
  'The template nests too deeply.',
  'Look for a macro or include that calls itself without end.',
);

function exceeded(what: string, remedy: string): never {
  return fail('template-limit', `The template ${what}.`, remedy);
}
