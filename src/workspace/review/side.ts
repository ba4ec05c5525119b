import type { Manifest } from '../../compiler/manifest.ts';
import { fullMessage, QuernError } from '../../diagnostics/index.ts';
import type { Files } from '../../project/types.ts';
import type { Meta, Query, QueryResult } from '../../semantic/types.ts';
import { problemBuilding } from '../build/build.ts';
import { SemanticService } from '../semantic/service.ts';
import type { Session, Turn } from '../session.ts';

const CHANNEL = 'review';

export type Answer = QueryResult | QuernError;

/** One of the two projects under comparison. It takes a turn for each step, so that a build can come between. */
export class Side {
  readonly files: Files;
  private readonly semantic: SemanticService;

  /** `answers` may outlive it, for a project that does not change. */
  constructor(
    readonly session: Session,
    readonly manifest: Manifest,
    private readonly signal: AbortSignal,
    private readonly answers = new Map<string, Answer>(),
  ) {
    this.files = session.files;
    this.semantic = new SemanticService(session);
  }

  async turn<T>(work: (turn: Turn) => Promise<T> | T): Promise<T> {
    await this.proceed();
    return this.session.turn(work, { channel: CHANNEL });
  }

  /** Resolves to the reason if the node cannot be built. */
  async build(id: string): Promise<string | undefined> {
    const problem = await this.turn((turn) => problemBuilding(turn, id));
    return problem && fullMessage(problem);
  }

  meta(): Promise<Meta> {
    return this.semantic.meta();
  }

  async ask(query: Query): Promise<Answer> {
    const key = JSON.stringify(query);
    const known = this.answers.get(key);
    if (known) return known;
    await this.proceed();
    const answer = await this.semantic
      .query(query, { rollups: false, channel: CHANNEL })
      .catch((thrown: unknown) => {
        if (thrown instanceof QuernError) return thrown;
        throw thrown;
      });
    this.answers.set(key, answer);
    return answer;
  }

  /** A review of files that have since been edited would mix two states. */
  private async proceed(): Promise<void> {
    await this.session.breathe();
    this.signal.throwIfAborted();
    if (this.session.files !== this.files) AbortSignal.abort().throwIfAborted();
  }
}
