import { fail } from '../diagnostics/index.ts';

export interface Progress {
  loaded: number;
  total: number;
}

/** The engine's download. It is kept, so that a restart needs no network. */
export class Download {
  #chunks: Uint8Array<ArrayBuffer>[] = [];
  #loaded = 0;
  #state: 'running' | 'done' | 'failed' = 'running';
  #waiting: (() => void)[] = [];
  readonly #url: URL;
  readonly #total: number;
  readonly #report: (progress: Progress) => void;

  constructor(url: URL, total: number, report: (progress: Progress) => void) {
    this.#url = url;
    this.#total = total;
    this.#report = report;
    void this.#run();
  }

  /** The bytes from `offset` on that have arrived, waiting for some. Empty at the end. */
  async read(offset: number): Promise<Uint8Array<ArrayBuffer>[]> {
    if (this.#state === 'failed' && offset === 0) void this.#run();
    while (this.#state === 'running' && this.#loaded <= offset) {
      await new Promise<void>((resolve) => this.#waiting.push(resolve));
    }
    if (this.#state === 'failed') {
      fail(
        'engine-download',
        'The SQL engine could not be downloaded.',
        'Check your connection and try again.',
      );
    }
    let start = 0;
    return this.#chunks.flatMap((chunk) => {
      const from = Math.max(0, offset - start);
      start += chunk.length;
      return from < chunk.length ? [chunk.subarray(from)] : [];
    });
  }

  async #run(): Promise<void> {
    this.#state = 'running';
    this.#chunks = [];
    this.#loaded = 0;
    try {
      const response = await fetch(this.#url);
      const reader = response.ok ? response.body?.getReader() : undefined;
      for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
        this.#chunks.push(next.value);
        this.#loaded += next.value.length;
        this.#report({ loaded: this.#loaded, total: this.#total });
        this.#wake();
      }
    } catch {
      // The count of bytes below tells the readers.
    }
    this.#state = this.#loaded === this.#total ? 'done' : 'failed';
    this.#wake();
  }

  #wake(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
