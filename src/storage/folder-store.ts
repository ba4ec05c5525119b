import { fail, QuernError, toDiagnostic, type Diagnostic } from '../diagnostics/index.ts';
import type { FileContent } from '../project/types.ts';
import { isCodeFile } from './content.ts';
import {
  FOLDER_HEADER,
  type Listing,
  type ServedFolder,
  type TextFile,
  type Written,
} from './folder-protocol.ts';
import { checkHistory } from './history.ts';
import { readLocal, writeLocal } from './local.ts';
import { HISTORY_PATH } from './paths.ts';
import type { Changes, ProjectData, ProjectInfo, Store, StoreEvent } from './types.ts';

const POLL_MS = 400;

type Read = Map<string, { content: FileContent | null; tag?: string }>;

/** The folder that `quern serve DIR` serves. The disk is the truth, and the page follows it. */
export class FolderStore implements Store {
  readonly place = 'folder';
  readonly id: string;
  readonly #folder: ServedFolder;
  /** The state of each file that the page's copy came from. */
  readonly #tags = new Map<string, string>();
  #listener?: (event: StoreEvent) => void;
  /** Reads and writes take turns, so that a listing never predates a write. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(folder: ServedFolder) {
    this.#folder = folder;
    this.id = `folder-${folder.id}`;
  }

  async load(): Promise<ProjectData> {
    const { files, history } = this.#accept(await this.#readChanged());
    const info = readLocal<ProjectInfo>(this.#infoKey) ?? { trusted: true, origins: [], missing: [] };
    return { info: { ...info, name: this.#folder.name }, files: files as ProjectData['files'], history };
  }

  save({ files, info, history }: Changes): Promise<void> {
    if (info) writeLocal(this.#infoKey, info);
    const changes = [...files];
    if (history) changes.push([HISTORY_PATH, history]);
    // A move writes before it removes, so that a crash between the two loses nothing. But a name that
    // differs only in case may be the same file, and a file may be in the way of a folder.
    const written = changes
      .filter(([, content]) => content !== null)
      .map(([path]) => `${path.toLowerCase()}/`);
    const inTheWay = (path: string) => written.some((other) => other.startsWith(`${path.toLowerCase()}/`));
    const turn = ([path, content]: (typeof changes)[number]) =>
      content !== null ? 1 : inTheWay(path) ? 0 : 2;
    return this.#inTurn(async () => {
      let failure: unknown;
      for (const change of changes.sort((a, b) => turn(a) - turn(b))) {
        // One file that cannot be written holds up no other write.
        if (!failure || turn(change) === 1)
          await this.#write(...change).catch((thrown: unknown) => (failure ??= thrown));
      }
      if (failure) throw failure;
    });
  }

  watch(listener: (event: StoreEvent) => void, isUnsaved: (path: string) => boolean): void {
    this.#listener = listener;
    const poll = async () => {
      const read = await this.#readChanged();
      // Saving such a file finds the change on disk and keeps both versions.
      for (const path of read.keys()) if (isUnsaved(path)) read.delete(path);
      if (read.size > 0) this.#listener?.({ type: 'changed', changes: this.#accept(read) });
    };
    let failures = 0;
    const report = (thrown: unknown) => {
      const problem = toDiagnostic(thrown);
      // One failure may be a file in mid-write. A stopped server is reported by the next save.
      if (++failures === 2 && problem.code !== 'folder-unreachable')
        listener({ type: 'unreadable', problem });
    };
    const loop = async () => {
      const start = performance.now();
      if (!document.hidden) await this.#inTurn(poll).then(() => (failures = 0), report);
      // A large folder takes longer to list, so it is asked less often.
      if (this.#listener) setTimeout(loop, Math.min(POLL_MS + 3 * (performance.now() - start), 10 * POLL_MS));
    };
    setTimeout(loop, POLL_MS);
  }

  close(): void {
    this.#listener = undefined;
  }

  get #infoKey(): string {
    return `quern-info-1:${this.id}`;
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => {});
    return done;
  }

  async #write(path: string, content: FileContent | null): Promise<void> {
    const query = new URLSearchParams({ path, tag: this.#tags.get(path) ?? '' });
    const response = await this.#call(`file?${query}`, {
      method: content === null ? 'DELETE' : 'PUT',
      body: content,
    });
    const { tag, keptAs } = (await response.json()) as Written;
    if (tag) this.#tags.set(path, tag);
    else this.#tags.delete(path);
    if (keptAs) this.#listener?.({ type: 'conflict', path, keptAs });
  }

  async #readChanged(): Promise<Read> {
    const listing = (await (await this.#call('list')).json()) as Listing;
    const present = new Set(listing.map(({ path }) => path));
    const read: Read = new Map(
      [...this.#tags.keys()].filter((path) => !present.has(path)).map((path) => [path, { content: null }]),
    );
    const changed = listing.filter(({ path, tag }) => this.#tags.get(path) !== tag).map(({ path }) => path);
    const code = changed.filter(isCodeFile);
    if (code.length > 0) {
      const response = await this.#call('texts', { method: 'POST', body: JSON.stringify(code) });
      for (const { path, tag, text } of (await response.json()) as TextFile[])
        read.set(path, { content: text, tag });
    }
    for (const path of changed.filter((path) => !isCodeFile(path))) {
      const response = await this.#call(`file?${new URLSearchParams({ path })}`);
      const bytes = await response.blob();
      const content = path === HISTORY_PATH ? await checkHistory(bytes, path) : bytes;
      read.set(path, { content, tag: response.headers.get('ETag') ?? undefined });
    }
    return read;
  }

  #accept(read: Read): Changes {
    const files = new Map<string, FileContent | null>();
    for (const [path, { content, tag }] of read) {
      if (tag) this.#tags.set(path, tag);
      else this.#tags.delete(path);
      if (path !== HISTORY_PATH) files.set(path, content);
    }
    const history = read.get(HISTORY_PATH)?.content;
    return { files, history: history instanceof Blob ? history : undefined };
  }

  async #call(path: string, init?: RequestInit): Promise<Response> {
    const url = new URL(`folder/${path}`, document.baseURI);
    const response = await fetch(url, { ...init, headers: { [FOLDER_HEADER]: this.#folder.id } }).catch(
      () => undefined,
    );
    if (response?.ok) return response;
    if (response?.headers.get('Content-Type') === 'application/json') {
      throw new QuernError((await response.json()) as Diagnostic);
    }
    fail(
      'folder-unreachable',
      `quern serve is no longer serving ${this.#folder.name}, so your latest changes are only in this tab.`,
      'Start it again on the same port and they are written, or download the project.',
    );
  }
}
