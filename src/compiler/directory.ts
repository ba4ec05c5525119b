import { error, QuernError, toDiagnostic, unknownName, type Diagnostic } from '../diagnostics/index.ts';
import type {
  Definition,
  JsonObject,
  ModelDefinition,
  Project,
  Reference,
  SeedDefinition,
  SourceDefinition,
} from '../project/types.ts';
import { identifier, relationKey, type Relation } from '../sql/quote.ts';
import type { Renderer } from './context/renderer.ts';
import type { Resolved } from './context/types.ts';

/** Something that `ref()` or `source()` can name, and where it lives. */
export type Entry = { id: string; relation: Relation; config: JsonObject; error?: Diagnostic } & (
  | { kind: 'source'; definition: SourceDefinition }
  | { kind: 'seed'; definition: SeedDefinition }
  | { kind: ModelDefinition['kind']; definition: ModelDefinition; cteName: string }
);

export type ModelEntry = Extract<Entry, { definition: ModelDefinition }>;

export function isEnabled(config: JsonObject): boolean {
  return config.enabled !== false;
}

export function isEphemeral(entry: Entry): entry is ModelEntry & { config: { materialized: 'ephemeral' } } {
  return entry.kind === 'model' && entry.config.materialized === 'ephemeral';
}

export function resolvedOf(entry: Entry): Resolved {
  const { relation } = entry;
  return isEphemeral(entry) ? { relation, sql: identifier(entry.cteName) } : { relation };
}

/** Finds nodes by the names that templates and SQL use for them. */
export class Directory {
  readonly entries: Entry[] = [];
  /** In the order of `project.models`. */
  readonly models: ModelEntry[] = [];
  private readonly byName = new Map<string, Entry[]>();
  private readonly byRelation = new Map<string, string[]>();

  constructor(
    private readonly project: Project,
    private readonly renderer: Renderer,
  ) {
    for (const definition of project.sources) {
      const { sourceName, name, relation, config } = definition;
      this.add(`source:${sourceName}.${name}`, {
        kind: 'source',
        id: `source.${sourceName}.${name}`,
        definition,
        relation,
        config,
      });
    }
    for (const definition of project.seeds) {
      const { name, config } = definition;
      const { relation, error } = this.relationOf('seed', definition, config);
      this.add(`ref:${name}`, { kind: 'seed', id: `seed.${name}`, definition, config, relation, error });
    }
    for (const definition of project.models) {
      const { kind, name, packageName, config } = definition;
      const key = `${kind === 'analysis' ? kind : 'ref'}:${name}`;
      const cteName = this.byName.has(key) ? `__cte__${packageName}__${name}` : `__cte__${name}`;
      const { relation, error } = this.relationOf(kind, definition, config);
      const entry = { kind, id: `${kind}.${name}`, definition, cteName, config, relation, error };
      this.models.push(entry);
      this.add(key, entry);
    }
  }

  /** The entry under this config. */
  place(entry: ModelEntry, config: JsonObject): ModelEntry {
    const { relation, error } = this.relationOf(entry.kind, entry.definition, config);
    return { ...entry, config, relation, error };
  }

  /** A disabled node is found when no enabled one has the name, so that the caller can say so. */
  find(reference: Reference, fromPackage: string): Entry {
    const key =
      reference.kind === 'ref' ? `ref:${reference.name}` : `source:${reference.sourceName}.${reference.name}`;
    const wanted = reference.kind === 'ref' ? reference.packageName : undefined;
    const named = (this.byName.get(key) ?? []).filter(
      (entry) => !wanted || entry.definition.packageName === wanted,
    );
    const enabled = named.filter((entry) => isEnabled(entry.config));
    const inPackage = (name: string) => enabled.find((entry) => entry.definition.packageName === name);
    const found = inPackage(this.project.name) ?? inPackage(fromPackage) ?? enabled[0] ?? named[0];
    if (!found) throw new QuernError(this.unknown(reference));
    return found;
  }

