import type { ClientEvent } from '../../worker/client.ts';
import type { NodeResult } from '../../workspace/types.ts';
import { Redraw } from '../kit/timing.ts';

type News = NodeResult | 'queued' | 'running';

interface Progress {
  done: number;
  total: number;
  live: boolean;
}

/** What events have said of nodes since the project was last compiled. */
export class BuildNews {
  // eslint-disable-next-line svelte/prefer-svelte-reactivity -- a signal per node is slow with thousands
  readonly #byId = new Map<string, News>();
  #progress?: Progress;
  #redraws = $state(0);
  readonly #redraw = new Redraw(() => this.#redraws++);

  get progress(): Progress | undefined {
    void this.#redraws;
    return this.#progress;
  }

  get(id: string): News | undefined {
    void this.#redraws;
    return this.#byId.get(id);
  }

  add(event: ClientEvent): void {
    switch (event.type) {
      case 'build-start':
        this.#progress = { done: 0, total: event.ids.length, live: event.live };
        for (const id of event.ids) this.#byId.set(id, 'queued');
        return this.#redraw.soon();
      case 'node-start':
        this.#byId.set(event.id, 'running');
        return this.#redraw.soon();
      case 'node-end': {
        const before = this.#progress;
        this.#progress = before && { ...before, done: Math.min(before.total, before.done + 1) };
        this.#byId.set(event.result.id, event.result);
        return this.#redraw.soon();
      }
      case 'build-end':
      case 'restarted':
        this.#progress = undefined;
        this.#forget((news) => typeof news === 'string');
    }
  }

  /** The results so far, which a compile that has just answered has too. */
  get results(): ReadonlySet<News> {
    // eslint-disable-next-line svelte/prefer-svelte-reactivity -- it never changes
    return new Set([...this.#byId.values()].filter((news) => typeof news === 'object'));
  }

  forget(results: ReadonlySet<News>): void {
    this.#forget((news) => results.has(news));
  }

  clear(): void {
    this.#progress = undefined;
    this.#forget(() => true);
  }

  #forget(isOld: (news: News) => boolean): void {
    for (const [id, news] of this.#byId) if (isOld(news)) this.#byId.delete(id);
    this.#redraw.now();
  }
}
