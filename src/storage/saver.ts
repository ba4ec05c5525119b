import { toDiagnostic, type Diagnostic } from '../diagnostics/index.ts';
import type { FileContent, Files } from '../project/types.ts';
import { applyChanges } from './changes.ts';
import type { Changes, FileChanges, Store } from './types.ts';
import { keepVersions } from './versions.ts';

/** Edits within this time share a write. */
const DELAY_MS = 200;
const RETRY_MS = 5000;

export type SaveStatus = { state: 'saved' | 'saving' } | { state: 'unsaved'; problem: Diagnostic };

const isEmpty = ({ files, info, history }: Changes) => files.size === 0 && !info && !history;

/** Takes a project's changes to its store. A change stays here until the store has it. */
export class Saver {
  readonly #store: Store;
  readonly #report: (status: SaveStatus) => void;
  readonly #saved: Map<string, FileContent>;
  readonly #pending: Changes & { files: Map<string, FileContent | null> } = { files: new Map() };
  #problem?: Diagnostic;
  #timer?: ReturnType<typeof setTimeout>;
  #writing: Promise<unknown> = Promise.resolve();
  #closed = false;

  constructor(store: Store, saved: Files, report: (status: SaveStatus) => void) {
    this.#store = store;
    this.#saved = new Map(saved);
    this.#report = report;
  }

  /** What the store does not have yet, if anything. */
  get unsaved(): Changes | undefined {
    return isEmpty(this.#pending) ? undefined : this.#pending;
  }

  add({ files = new Map(), info, history }: Partial<Changes>): void {
    for (const [path, content] of files) this.#pending.files.set(path, content);
    this.#pending.info = info ?? this.#pending.info;
    this.#pending.history = history ?? this.#pending.history;
    if (this.#problem) this.#cancelTimer();
    this.#schedule(DELAY_MS);
  }

  /** Takes note of changes that reached the store from elsewhere. */
  adopt(files: FileChanges): Promise<void> {
    const before = new Map(this.#saved);
    applyChanges(this.#saved, files);
    // Versions are a convenience: a store with no room for them must not stop the saving itself.
    return keepVersions(this.#store.id, before, files).catch(() => {});
  }

  /** Saves now. Resolves to whether everything is saved. */
  async flush(): Promise<boolean> {
    this.#cancelTimer();
    await (this.#writing = this.#writing.then(() => this.#write()));
    return !this.unsaved;
  }

  close(): void {
    this.#closed = true;
    this.#cancelTimer();
    this.#store.close();
  }

  async #write(): Promise<void> {
    if (this.#closed) return;
    if (this.unsaved) {
      try {
        const { files } = await this.#save({ ...this.#pending, files: new Map(this.#pending.files) });
        this.#problem = undefined;
        await this.adopt(files);
      } catch (thrown) {
        this.#problem = toDiagnostic(thrown);
        await this.#saveWhatFits();
      }
    }
    this.#schedule(this.#problem ? RETRY_MS : DELAY_MS);
  }

  async #save(changes: Changes): Promise<Changes> {
    await this.#store.save(changes);
    const pending = this.#pending;
    for (const [path, content] of changes.files)
      if (pending.files.get(path) === content) pending.files.delete(path);
    if (pending.info === changes.info) pending.info = undefined;
    if (pending.history === changes.history) pending.history = undefined;
    return changes;
  }

  /** A data file that does not fit must hold up nothing else, least of all the removals that would make room. */
  async #saveWhatFits(): Promise<void> {
    const pending = [...this.#pending.files];
    const written = new Set(this.#pending.files.values());
    const freesRoom = ([path, content]: (typeof pending)[number]) => {
      const old = this.#saved.get(path);
      return content === null && old instanceof Blob && !written.has(old);
    };
    const { info, history } = this.#pending;
    const parts: Changes[] = [
      { files: new Map(pending.filter(freesRoom)) },
      { files: new Map(pending.filter(([, content]) => typeof content === 'string')), info },
      { files: new Map(), history },
    ];
    for (const part of parts) {
      if (isEmpty(part) || this.#closed) continue;
      const saved = await this.#save(part).catch(() => undefined);
      if (saved) applyChanges(this.#saved, saved.files);
    }
  }

  #schedule(delay: number): void {
    if (this.#closed) return;
    if (!this.unsaved) this.#problem = undefined;
    else this.#timer ??= setTimeout(() => void this.flush(), delay);
    this.#report(
      this.#problem
        ? { state: 'unsaved', problem: this.#problem }
        : { state: this.unsaved ? 'saving' : 'saved' },
    );
  }

  #cancelTimer(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
