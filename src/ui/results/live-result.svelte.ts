import { isCancellation, toDiagnostic, type Diagnostic } from '../../diagnostics/index.ts';
import type { OpenOptions, OpenResult } from '../../workspace/results/service.ts';
import type { ResultRequest } from '../../workspace/types.ts';
import type { GridSource } from '../grid/source.ts';
import { api } from '../project/worker.svelte.ts';
import { noteEngineFailure } from '../state/workbench.svelte.ts';

let channels = 0;

/** The rows that a pane shows. The newest request wins, and the last good rows outlast an error. */
export class LiveResult {
  result = $state.raw<OpenResult>();
  problem = $state.raw<Diagnostic>();
  pending = $state(false);
  readonly source = $derived(this.result && gridSource(this.result));
  readonly #channel = `result-${++channels}`;
  #requests = 0;

  async open(request: ResultRequest, options: Omit<OpenOptions, 'channel'> = {}): Promise<void> {
    const ticket = ++this.#requests;
    this.pending = true;
    try {
      const result = await api.results.open(request, { ...options, channel: this.#channel });
      if (ticket !== this.#requests) return release(result);
      release(this.result);
      this.result = result;
      this.problem = undefined;
    } catch (thrown) {
      if (ticket !== this.#requests) return;
      this.problem = { ...toDiagnostic(thrown), ...(isCancellation(thrown) && { severity: 'info' }) };
      noteEngineFailure(this.problem);
    }
    this.pending = false;
  }

  clear(): void {
    this.#requests++;
    if (this.pending) api.results.cancel(this.#channel).catch(() => {});
    release(this.result);
    this.result = this.problem = undefined;
    this.pending = false;
  }
}

function gridSource({ id, columns, rowCount, firstRows }: OpenResult): GridSource {
  return { columns, rowCount, firstRows, page: (request) => api.results.page(id, request) };
}

function release(result: OpenResult | undefined): void {
  // It fails only when the worker is gone, and the rows with it.
  if (result) api.results.close(result.id).catch(() => {});
}
