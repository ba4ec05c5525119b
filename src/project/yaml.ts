import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
  type Node,
} from 'yaml';
import type { z } from 'zod';
import {
  error,
  startOf,
  warning,
  type Diagnostic,
  type Location,
  type Snippet,
} from '../diagnostics/index.ts';
import { validate } from './validate.ts';

interface YamlFile {
  path: string;
  text: string;
  document: Document;
  lines: LineCounter;
}

/** A value in a YAML file, which knows its line. Asking for a missing key gives an absent value. */
export class YamlValue {
  constructor(
    private readonly file: YamlFile,
    readonly value: unknown,
    private readonly node: Node | undefined,
    /** The key, the list item, or the nearest ancestor that is present. */
    private readonly anchor: Node | undefined,
  ) {}

  get present(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  get location(): Location {
    return this.rangeOf(this.present ? (this.node ?? this.anchor) : this.anchor);
  }

  get keyLocation(): Location {
    return this.rangeOf(this.anchor);
  }

  get(key: string | number): YamlValue {
    const holds = typeof this.value === 'object' && this.value !== null && Object.hasOwn(this.value, key);
    const value = holds ? (this.value as Record<string | number, unknown>)[key] : undefined;
    const parent = isAlias(this.node) ? this.node.resolve(this.file.document) : this.node;
    let node: unknown;
    let anchor: unknown;
    if (isSeq(parent)) node = anchor = parent.items[Number(key)];
    else if (isMap(parent)) {
      const pair = parent.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key));
      [node, anchor] = [pair?.value, pair?.key];
    }
    return new YamlValue(
      this.file,
      value,
      isNode(node) ? node : undefined,
      isNode(anchor) ? anchor : (this.anchor ?? this.node),
    );
  }

  /** A list's items; none for anything else. */
  items(): YamlValue[] {
    return Array.isArray(this.value) ? this.value.map((_, index) => this.get(index)) : [];
  }

  /** A map's entries; none for anything else. */
  entries(): [string, YamlValue][] {
    return isRecord(this.value) ? Object.keys(this.value).map((key) => [key, this.get(key)]) : [];
  }

  /** The same place with another value, such as this one with its Jinja rendered. */
  withValue(value: unknown): YamlValue {
    return new YamlValue(this.file, value, this.node, this.anchor);
  }

  /** A scalar as text. A number keeps its spelling, such as `007` or `1.10`. */
  get text(): string {
    const { node, value } = this;
    const isWritten = typeof value === 'number' && isScalar(node) && node.value === value;
    return (isWritten ? node.source : undefined) ?? String(value ?? '');
  }

  /** A scalar as text that knows its lines. */
  snippet(): Snippet {
    const { text } = this;
    const { file, line, column } = this.location;
    const type = isScalar(this.node) ? this.node.type : undefined;
    if (type !== 'BLOCK_LITERAL' && type !== 'BLOCK_FOLDED') {
      return { text, location: { file, line, column: column + (type?.startsWith('QUOTE') ? 1 : 0) } };
    }
    const body = this.file.text.slice(this.file.lines.lineStarts[line], this.node?.range?.[1]);
    const indent = /^( *)\S/m.exec(body)?.[1]?.length ?? 0;
    return { text, location: { file, line: line + 1, column: indent + 1 }, indent };
  }

  /**
   * The value as the schema gives it, or undefined after adding an error at the offending line. A
   * key that a `z.object` does not list adds a warning with a suggestion; a key with no value counts
   * as absent; `yes` and `no` serve as booleans, and numbers as strings.
   */
  parse<Schema extends z.ZodType>(schema: Schema, diagnostics: Diagnostic[]): z.output<Schema> | undefined {
    return validate(this, schema, diagnostics);
  }

  private rangeOf(node: Node | undefined): Location {
    if (!node?.range) return startOf(this.file.path);
    const start = this.file.lines.linePos(node.range[0]);
    const end = this.file.lines.linePos(node.range[1]);
    const location: Location = { file: this.file.path, line: start.line, column: start.col };
    return end.line === start.line
      ? Object.assign(location, { endLine: end.line, endColumn: end.col })
      : location;
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

interface YamlOptions {
  /** Read bare `yes`, `no`, `on` and `off` as booleans, as Python's YAML does. */
  pythonBooleans?: boolean;
}

interface Parsed {
  text: string;
  root: YamlValue | undefined;
  problems: Diagnostic[];
}

/** How far aliases may multiply a document before it is refused. */
const MAX_ALIAS_COUNT = 2_000;
const MAX_CACHED_FILES = 20_000;
const lastParsed = new Map<string, Parsed>();

/** A file's root value, or undefined after adding its syntax error. Treat the values as read-only. */
export function parseYaml(
  path: string,
  text: string,
  diagnostics: Diagnostic[],
  options: YamlOptions = {},
): YamlValue | undefined {
  const key = `${options.pythonBooleans ?? false}:${path}`;
  let parsed = lastParsed.get(key);
  if (parsed?.text !== text) {
    if (lastParsed.size >= MAX_CACHED_FILES) lastParsed.clear();
    lastParsed.set(key, (parsed = parseAfresh(path, text, options)));
  }
  diagnostics.push(...parsed.problems);
  return parsed.root;
}

const pythonBoolean = {
  tag: 'tag:yaml.org,2002:bool',
  default: true,
  test: /^(?:[Yy]es|YES|[Nn]o|NO|[Oo]n|ON|[Oo]ff|OFF)$/,
  resolve: (text: string) => /^(?:yes|on)$/i.test(text),
};

function parseAfresh(path: string, text: string, { pythonBooleans }: YamlOptions): Parsed {
  const lines = new LineCounter();
  const document = parseDocument(text, {
    lineCounter: lines,
    merge: true,
    prettyErrors: false,
    logLevel: 'error',
    customTags: pythonBooleans ? [pythonBoolean] : [],
  });
  const problems: Diagnostic[] = [];
  const broken = (problem: Diagnostic): Parsed => ({ text, root: undefined, problems: [problem] });
  for (const { code, message, pos } of document.errors) {
    const { line, col } = lines.linePos(pos[0]);
    const at = { file: path, line, column: col };
    if (code !== 'DUPLICATE_KEY') {
      const remedy = 'Check the indentation here, and quote text that holds ": " or starts with "{".';
      return broken(error('yaml-syntax', `This is not valid YAML: ${message}.`, remedy, at));
    }
    problems.push(warning('repeated-key', 'This key is repeated, and the last one wins.', 'Remove one.', at));
  }
  if (/\d{16}/.test(text)) keepLongIntegers(document);
  try {
    const value: unknown = document.toJS({ maxAliasCount: MAX_ALIAS_COUNT });
    // An alias inside its own anchor makes an endless value, which JSON refuses.
    if (text.includes('*')) JSON.stringify(value);
    const root = new YamlValue(
      { path, text, document, lines },
      value,
      document.contents ?? undefined,
      undefined,
    );
    return { text, root, problems };
  } catch (thrown) {
    const cause = (thrown as Error).message.split('\n')[0];
    const message = `The aliases of this file cannot be expanded: ${cause}.`;
    return broken(error('yaml-aliases', message, 'Write the values out instead.', startOf(path)));
  }
}

/** An integer that a JavaScript number would round becomes text, which prints the same in SQL. */
function keepLongIntegers(document: Document): void {
  visit(document, {
    Scalar(_, scalar) {
      const isInteger = typeof scalar.value === 'number' && /^[-+]?\d+$/.test(scalar.source ?? '');
      if (isInteger && !Number.isSafeInteger(scalar.value)) scalar.value = scalar.source;
    },
  });
}
