import { fail, QuernError } from '../diagnostics/index.ts';
import type { FileContent } from '../project/types.ts';
import { copyOf } from './content.ts';
import { databaseEvents, keysUnder, transact, type ProjectRecord } from './database.ts';
import { checkHistory } from './history.ts';
import { readLocal, writeLocal } from './local.ts';
import type { Changes, FileChanges, ProjectData, ProjectInfo, Store, StoreEvent } from './types.ts';

/** Text edits that the page left in `localStorage` as it closed. */
interface Stash {
  writer: string;
  /** A save that began later makes it void, even if a crash kept it from being removed. */
  time: number;
  files: [path: string, text: string | null][];
}

/** Tells other tabs who may write a project now. */
interface Claim {
  id: string;
  writer?: string;
}

const CHANNEL = 'quern-projects';
/** So much of a project's data is copied as it opens, which takes time and room. */
const MOST_COPIED_BYTES = 200e6;
const RECHECK_MS = 500;
const stashKey = (id: string) => `quern-stash-1:${id}`;

/** `crypto.randomUUID` is missing on plain HTTP. */
export function randomId(): string {
  return [...crypto.getRandomValues(new Uint32Array(3))].map((word) => word.toString(36)).join('');
}

function announce(claim: Claim): void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.postMessage(claim);
  channel.close();
}

/** The most recently used first. */
export async function listProjects(): Promise<ProjectRecord[]> {
  const records = await transact(['projects'], 'readonly', ({ store }) => store.getAll()).catch(explain);
  return records.sort((a, b) => b.used - a.used);
}

export async function deleteProject(id: string): Promise<void> {
  await transact(['projects', 'files', 'versions', 'history'], 'readwrite', (transaction) =>
    Promise.all([
      transaction.objectStore('projects').delete(id),
      transaction.objectStore('files').delete(keysUnder(id)),
      transaction.objectStore('versions').delete(keysUnder(id)),
      transaction.objectStore('history').delete(id),
    ]),
  );
  writeLocal(stashKey(id), undefined);
  announce({ id });
}

/**
 * A project in IndexedDB. The tab that opened it last is its one writer. Each write checks that in
 * its own transaction, so two tabs cannot overwrite each other however their messages are timed.
 */
export class BrowserStore implements Store {
  readonly place = 'browser';
  readonly id: string;
  #writer = randomId();
  readonly #closed = new AbortController();
  #listener?: (event: StoreEvent) => void;
  /** The claim could not be written, so `#writer` is the last writer's and the next save claims. */
  #unclaimed = false;
  #displaced = false;
  /** Set until the project's record exists. */
  #newInfo?: ProjectInfo;

  /** With `info`, the first save creates the project. Without, call `load`. */
  constructor(id: string, info?: ProjectInfo) {
    this.id = id;
    this.#newInfo = info;
  }

