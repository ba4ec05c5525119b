import type { ManifestNode } from '../../compiler/manifest.ts';
import { literal, relationKey, relationSql, type Relation } from '../../sql/quote.ts';
import { codeTokens, isWord } from '../../sql/tokens.ts';
import type { Session, Turn } from '../session.ts';
import { recall, remember, type SavedView } from './store.ts';

/** Saving may take at most one part in this many of a run, or appending per item would be quadratic. */
const TIME_SHARE = 10;

interface Change {
  relation: Relation;
  task: ManifestNode;
  place: SavedView['place'];
}

/** Copies what tasks write into the history, since nothing can derive it again. */
export class TableKeeper {
  private readonly changes = new Map<string, Change>();
  private nextSave = 0;

  constructor(
    private readonly session: Session,
    private readonly turn: Turn,
  ) {}

  note(relations: Relation[], task: ManifestNode, place: Change['place']): void {
    const { compilation, history, catalog } = this.turn;
    const { state } = this.session;
    for (const relation of relations) {
      const owner = this.derivedOwner(relation);
      // What reads this table through a source is stale now, whether or not the task declares it.
      for (const { id, relation: its, kind } of owner ? [] : compilation.linker.directory.entries) {
        if (kind === 'source' && relationKey(its) === relationKey(relation)) state.forget(id);
      }
      if (owner && catalog.kindOf(relation)) state.markAltered(owner.id);
      else if (owner) state.forget(owner.id);
      if (!owner || history.has(relation))
        this.changes.set(relationKey(relation), { relation, task: owner ?? task, place });
    }
    if (performance.now() >= this.nextSave) this.save();
  }

  save(): void {
    const { engine, catalog, history } = this.turn;
    if (this.changes.size === 0 || engine.broken) return;
    const started = performance.now();
    const views = recall(history.extra).views.filter(
      ({ relation }) => !this.changes.has(relationKey(relation)),
    );
    for (const { relation, task, place } of this.changes.values()) {
      const kind = catalog.kindOf(relation);
      if (kind === 'table') history.keep(engine, task, relation);
      else history.release(relation);
      if (kind === 'view') views.push({ relation, place, sql: this.definitionOf(relation), owner: task.id });
    }
    this.changes.clear();
    remember(history, { views });
    this.session.emit({ type: 'history' });
    this.nextSave = performance.now() + (performance.now() - started) * TIME_SHARE;
  }

  /** The model, seed or source with a file that the table belongs to. */
  private derivedOwner(relation: Relation): ManifestNode | undefined {
    const { compilation } = this.turn;
    const node = compilation.node(compilation.linker.nodeAt(relation) ?? '');
    const isDerived =
      node && node.kind !== 'task' && !(node.kind === 'source' && node.data.files.length === 0);
    return isDerived ? node : undefined;
  }

  /** The engine's own text of a view leaves out its catalog, so the name is put in anew. */
  private definitionOf(view: Relation): string {
    const [database, schema, name] = [view.database, view.schema, view.name].map((part) =>
      literal(part.toLowerCase()),
    );
    const { rows } = this.turn.engine.query(
      `SELECT sql FROM duckdb_views() WHERE (lower(database_name), lower(schema_name), lower(view_name)) = (${database}, ${schema}, ${name})`,
    );
    const sql = String(rows[0]![0]);
    const rest = codeTokens(sql).find((token) => token.text === '(' || isWord(token, 'as'))!;
    return `CREATE VIEW ${relationSql(view)} ${sql.slice(rest.start)}`;
  }
}
