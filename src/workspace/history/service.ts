import type { SavedTable } from '../../engine/types.ts';
import type { JsonObject } from '../../project/types.ts';
import type { Session } from '../session.ts';

export interface HistoryTable extends SavedTable {
  /** Id of the node that wrote it. */
  owner: string;
  /** A hash of the owner's SQL, by which the table follows a rename. */
  signature: string;
}

/** All that cannot be derived from a project's files. */
export interface History {
  tables: HistoryTable[];
  /** Small state by feature, such as past pipeline runs. */
  extra: JsonObject;
}

/** The tables that hold history, for whoever stores them between visits. */
export class HistoryService {
  constructor(private readonly session: Session) {}

  /** As of the end of the last node that changed it. It does not wait for a running build. */
  save(): History {
    return this.session.history.snapshot();
  }

  /** Call after `setFiles`. It needs no engine, so neither Stop nor a failed download can lose it. */
  restore(history: History): void {
    this.session.startOver(history);
  }

  /** Deletes one of `ProjectView.orphans` for good. */
  drop(table: string): Promise<void> {
    return this.session.turn(({ catalog }) => {
      this.session.history.drop(table, catalog);
      this.session.emit({ type: 'history' });
    });
  }
}