  /** Call once configs are final: makes ids unique, and lets tables be found by their SQL names. */
  seal(): void {
    for (const namesakes of this.byName.values()) {
      const enabled = namesakes.filter((entry) => isEnabled(entry.config));
      for (const [index, entry] of enabled.entries()) {
        if (index === 0) continue;
        const { packageName, name, location } = entry.definition;
        const twin = enabled.slice(0, index).find((other) => other.definition.packageName === packageName);
        entry.id = twin ? `${entry.id}.${index + 1}` : `${entry.kind}.${packageName}.${name}`;
        if (!twin) continue;
        const message = `The name ${name} is taken by ${twin.definition.location.file}.`;
        entry.error ??= error('duplicate-name', message, 'Rename one of them.', location);
      }
    }
    for (const entry of this.entries) {
      if (
        entry.kind === 'source' ||
        entry.kind === 'analysis' ||
        isEphemeral(entry) ||
        !isEnabled(entry.config)
      )
        continue;
      const owner = this.claim(entry.relation, entry.id);
      if (owner === entry.id) continue;
      const message = `${entry.id} and ${owner} would both write ${relationKey(entry.relation)}.`;
      entry.error ??= error(
        'duplicate-table',
        message,
        'Give one another alias or schema.',
        entry.definition.location,
      );
    }
  }

  /** Makes `id` the writer of a relation, unless another is. Returns the writer. */
  claim(relation: Relation, id: string): string {
    const key = relationKey(relation);
    if (!this.byRelation.has(key)) this.byRelation.set(key, [id]);
    return this.byRelation.get(key)![0]!;
  }

  /** Adds a writer: several tasks may fill one table. */
  share(relation: Relation, id: string): void {
    this.byRelation.set(relationKey(relation), [...new Set([...this.writersOf(relation), id])]);
  }

  writersOf(relation: Relation): string[] {
    return this.byRelation.get(relationKey(relation)) ?? [];
  }

  nodeAt(relation: Relation): string | undefined {
    return this.writersOf(relation)[0];
  }

  /** The nodes behind a table name of one to three parts, resolved as the engine would. */
  writersNamed(parts: string[]): string[] {
    const [name = '', second, third] = parts.toReversed();
    const { database, schema } = this.project.target;
    if (second === undefined) return this.writersOf({ database, schema, name });
    if (third !== undefined) return this.writersOf({ database: third, schema: second, name });
    const inSchema = this.writersOf({ database, schema: second, name });
    return inSchema.length > 0 ? inSchema : this.writersOf({ database: second, schema: 'main', name });
  }

  /** The only node with this name, in whatever schema. */
  onlyNamed(name: string): Entry | undefined {
    const named = this.entries.filter(
      (entry) =>
        entry.kind !== 'analysis' &&
        isEnabled(entry.config) &&
        entry.definition.name.toLowerCase() === name.toLowerCase(),
    );
    return named.length === 1 ? named[0] : undefined;
  }

  private relationOf(
    kind: string,
    written: Definition,
    config: JsonObject,
  ): Pick<Entry, 'relation' | 'error'> {
    const { name, packageName, location } = written;
    try {
      return {
        relation: this.renderer.relationFor({
          kind,
          name,
          packageName,
          file: location.file,
          config,
          written,
        }),
      };
    } catch (thrown) {
      const { database, schema } = this.project.target;
      return { relation: { database, schema, name }, error: toDiagnostic(thrown, location) };
    }
  }

  private add(key: string, entry: Entry): void {
    this.entries.push(entry);
    this.byName.set(key, [...(this.byName.get(key) ?? []), entry]);
  }

  private unknown(reference: Reference): Diagnostic {
    const { name, location } = reference;
    if (reference.kind === 'ref') {
      const source = this.project.sources.find((candidate) => candidate.name === name);
      return unknownName({
        code: 'unknown-ref',
        message: `There is no model, seed or snapshot named ${name}.`,
        name,
        candidates: source
          ? []
          : this.entries.flatMap((entry) => (entry.kind === 'source' ? [] : entry.definition.name)),
        remedy: source
          ? `It is a source: write source('${source.sourceName}', '${name}').`
          : `Create models/${name}.sql.`,
        location,
      });
    }
    const { sourceName } = reference;
    const tables = this.project.sources.filter((source) => source.sourceName === sourceName);
    const known = tables.length > 0;
    return unknownName({
      code: 'unknown-source',
      message: known
        ? `The source ${sourceName} has no table ${name}.`
        : `There is no source named ${sourceName}.`,
      name: known ? name : sourceName,
      candidates: known
        ? tables.map((table) => table.name)
        : this.project.sources.map((source) => source.sourceName),
      remedy: `Declare it under "sources:" in a YAML file, with "- name: ${name}" among its tables.`,
      location,
    });
  }
}
