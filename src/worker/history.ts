import { decodeHistory } from '../storage/history.ts';
import type { EncodedHistory } from '../storage/types.ts';
import type { History } from '../workspace/history/service.ts';
import type { Baseline, Review } from '../workspace/review/types.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** Only workers have it. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export type EncodedBaseline = Omit<Baseline, 'history'> & { history?: EncodedHistory };

/** The workspace's calls that take table history, which the page holds only in its encoded form. */
export class EncodedHistoryCalls {
  constructor(private readonly workspace: Workspace) {}

  restore(history: EncodedHistory): void {
    this.workspace.history.restore(read(history));
  }

  reviewSince({ history, ...baseline }: EncodedBaseline): Promise<Review> {
    return this.workspace.review.since({ ...baseline, history: history && read(history) });
  }
}

/** Synchronous, so that the page's next call cannot overtake this one. */
function read(history: EncodedHistory): History {
  return decodeHistory(new Uint8Array(new FileReaderSync().readAsArrayBuffer(history)));
}
