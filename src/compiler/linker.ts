import { fail, startOf, type Snippet } from '../diagnostics/index.ts';
import type { JsonObject, Project, Reference } from '../project/types.ts';
import { relationSql, type Relation } from '../sql/quote.ts';
import { codeTokens, isWord } from '../sql/tokens.ts';
import { concat, locateOutput, slice, type MappedText } from '../template/source-map.ts';
import type { Renderer } from './context/renderer.ts';
import type { Rendered, RenderScope, Resolved } from './context/types.ts';
import {
  isEnabled,
  isEphemeral,
  resolvedOf,
  type Directory,
  type Entry,
  type ModelEntry,
} from './directory.ts';
import { fileNode, fileReferences } from './file-references.ts';
import type { CompiledSql, DataNode } from './manifest.ts';
import { tableNames, tablePositions } from './table-names.ts';

export interface LinkOptions extends Partial<Omit<RenderScope, 'resolve'>> {
  /** Stands another table in for a node, as a unit test does. */
  substitute?(id: string): Relation | undefined;
  /**
   * Lets a bare table name mean the only node of that name, in whatever schema, unless this says that
   * a table by that name exists.
   */
  bareNames?(name: string): 'node' | 'table';
}

export interface Linked extends CompiledSql {
  /** What `config()` calls set, in order. */
  configs: JsonObject[];
}

/** SQL with the references that it was written with. */
type Linkable = MappedText & Pick<Rendered, 'references'> & Partial<Rendered>;

/** Turns a template into SQL that the engine can run, and finds what that SQL depends on. */
export class Linker {
  /** The sources that stand in for files named in SQL, by id. */
  readonly fileNodes = new Map<string, DataNode>();

  constructor(
    private readonly project: Project,
    readonly renderer: Renderer,
    readonly directory: Directory,
  ) {}

  /** Renders Jinja, inlines ephemeral models and finds dependencies, literal table names included. */
  link(snippet: Snippet, options: LinkOptions = {}): Linked {
    const scope = this.scope(options);
    const bareNames = options.node ? undefined : () => 'node' as const;
    return this.finish(this.renderer.render(snippet, scope), { bareNames, ...options });
  }

  nodeAt(relation: Relation): string | undefined {
    return this.directory.nodeAt(relation);
  }

  scope(options: LinkOptions): RenderScope {
    const packageName = options.packageName ?? this.project.name;
    const resolve = (reference: Reference): Resolved => {
      const entry = this.directory.find(reference, packageName);
      const relation = options.substitute?.(entry.id);
      return relation ? { relation } : resolvedOf(entry);
    };
    return Object.assign({}, options, { packageName, resolve });
  }

  /** The options that render something as this model. */
  optionsFor({ id, definition, relation, config }: Entry): LinkOptions {
    const { name, packageName, location } = definition;
    return { packageName, node: { id, name, file: location.file, relation, config, written: definition } };
  }

  /** `link`, for text that is rendered already. */
  finish(rendered: Linkable, options: LinkOptions = {}): Linked {
    const ctes = new Map<Entry, MappedText>();
    const visiting = new Set<Entry>();
    let dynamic = rendered.dynamic ?? false;
    const inline = (entry: Entry) => {
      if (!isEphemeral(entry) || visiting.has(entry) || options.substitute?.(entry.id)) return;
      visiting.add(entry);
      const own = { ...options, isIncremental: false, bareNames: undefined, ...this.optionsFor(entry) };
      const body = this.renderEphemeral(entry, own);
      if (!body) return;
      const bound = this.bind(body, own);
      bound.reads.forEach(inline);
      dynamic ||= body.dynamic;
      ctes.set(entry, concat(`${resolvedOf(entry).sql} as (\n`, bound.sql, '\n)'));
    };
    const { sql, reads, dependsOn } = this.bind(rendered, options);
    reads.forEach(inline);
    const { text, map } = withCtes(sql, [...ctes.values()]);
    return { text, map, dependsOn, dynamic, configs: rendered.configs ?? [] };
  }

