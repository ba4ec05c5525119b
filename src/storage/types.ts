import type { Diagnostic } from '../diagnostics/index.ts';
import type { Column } from '../engine/types.ts';
import type { FileContent, Files } from '../project/types.ts';

/** By path; null removes the file. */
export type FileChanges = ReadonlyMap<string, FileContent | null>;

/** Table history as `encodeHistory` writes it. The page only passes it on, which costs nothing at any size. */
export type EncodedHistory = Blob;

/** A data file that a link names but does not carry. */
export interface MissingFile {
  path: string;
  bytes: number;
  columns: Column[];
}

/** What is kept beside a project's files. */
export interface ProjectInfo {
  name: string;
  /** Whether its Python may run. This and `origins` never travel in a link or a zip. */
  trusted: boolean;
  /** The other origins that its Python may reach. */
  origins: readonly string[];
  missing: readonly MissingFile[];
}

export interface ProjectData {
  info: ProjectInfo;
  files: Files;
  history?: EncodedHistory;
}

export interface Changes {
  files: FileChanges;
  info?: ProjectInfo;
  history?: EncodedHistory;
}

/** What a store learns while its project is open. */
export type StoreEvent =
  /** Something else changed these. */
  | { type: 'changed'; changes: Changes }
  /** Something else changed `path` at the same time, and its version is now at `keptAs`. */
  | { type: 'conflict'; path: string; keptAs: string }
  /** Changes from elsewhere cannot be followed, for now. */
  | { type: 'unreadable'; problem: Diagnostic }
  /** Another tab has taken the project over, or deleted it. The store refuses writes from now on. */
  | { type: 'displaced' }
  /** The browser has erased the store. */
  | { type: 'erased' };

/** Where one open project is kept. */
export interface Store {
  readonly id: string;
  readonly place: 'browser' | 'folder';
  /** Resolves once the changes would survive a crash. */
  save(changes: Changes): Promise<void>;
  /** A last, synchronous resort as the page goes. Returns whether the changes will be found again. */
  stash?(changes: Changes): boolean;
  /** `isUnsaved` tells which files have edits that an outside change must not replace. */
  watch(listener: (event: StoreEvent) => void, isUnsaved: (path: string) => boolean): void;
  close(): void;
}

/** Files from a zip, a folder or a repository. */
export interface Imported {
  name: string;
  files: Files;
  history?: EncodedHistory;
  /** Paths that were left out. */
  skipped: string[];
}
