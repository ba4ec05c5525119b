import { untrack } from 'svelte';
import type { Diagnostic } from '../../diagnostics/index.ts';
import type { Query as SemanticQuery, QueryResult } from '../../semantic/types.ts';
import { api } from '../project/worker.svelte.ts';
import { liveMode } from '../state/preferences.svelte.ts';
import { Query } from '../state/query.svelte.ts';
import { workbench } from '../state/workbench.svelte.ts';

export interface Answered {
  /** The query as JSON, as it was asked. */
  asked: string;
  /** The same with full names, which are the keys of the result. */
  query: SemanticQuery;
  result: QueryResult;
  version: number;
}

let channels = 0;

/** A query's result, kept up to date as it and the project change. Create it while a component initialises. */
export class Answer {
  readonly #asked: string | undefined;
  readonly #request: Query<Answered | undefined>;
  #refreshes = $state(0);
  #rows?: Pick<QueryResult, 'columns' | 'data'> & { json: string };

  constructor(question: () => SemanticQuery | undefined) {
    const channel = `answer-${channels++}`;
    this.#asked = $derived(JSON.stringify(question()));
    this.#request = new Query(async () => {
      void this.#refreshes;
      const [asked, version] = [this.#asked, untrack(() => workbench.version)];
      if (asked === undefined) return undefined;
      const query = await api.semantic.normalize(JSON.parse(asked) as SemanticQuery);
      return {
        asked,
        query,
        version,
        result: this.#keepingRows(await api.semantic.query(query, { channel })),
      };
    });

    // A query builds what it reads. With live mode off, only a build that was asked for may set that off.
    let seen = untrack(() => workbench.version);
    let built = false;
    $effect(() => {
      built ||= workbench.building;
      if (workbench.version === seen) return;
      if (liveMode.current || built) untrack(() => this.refresh());
      [seen, built] = [workbench.version, workbench.building];
    });
  }

  /** The last result, which may be that of an earlier query while the next one runs. */
  get latest(): Answered | undefined {
    return this.problem && this.#request.value?.asked !== this.#asked ? undefined : this.#request.value;
  }

  /** The result, if it is that of the query as it stands. */
  get current(): Answered | undefined {
    return this.latest?.asked === this.#asked ? this.latest : undefined;
  }

  get problem(): Diagnostic | undefined {
    return this.#request.problem;
  }

  get pending(): boolean {
    return this.#request.pending;
  }

  /** The project or the query has changed since the result, and no newer one is on its way. */
  get stale(): boolean {
    return this.latest !== undefined && !this.pending && this.current?.version !== workbench.version;
  }

  refresh(): void {
    this.#refreshes++;
  }

  /** Most builds change no number. The same rows then stay the same objects, so that nothing is drawn again. */
  #keepingRows(result: QueryResult): QueryResult {
    const json = JSON.stringify([result.columns, result.data]);
    if (json !== this.#rows?.json) this.#rows = { json, columns: result.columns, data: result.data };
    return { ...result, columns: this.#rows.columns, data: this.#rows.data };
  }
}
