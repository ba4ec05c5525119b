import type { FileContent } from '../../project/types.ts';
import type { History } from '../history/service.ts';
import type { Answer } from './side.ts';
import type { Baseline, Pair, Review } from './types.ts';
import { Session } from '../session.ts';

/** Another state of the project, on an engine of its own so that nothing of it reaches the open one. */
interface Other {
  key?: string;
  session: Session;
  answers: Map<string, Answer>;
}

/** What edits did to tables, tests and numbers. Its code loads at first use. */
export class ReviewService {
  private other: Other | undefined;
  private running = new AbortController();

  constructor(private readonly session: Session) {}

  /** From an earlier state to the open project. A newer call, or an edit, cancels it. */
  since({ key, files, history }: Baseline): Promise<Review> {
    if (this.other?.key !== key) {
      this.other = { key, ...this.open(Object.fromEntries(this.session.files), history) };
      this.other.session.update(files);
    }
    return this.compare({ before: this.other.session, after: this.session }, this.other.answers);
  }

  /** From the open project to another, which starts with the same history. */
  async until(files: Record<string, FileContent>): Promise<Review> {
    this.other = this.open(files, this.session.history.snapshot());
    return this.compare({ before: this.session, after: this.other.session }).finally(() => this.release());
  }

  cancel(): void {
    this.running.abort();
    this.session.cancel('review');
    this.other?.session.cancel();
  }

  /** Frees the second engine. */
  async release(): Promise<void> {
    this.cancel();
    const { other } = this;
    this.other = undefined;
    await other?.session.close();
  }

  private open(files: Record<string, FileContent>, history: History | undefined): Other {
    void this.release();
    const session = new Session(this.session.host);
    session.permissions = this.session.permissions;
    session.open(files, this.session.settings);
    if (history) session.startOver(history);
    return { session, answers: new Map() };
  }

  private async compare({ before, after }: Pair<Session>, answers?: Other['answers']): Promise<Review> {
    this.cancel();
    const { signal } = (this.running = new AbortController());
    const { compare, Side } = await import('./compare.ts');
    return compare({
      before: new Side(before, (await before.compile()).manifest, signal, answers),
      after: new Side(after, (await after.compile()).manifest, signal),
    });
  }
}
