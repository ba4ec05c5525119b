import { fail, type Diagnostic, type Location } from '../diagnostics/index.ts';

/** A data file, or a line of it. */
export interface Place {
  path: string;
  line?: number;
}

/** A cell worth showing in a message. */
export interface Example extends Place {
  text: string;
}

function locationOf({ path, line = 1 }: Place): Location {
  return { file: path, line, column: 1 };
}

function subject({ path, line }: Place): string {
  return line === undefined ? path : `Line ${line} of ${path}`;
}

/** `predicate` finishes a sentence that starts with the file or the line. */
export function refuse(code: string, place: Place, predicate: string, remedy: string): never {
  return fail(code, `${subject(place)} ${predicate}`, remedy, locationOf(place));
}

/** The reading may be wrong, or lost something. */
export function doubt(code: string, place: Place, predicate: string, remedy: string): Diagnostic {
  const message = `${subject(place)} ${predicate}`;
  return { code, severity: 'warning', message, remedy, location: locationOf(place) };
}

/** The reading is very likely right, but is not simply what the file says. */
export function notice(code: string, place: Place, predicate: string, remedy: string): Diagnostic {
  return { ...doubt(code, place, predicate, remedy), severity: 'info' };
}

export function excerpt(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 39)}…` : text);
}

/** Names a key of the `read:` block in a remedy. */
export function setting(text: string): string {
  return `\`${text}\` under \`read:\``;
}
