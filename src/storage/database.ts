import { openDB, type DBSchema, type IDBPDatabase, type IDBPTransaction, type StoreNames } from 'idb';
import { fail } from '../diagnostics/index.ts';
import type { FileContent } from '../project/types.ts';
import type { EncodedHistory, ProjectInfo } from './types.ts';

const VERSION = 1;
/** Some browsers never answer a request to open the database. */
const OPEN_TIMEOUT_MS = 15_000;
/** Safari drops the connection of a tab in the background, not always with a `close` event. */
const CONNECTION_LOST = ['InvalidStateError', 'UnknownError'];

export interface ProjectRecord {
  id: string;
  info: ProjectInfo;
  /** When it was last opened, or its last save began, in milliseconds since 1970. */
  used: number;
  /** The last opening of the project. Only that one may write. */
  writer: string;
}

interface Schema extends DBSchema {
  projects: { key: string; value: ProjectRecord };
  files: { key: [project: string, path: string]; value: FileContent };
  versions: { key: [project: string, path: string, time: number]; value: FileContent };
  /** By project. */
  history: { key: string; value: EncodedHistory };
}

/** Fires `close` when the browser ends the connection, which may be because it has erased the database. */
export const databaseEvents = new EventTarget();

let opened: Promise<IDBPDatabase<Schema>> | undefined;

/**
 * Runs `work` in a transaction that commits whole or not at all, and throws the first cause. It may
 * await only the transaction's own requests, and may be run a second time.
 */
export async function transact<Names extends StoreNames<Schema>[], Mode extends 'readonly' | 'readwrite', T>(
  names: [...Names],
  mode: Mode,
  work: (transaction: IDBPTransaction<Schema, Names, Mode>) => Promise<T>,
  options?: IDBTransactionOptions,
): Promise<T> {
  for (let isRetry = false; ; isRetry = true) {
    const connection = (opened ??= connect());
    let transaction: IDBPTransaction<Schema, Names, Mode> | undefined;
    try {
      transaction = (await connection).transaction<Names, Mode>(names, mode, options);
      return (await Promise.all([work(transaction), transaction.done]))[0];
    } catch (thrown) {
      const cause = (transaction && abort(transaction)) ?? thrown;
      const isLost = CONNECTION_LOST.includes((cause as Error).name);
      if (isLost || !transaction) disconnect(connection);
      if (isRetry || !isLost) throw cause;
    }
  }
}

/** Every key that starts with these parts. An array sorts after any string or number. */
export function keysUnder(...prefix: string[]): IDBKeyRange {
  return IDBKeyRange.bound(prefix, [...prefix, []]);
}

/** Returns the error that had ended the transaction, if one had. */
function abort(transaction: Pick<IDBTransaction, 'abort' | 'error'>): DOMException | null {
  try {
    transaction.abort();
  } catch {
    // It had ended already.
  }
  return transaction.error;
}

function disconnect(connection: typeof opened): void {
  if (opened === connection) opened = undefined;
  connection?.then((db) => db.close()).catch(() => {});
}

async function connect(): Promise<IDBPDatabase<Schema>> {
  const closed = () => {
    disconnect(opened);
    databaseEvents.dispatchEvent(new Event('close'));
  };
  const opening = openDB<Schema>('quern', VERSION, {
    upgrade(db) {
      db.createObjectStore('projects', { keyPath: 'id' });
      db.createObjectStore('files');
      db.createObjectStore('versions');
      db.createObjectStore('history');
    },
    // An open connection would hold up a newer Quern's upgrade, or the database's deletion.
    blocking(_current, _next, event) {
      (event.target as IDBDatabase).close();
      closed();
    },
    terminated: closed,
  });
  const timeout = new Promise<never>((_, reject) =>
    setTimeout(reject, OPEN_TIMEOUT_MS, new Error('no answer')),
  );
  return Promise.race([opening, timeout]).catch((thrown: unknown) => {
    if ((thrown as Error).name !== 'VersionError') throw thrown;
    fail(
      'store-version',
      'The projects in this browser were saved by a newer Quern, so this one can neither open nor save them.',
      'Download any changes that you made here, then reload to update.',
    );
  });
}
