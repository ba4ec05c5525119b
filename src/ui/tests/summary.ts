import { formatCount, plural } from '../../diagnostics/index.ts';
import type { NodeView, Status } from '../../workspace/types.ts';
import type { NodeState } from '../kit/status.ts';
import type { Tone } from '../kit/types.ts';
import { workbench } from '../state/workbench.svelte.ts';

/** The worst news about some tests, in a few words. Undefined when there are none. */
export function summariseTests(
  tests: NodeView[],
): { state: NodeState; tone: Tone; text: string } | undefined {
  if (tests.length === 0) return undefined;
  const count = (status: Status) => tests.filter(({ result }) => result?.status === status).length;
  const [failed, warned, passed] = [countFailed(tests), count('warn'), count('pass')];
  const of = (part: number) => `${formatCount(part)} of ${plural(tests.length, 'test')}`;
  if (failed > 0) return { state: 'fail', tone: 'danger', text: `${of(failed)} failed` };
  const outOfDate = tests.filter(({ id }) => workbench.isOutOfDate(id)).length;
  if (outOfDate > 0) return { state: 'stale', tone: 'neutral', text: `${of(outOfDate)} out of date` };
  if (warned > 0) return { state: 'warn', tone: 'warning', text: `${of(warned)} warned` };
  if (passed === 0)
    return { state: 'idle', tone: 'neutral', text: `${plural(tests.length, 'test')} not run` };
  if (passed < tests.length) return { state: 'idle', tone: 'neutral', text: `${of(passed)} passed` };
  return { state: 'pass', tone: 'success', text: `${plural(passed, 'test')} passed` };
}

export function countFailed(tests: NodeView[]): number {
  return tests.filter(({ result }) => result?.status === 'fail' || result?.status === 'error').length;
}

const ORDER = ['error', 'fail', 'warn', 'skipped', '', 'pass'];

export function worstFirst(tests: NodeView[]): NodeView[] {
  const rank = ({ result }: NodeView) => ORDER.indexOf(result?.status ?? '');
  return tests.toSorted((a, b) => rank(a) - rank(b));
}

/** `unique` on `orders.id` reads better than the generated name `unique_orders_id`. */
export function testTitle({ test, name }: NodeView): { what: string; on: string } {
  const subject = test?.subject?.replace(/^[^.]+\./, '');
  const named = !test || test.type === 'custom' || test.type === 'unit';
  return { what: named ? name : test.type, on: [subject, test?.column].filter(Boolean).join('.') };
}
