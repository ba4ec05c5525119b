import type { EncodedHistory } from '../storage/types.ts';
import type { WorkspaceEvent } from '../workspace/types.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { EncodedHistoryCalls } from './history.ts';

/** An object as seen from another thread: the same methods and services, all asynchronous. */
export type Remote<T> = {
  readonly [Key in keyof T]: T[Key] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : Remote<T[Key]>;
};

/** The gzipped engine from `offset` on, as far as it has arrived. Empty at its end. */
export type ReadEngine = (offset: number) => Promise<Uint8Array<ArrayBuffer>[]>;

export interface StartOptions {
  /** Where Pyodide's files are, on the app's own origin. */
  pythonUrl: string;
  /** The worker holds this Web Lock for as long as it lives. */
  lifeLock: string;
  /** Of the page's `StopFlag`. */
  stopUrl: string;
}

export type ServedWorkspace = Workspace & { encodedHistory: EncodedHistoryCalls };

/** What the worker exposes. `workspace` is there once `start` has returned. */
export interface Door {
  start(options: StartOptions, readEngine: ReadEngine): Promise<void>;
  /** Cancels all work. The page has raised its `StopFlag`, which has a new URL. */
  cancel(stopUrl: string): void;
  statusOf(url: string): Promise<number>;
  workspace?: ServedWorkspace;
}

/** Events share Comlink's channel, so that they stay in order with its replies. */
export interface EventMessage {
  event: WorkspaceEvent;
  /** With a `history` event. */
  history?: EncodedHistory;
}
