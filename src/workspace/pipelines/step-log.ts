import type { Session } from '../session.ts';
import type { LogLevel } from '../types.ts';
import type { StepRecord } from './types.ts';

const KEPT_LINES = 200;
/** An endless loop that prints must not bury the page or the terminal. */
const SENT_LINES = 10_000;
const MAX_LINE = 4_000;

/** A step's log and its timed parts, sent as they happen. */
export class StepLog {
  /** Lines from before the step starts wait here, and become its record's. */
  lines: StepRecord['logs'] = [];
  readonly parts: StepRecord['parts'] = [];
  private sent = 0;
  private expected = 0;
  private partStarted = 0;

  constructor(
    private readonly session: Session,
    private readonly id: string,
  ) {}

  log(level: LogLevel, text: string): void {
    const message =
      text.length > MAX_LINE ? `${text.slice(0, MAX_LINE / 2)} … ${text.slice(-MAX_LINE / 2)}` : text;
    if (this.lines.push({ level, message }) > KEPT_LINES) this.lines.shift();
    const { session, id } = this;
    if (++this.sent <= SENT_LINES) session.emit({ type: 'log', id, level, message });
    else if (this.sent === SENT_LINES + 1) {
      session.emit({
        type: 'log',
        id,
        level: 'warning',
        message: `After ${SENT_LINES} lines, only the last ${KEPT_LINES} are kept.`,
      });
    }
  }

  expect(count: number, add: boolean): void {
    this.expected = count + (add ? this.expected : 0);
  }

  /** Ends the part that is under way, and starts the next if it has a name. */
  nextPart(name: string | null): void {
    const { session, id, parts } = this;
    const open = parts.at(-1);
    if (open && open.milliseconds === undefined) {
      const milliseconds = (open.milliseconds = performance.now() - this.partStarted);
      session.emit({ type: 'node-step', id, step: open.name, state: 'end', milliseconds });
      if (this.expected > 0)
        session.emit({ type: 'node-progress', id, fraction: Math.min(1, parts.length / this.expected) });
    }
    if (name === null) return;
    if (parts.push({ name }) > KEPT_LINES) parts.shift();
    this.partStarted = performance.now();
    session.emit({ type: 'node-step', id, step: name, state: 'start' });
  }
}
