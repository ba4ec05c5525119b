import { fail, fullMessage, isCancellation, toDiagnostic, type Diagnostic } from '../diagnostics/index.ts';
import type { Value } from '../engine/types.ts';
import { readLesson, type Lesson } from '../project/lesson/read.ts';
import { differenceIn } from '../project/lesson/rows.ts';
import type { Check } from '../project/lesson/schema.ts';
import { readSaved } from '../project/queries/read.ts';
import type { Query } from '../semantic/types.ts';
import { runMapped } from '../tasks/run-sql.ts';
import { isQuery, prepareSql } from './console.ts';
import type { SemanticService } from './semantic/service.ts';
import type { Session } from './session.ts';

export interface CheckOutcome {
  passed: boolean;
  /** Why not, in words for the learner. */
  reason?: string;
}

const CHANNEL = 'lesson';
/** More rows than any check would list. */
const MOST_ROWS = 1000;

/** The project's lesson.md, and the checking of its steps. */
export class LessonService {
  constructor(
    private readonly session: Session,
    private readonly semantic: SemanticService,
  ) {}

  read(): Lesson | undefined {
    return readLesson(this.session.files, []);
  }

  diagnostics(): Diagnostic[] {
    const diagnostics: Diagnostic[] = [];
    readLesson(this.session.files, diagnostics);
    return diagnostics;
  }

  /** The outcome of each check of a step, counted from 0. Checks build what they read, and change nothing. */
  async check(step: number): Promise<CheckOutcome[]> {
    const outcomes: CheckOutcome[] = [];
    for (const check of this.read()?.steps[step]?.checks ?? []) {
      const reason = await this.whyNot(check).catch((thrown: unknown) => {
        if (isCancellation(thrown)) throw thrown;
        return forLearner(toDiagnostic(thrown));
      });
      outcomes.push(reason === undefined ? { passed: true } : { passed: false, reason });
    }
    return outcomes;
  }

  private async whyNot({
    sql,
    query,
    rows = [],
    test,
    on,
    fails = false,
    saved = [],
  }: Check): Promise<string | undefined> {
    if (sql) return differenceIn(await this.sqlRows(sql), rows);
    if (query) return differenceIn(await this.queryRows(query), rows);
    return test ? this.whyNotTested(test, on, fails) : this.whyNotSaved(saved);
  }

  private sqlRows(text: string): Promise<Value[][]> {
    return this.session.turn(async (turn) => {
      const sql = await prepareSql(this.session, turn, text);
      if (!isQuery(sql))
        fail('lesson-check', 'A check may only be a single SELECT.', 'Change it in lesson.md.');
      return (await runMapped(turn, 'FROM (\n', sql, `\n) LIMIT ${MOST_ROWS}`)).rows;
    });
  }

  private async queryRows(query: Query): Promise<Value[][]> {
    const { columns, data } = await this.semantic.query(query, { channel: CHANNEL });
    const groups = columns.filter(({ kind }) => kind === 'dimension');
    const ordered = [...groups, ...columns.filter((column) => !groups.includes(column))];
    return data.map((row) => ordered.map(({ key }) => row[key] ?? null));
  }

  private async whyNotTested(
    wanted: string,
    on: string | undefined,
    fails: boolean,
  ): Promise<string | undefined> {
    const { manifest } = await this.session.compile();
    const tests = [...manifest.nodes.values()].filter((node) => {
      if (node.kind !== 'test' || ![node.type, node.name].includes(wanted)) return false;
      const subjects = (node.subject ? [node.subject] : node.dependsOn).map(
        (id) => manifest.nodes.get(id)?.name,
      );
      return on === undefined || subjects.some((name) => [name, `${name}.${node.column}`].includes(on));
    });
    const place = on === undefined ? '' : ` on ${on}`;
    if (tests.length === 0) return `There is no ${wanted} test${place} yet.`;

    const stale = this.session.state.staleIds(manifest, this.session.files);
    for (const { id } of tests) {
      const result = this.session.state.result(id);
      if (result?.status === 'skipped') return 'The test was skipped, as something before it failed.';
      if (!result || stale.has(id)) return 'The test has not run yet. Press Build.';
      if (result.status === 'error') return `The test could not run. ${result.message}`;
      if ((result.status === 'pass') === fails)
        return `The ${wanted} test${place} ${fails ? 'finds nothing' : 'still fails'}.`;
    }
    return undefined;
  }

  private async whyNotSaved(members: string[]): Promise<string | undefined> {
    for (const { query } of readSaved(this.session.files).queries) {
      const plan = await this.semantic.plan(query).catch(() => undefined);
      const shown = plan?.columns.flatMap(({ key, member }) => [key, member]) ?? [];
      if (members.every((member) => shown.includes(member))) return undefined;
    }
    return `No saved query shows ${members.join(' and ')} yet.`;
  }
}

/** A fault with no file is in the check's own query, so its remedy would tell the learner to change that. */
function forLearner(problem: Diagnostic): string {
  const { location, message } = problem;
  return location && !location.file.startsWith('<')
    ? `${location.file}:${location.line}: ${fullMessage(problem)}`
    : message;
}
