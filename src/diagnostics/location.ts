/** A place in a project file. Lines and columns start at 1; the end is exclusive. */
export interface Location {
  file: string;
  line: number;
  column: number;
  endLine?: number;
  endColumn?: number;
}

/** Text that knows where it starts: a whole file, or a string inside a YAML file. */
export interface Snippet {
  text: string;
  location: Location;
  /** Columns stripped from each line after the first, as in a YAML block. */
  indent?: number;
}

export function startOf(file: string): Location {
  return { file, line: 1, column: 1 };
}

export function wholeFile(file: string, text: string): Snippet {
  return { text, location: startOf(file) };
}

/** Where the characters `start` to `end` of a snippet stand in its file. */
export function locate(snippet: Snippet, start: number, end?: number): Location {
  const { file } = snippet.location;
  const { line, column } = positionAt(snippet, start);
  if (end === undefined) return { file, line, column };
  const last = positionAt(snippet, end);
  return { file, line, column, endLine: last.line, endColumn: last.column };
}

function positionAt({ text, location, indent = 0 }: Snippet, offset: number) {
  let line = location.line;
  let lineStart = 0;
  for (let at = text.indexOf('\n'); at !== -1 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    lineStart = at + 1;
  }
  return { line, column: offset - lineStart + (lineStart === 0 ? location.column : indent + 1) };
}
