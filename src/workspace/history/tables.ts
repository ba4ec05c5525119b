import type { Manifest, ManifestNode, ModelNode } from '../../compiler/manifest.ts';
import { fingerprint } from '../../compiler/fingerprint.ts';
import { fail } from '../../diagnostics/index.ts';
import type { Engine } from '../../engine/types.ts';
import type { JsonObject } from '../../project/types.ts';
import { relationKey, type Relation } from '../../sql/quote.ts';
import type { Catalog } from '../../tasks/catalog.ts';
import type { History, HistoryTable } from './service.ts';

export function holdsHistory(node: ManifestNode): node is ModelNode {
  return 'materialized' in node && (node.materialized === 'incremental' || node.materialized === 'snapshot');
}

/**
 * A copy, outside the engine, of every table that cannot be rebuilt from the files. It is taken
 * after each node that changes one, so a crash loses nothing.
 */
export class HistoryTables {
  /** Saved with the tables. Emit a `history` event after changing it. */
  extra: JsonObject = {};
  private tables = new Map<string, HistoryTable>();

  has(relation: Relation): boolean {
    return this.tables.has(relationKey(relation));
  }

  /** Copies a table that `owner` has just written. */
  keep(engine: Engine, owner: ManifestNode, relation: Relation): void {
    const table = { ...engine.saveTable(relation), owner: owner.id, signature: signatureOf(owner) };
    this.tables.set(relationKey(relation), table);
  }

  /** Forgets a table that its owner has dropped. */
  release(relation: Relation): void {
    this.tables.delete(relationKey(relation));
  }

  drop(name: string, catalog: Catalog): void {
    const table = this.tables.get(name);
    if (!table) fail('unknown-table', `No table ${name} holds history.`, 'Check its name.');
    catalog.drop(table.relation);
    this.tables.delete(name);
  }

  /** Names of the tables that no node writes any more. */
  orphans(manifest: Manifest): string[] {
    return [...this.tables].filter(([, table]) => isOrphan(table, manifest)).map(([name]) => name);
  }

  /**
   * Moves tables after their renamed or relocated models, and out of the way of a node that would
   * overwrite them. Returns whether any moved.
   */
  follow(manifest: Manifest, catalog: Catalog): boolean {
    if (this.tables.size === 0) return false;
    const before = [...this.tables.keys()].join();
    const placed = [...manifest.nodes.values()].filter(
      (node) => 'relation' in node && !node.error && overwrites(node),
    );
    const homes = new Map(
      placed.flatMap((node) =>
        'relation' in node && node.relation ? [[relationKey(node.relation), node] as const] : [],
      ),
    );
    const keepers = placed.filter(holdsHistory);
    for (const [name, table] of [...this.tables]) {
      const owner = manifest.nodes.get(table.owner);
      if (owner?.error) continue;
      const occupant = homes.get(name);
      const heir =
        keepers.find((node) => node === owner) ??
        keepers.find((node) => !owner && !this.has(node.relation) && signatureOf(node) === table.signature) ??
        keepers.find((node) => node === occupant);
      if (heir && (heir === occupant || !this.has(heir.relation))) {
        this.move({ ...table, owner: heir.id, signature: signatureOf(heir) }, heir.relation, catalog);
      } else if (occupant) this.move(table, this.asideOf(table.relation), catalog);
    }
    return before !== [...this.tables.keys()].join();
  }

  snapshot(): History {
    return { tables: [...this.tables.values()], extra: this.extra };
  }

  /** Takes effect at once; the engine gets the tables at its next turn. */
  replace({ tables, extra }: History): void {
    this.tables = new Map(tables.map((table) => [relationKey(table.relation), table]));
    this.extra = extra;
  }

  restoreInto(engine: Engine): void {
    for (const table of this.tables.values()) engine.restoreTable(table);
  }

  /** Copies every table again, after SQL that may have changed or dropped any. Returns whether there were some. */
  resave(engine: Engine, catalog: Catalog): boolean {
    const tables = [...this.tables];
    for (const [name, table] of tables) {
      if (catalog.kindOf(table.relation) === 'table')
        this.tables.set(name, { ...table, ...engine.saveTable(table.relation) });
      else this.tables.delete(name);
    }
    return tables.length > 0;
  }

  private move(table: HistoryTable, to: Relation, catalog: Catalog): void {
    if (relationKey(to) !== relationKey(table.relation)) {
      catalog.move(table.relation, to);
      this.release(table.relation);
    }
    this.tables.set(relationKey(to), { ...table, relation: to });
  }

  private asideOf(relation: Relation): Relation {
    const aside = { ...relation, name: `${relation.name}__history` };
    return this.has(aside) ? this.asideOf(aside) : aside;
  }
}

/** A task carries on from the table that it finds, and a source with no file only points at it. */
function overwrites(node: ManifestNode): boolean {
  return node.kind !== 'task' && !(node.kind === 'source' && node.data.files.length === 0);
}

function isOrphan(table: HistoryTable, manifest: Manifest): boolean {
  const owner = manifest.nodes.get(table.owner);
  if (owner && (owner.error || owner.kind === 'task')) return false;
  const key = relationKey(table.relation);
  const inherits = (node: ManifestNode) =>
    node.kind === 'task' && node.outputs.some((output) => relationKey(output) === key);
  if (!owner && [...manifest.nodes.values()].some(inherits)) return false;
  return !(owner && holdsHistory(owner) && relationKey(owner.relation) === relationKey(table.relation));
}

function signatureOf(node: ManifestNode): string {
  return holdsHistory(node) ? fingerprint(node.body.text) : node.fingerprint;
}