  /** A broken ephemeral model reports its own error and blocks its readers, so they need not repeat it. */
  private renderEphemeral(entry: ModelEntry, options: LinkOptions): Rendered | undefined {
    try {
      return this.renderer.render(entry.definition.body, this.scope(options));
    } catch (thrown) {
      if (options.query) throw thrown;
      return undefined;
    }
  }

  /** Resolves what one text reads, and trims it to its code. */
  private bind(rendered: Linkable, options: LinkOptions) {
    const packageName = options.packageName ?? this.project.name;
    const reads = rendered.references.map((reference) => this.findEnabled(reference, packageName));
    const ids = [...reads, ...this.findUntaken(rendered.untakenReferences ?? [], packageName)].map(
      (entry) => entry.id,
    );
    const tokens = codeTokens(rendered.text);
    const positions = tablePositions(tokens);
    const edits: { start: number; end: number; text: string }[] = [];
    for (const reference of fileReferences(tokens, positions)) {
      const node = fileNode(
        reference,
        this.project,
        locateOutput(rendered.map, reference.start) ?? startOf(''),
      );
      this.fileNodes.set(node.id, node);
      ids.push(node.id);
      edits.push({ ...reference, text: relationSql(node.relation) });
    }
    for (const table of tableNames(tokens, positions)) {
      const writers = this.directory.writersNamed(table.parts);
      const [bare, qualifier] = table.parts;
      if (writers.length > 0) ids.push(...writers);
      else if (qualifier === undefined && bare !== undefined && options.bareNames?.(bare) === 'node') {
        const entry = this.directory.onlyNamed(bare);
        if (!entry) continue;
        reads.push(entry);
        ids.push(entry.id);
        edits.push({ ...table, text: resolvedOf(entry).sql ?? relationSql(entry.relation) });
      }
    }
    const end = tokens.findLast((token) => token.text !== ';')?.end ?? 0;
    let sql = slice(rendered, 0, end);
    for (const edit of edits.sort((a, b) => b.start - a.start)) {
      sql = concat(slice(sql, 0, edit.start), edit.text, slice(sql, edit.end));
    }
    const named = new Set(reads.map((entry) => entry.id));
    const dependsOn = [...new Set(ids)].filter((id) => id !== options.node?.id || named.has(id));
    return { sql: slice(sql, sql.text.length - sql.text.trimStart().length), reads, dependsOn };
  }

  private findEnabled(reference: Reference, packageName: string): Entry {
    const entry = this.directory.find(reference, packageName);
    if (isEnabled(entry.config)) return entry;
    const remedy = 'Enable it, or remove this reference.';
    return fail('disabled-ref', `${reference.name} is disabled.`, remedy, reference.location);
  }

  /** A branch that is not taken now may be at run time. One that names nothing is no error until then. */
  private findUntaken(references: Reference[], packageName: string): Entry[] {
    return references.flatMap((reference) => {
      try {
        return this.findEnabled(reference, packageName);
      } catch {
        return [];
      }
    });
  }
}

/** Puts CTEs first in a query, joining its own WITH if it has one. */
function withCtes(sql: MappedText, ctes: MappedText[]): MappedText {
  if (ctes.length === 0) return sql;
  const list = concat(...ctes.flatMap((cte, index) => (index === 0 ? [cte] : [',\n', cte])));
  const tokens = codeTokens(sql.text);
  const [first, second] =
    isWord(tokens[0], 'describe') || isWord(tokens[0], 'summarize') ? tokens.slice(1) : tokens;
  if (!first) return sql;
  if (!isWord(first, 'with'))
    return concat(slice(sql, 0, first.start), 'with ', list, '\n', slice(sql, first.start));
  const at = isWord(second, 'recursive') ? second!.end : first.end;
  return concat(slice(sql, 0, at), ' ', list, ',', slice(sql, at));
}
