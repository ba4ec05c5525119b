import { formatCount, plural } from '../../diagnostics/index.ts';
import type { LogLevel, NodeResult, Status, WorkspaceEvent } from '../../workspace/types.ts';
import type { NodeState } from '../kit/status.ts';

/** One line of a run's log. */
export type Entry =
  | { type: 'node'; id: string; fraction?: number; result?: NodeResult }
  | { type: 'step'; id: string; step: string; milliseconds?: number }
  | { type: 'log'; id?: string; level: LogLevel; message: string };

type NodeEntry = Entry & { type: 'node' };

interface Ending {
  ok: boolean;
  cancelled: boolean;
  milliseconds: number;
}

const MOST_LOG_LINES = 5000;

/** What one build or command did, put together from its events. */
export class Run {
  readonly startedAt = Date.now();
  /** An entry that changes is replaced, so that only its own row is drawn again. */
  readonly entries: Entry[] = [];
  total = 0;
  done = 0;
  /** What a command printed. */
  output?: string;
  outcome?: { state: NodeState; summary: string; milliseconds: number };
  /** The line of each node that is running. A task that repeats gets a line each time. */
  readonly #running = new Map<string, number>();
  #logLines = 0;

  constructor(
    readonly id: string,
    public title: string,
    readonly live: boolean,
  ) {}

  get state(): NodeState {
    return this.outcome?.state ?? 'running';
  }

  get summary(): string {
    return this.outcome?.summary ?? `${formatCount(this.done)} of ${formatCount(this.total)}`;
  }

  /** Every node that started has ended. */
  get isIdle(): boolean {
    return this.#running.size === 0;
  }

  finish({ ok, cancelled, milliseconds }: Ending): void {
    const results = this.entries.flatMap((entry) => (entry.type === 'node' && entry.result) || []);
    const count = (...statuses: Status[]) => results.filter(({ status }) => statuses.includes(status)).length;
    const [built, passed] = [count('success'), count('pass')];
    const others = { failed: count('error', 'fail'), warned: count('warn'), skipped: count('skipped') };
    const parts = [
      cancelled && 'stopped',
      built > 0 && `${formatCount(built)} built`,
      passed > 0 && `${plural(passed, 'test')} passed`,
      ...Object.entries(others).map(([word, many]) => many > 0 && `${formatCount(many)} ${word}`),
    ];
    const busy = results.reduce((sum, result) => sum + (result.cached ? 0 : result.milliseconds), 0);
    const verdict = !ok || others.failed > 0 ? 'error' : others.warned > 0 ? 'warn' : 'success';
    this.outcome = {
      state: cancelled ? 'skipped' : verdict,
      summary: parts.filter(Boolean).join(', ') || (ok ? 'done' : 'failed'),
      milliseconds: Math.max(milliseconds, busy),
    };
  }

  add(event: WorkspaceEvent): void {
    switch (event.type) {
      case 'build-start':
        this.total += event.ids.length;
        break;
      case 'node-start':
        this.#setNode({ type: 'node', id: event.id });
        break;
      case 'node-progress':
        if (this.#running.has(event.id))
          this.#setNode({ type: 'node', id: event.id, fraction: event.fraction });
        break;
      case 'node-end':
        this.#setNode({ type: 'node', id: event.result.id, result: event.result });
        this.#running.delete(event.result.id);
        this.total = Math.max(this.total, ++this.done);
        break;
      case 'node-step': {
        const { id, step, state, milliseconds = 0 } = event;
        if (state === 'start') this.entries.push({ type: 'step', id, step });
        const line = this.entries.findLastIndex(
          (entry) => entry.type === 'step' && entry.id === id && entry.step === step,
        );
        if (state === 'end' && line !== -1) this.entries[line] = { type: 'step', id, step, milliseconds };
        break;
      }
      case 'log':
        this.#log(event);
    }
  }

  #log({ id, level, message }: Entry & { type: 'log' }): void {
    // A cleanup's lines come under other nodes, so they say whose they are.
    const author = id === undefined || this.#running.has(id) ? '' : `${id.replace(/^\w+\./, '')}: `;
    if (++this.#logLines < MOST_LOG_LINES)
      this.entries.push({ type: 'log', level, message: author + message });
    else if (this.#logLines === MOST_LOG_LINES)
      this.entries.push({ type: 'log', level: 'warning', message: 'Further log lines are left out.' });
  }

  #setNode(entry: NodeEntry): void {
    const line = this.#running.get(entry.id) ?? this.entries.length;
    this.#running.set(entry.id, line);
    this.entries[line] = entry;
  }
}