  /** Becomes the project's writer and reads it. `stashed` holds edits that have yet to be saved. */
  async load(): Promise<ProjectData & { stashed: FileChanges; damagedHistory?: Blob }> {
    const { id } = this;
    // A full store may refuse even the claim, and the project must still open so that it can be exported.
    const claimed = await this.#claim().catch(() => undefined);
    const [record, keys, contents, history] = await transact(
      ['projects', 'files', 'history'],
      'readonly',
      (transaction) =>
        Promise.all([
          transaction.objectStore('projects').get(id),
          transaction.objectStore('files').getAllKeys(keysUnder(id)),
          transaction.objectStore('files').getAll(keysUnder(id)),
          transaction.objectStore('history').get(id),
        ]),
    );
    if (!record) fail('no-project', 'That project is no longer in this browser.', 'Open another one.');
    if (claimed) announce({ id, writer: this.#writer });
    else this.#writer = record.writer;
    this.#unclaimed = !claimed;
    const stash = readLocal<Stash>(stashKey(id));
    const { writer, used } = claimed ?? record;
    const stashed = new Map(stash?.writer === writer && stash.time >= used ? stash.files : []);
    if (stashed.size > 0) this.stash({ files: stashed });
    const copies = await withDataCopied(contents);
    return {
      info: record.info,
      files: new Map<string, FileContent>(keys.map(([, path], index) => [path, copies[index]!])),
      stashed,
      ...(history && (await readHistory(history))),
    };
  }

  async save({ files, info, history }: Changes): Promise<void> {
    const { id } = this;
    const used = Date.now();
    const writer = this.#unclaimed ? randomId() : this.#writer;
    try {
      await transact(
        ['projects', 'files', 'history'],
        'readwrite',
        async (transaction) => {
          const record = await transaction.objectStore('projects').get(id);
          const known = record ? record.writer === this.#writer && record.info : this.#newInfo;
          if (!known) {
            this.#displace();
            fail('displaced', 'Another tab has opened or deleted this project.', 'Continue in a copy.');
          }
          const store = transaction.objectStore('files');
          await Promise.all([
            transaction.objectStore('projects').put({ id, info: info ?? known, used, writer }),
            history && transaction.objectStore('history').put(history, id),
            ...[...files].map(async ([path, content]) =>
              content === null ? store.delete([id, path]) : store.put(content, [id, path]),
            ),
          ]);
        },
        { durability: 'strict' },
      );
    } catch (thrown) {
      explain(thrown);
    }
    this.#writer = writer;
    this.#unclaimed = false;
    this.#newInfo = undefined;
    if ((readLocal<Stash>(stashKey(id))?.time ?? Infinity) <= used) writeLocal(stashKey(id), undefined);
  }

  stash({ files, history, info }: Changes): boolean {
    // A displaced tab's stash would be void, and would replace that of the tab that took over.
    if (this.#newInfo || this.#displaced) return false;
    // A removal may be half of a move, so it is kept only if every write is.
    const whole = ![...files.values()].some((content) => content instanceof Blob);
    const texts = [...files].filter(([, content]) => whole || typeof content === 'string') as Stash['files'];
    const written = writeLocal(stashKey(this.id), {
      writer: this.#writer,
      time: Date.now(),
      files: texts,
    } satisfies Stash);
    return written && whole && !history && !info;
  }

  watch(listener: (event: StoreEvent) => void): void {
    const { signal } = this.#closed;
    this.#listener = listener;
    const channel = new BroadcastChannel(CHANNEL);
    channel.onmessage = ({ data }: MessageEvent<Claim>) => {
      if (data.id === this.id && data.writer !== this.#writer) this.#displace();
    };
    signal.addEventListener('abort', () => channel.close());
    databaseEvents.addEventListener('close', () => void this.#noticeErasure(), { signal });
  }

  close(): void {
    this.#listener = undefined;
    this.#closed.abort();
  }

  #displace(): void {
    this.#displaced = true;
    this.#listener?.({ type: 'displaced' });
  }

  /** Asks until the browser answers: Chrome refuses a connection while it is erasing. */
  async #noticeErasure(): Promise<void> {
    try {
      const record = await transact(['projects'], 'readonly', ({ store }) => store.get(this.id));
      if (!record && !this.#newInfo) this.#listener?.({ type: 'erased' });
    } catch (thrown) {
      if (this.#listener && !(thrown instanceof QuernError))
        setTimeout(() => this.#noticeErasure(), RECHECK_MS);
    }
  }

  /** Returns the record as it was. */
  #claim(): Promise<ProjectRecord | undefined> {
    return transact(['projects'], 'readwrite', async ({ store }) => {
      const record = await store.get(this.id);
      if (record) await store.put({ ...record, used: Date.now(), writer: this.#writer });
      return record;
    });
  }
}

/** A Blob from the database cannot be read once the site's data is cleared, when this tab has the last copy. */
function withDataCopied(contents: FileContent[]): Promise<FileContent[]> {
  let room = MOST_COPIED_BYTES;
  return Promise.all(
    contents.map((content) => {
      if (typeof content === 'string' || content.size > room) return content;
      room -= content.size;
      return copyOf(content).catch(() => content);
    }),
  );
}

/** Damaged history must not lock the user out of the files. */
async function readHistory(stored: Blob) {
  try {
    return { history: await checkHistory(stored) };
  } catch (thrown) {
    if (!(thrown instanceof QuernError) || thrown.diagnostic.code === 'history-version') throw thrown;
    return { damagedHistory: stored };
  }
}

function explain(thrown: unknown): never {
  if (thrown instanceof QuernError) throw thrown;
  const { name, message } = thrown as Error;
  if (name === 'QuotaExceededError') {
    fail(
      'store-full',
      "This browser's storage is full, so your latest changes are only in this tab.",
      'Download the project, or make room by deleting another project or a data file.',
    );
  }
  fail(
    'store-unavailable',
    `This browser is not letting Quern save (${message.replace(/\.$/, '') || name}), so your changes are only in this tab.`,
    'Download the project before you close it.',
  );
}
