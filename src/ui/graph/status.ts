import { plural } from '../../diagnostics/index.ts';
import type { NodeView } from '../../workspace/types.ts';
import { formatDuration } from '../kit/format.ts';
import type { NodeState } from '../kit/status.ts';
import { workbench } from '../state/workbench.svelte.ts';
import type { Card } from './scene.ts';

const MOST_URGENT_FIRST: NodeState[] = ['running', 'error', 'fail', 'warn', 'skipped', 'stale', 'idle'];

/** A waiting node keeps its mark: changing every card as a build starts makes too long a frame. */
function stateOf({ id }: NodeView): NodeState {
  const state = workbench.stateOf(id);
  return state === 'queued' ? workbench.compiledStateOf(id) : state;
}

export function worstState(nodes: NodeView[]): NodeState {
  const states = new Set(nodes.map(stateOf));
  return MOST_URGENT_FIRST.find((state) => states.has(state)) ?? 'success';
}

export function failingTests(nodes: NodeView[]): number {
  const tests = new Set(nodes.flatMap(({ id }) => workbench.index.testsOf(id)));
  return [...tests].filter((test) => ['fail', 'error'].includes(stateOf(test))).length;
}

/** Such as `1,200 rows · 14 ms`. */
export function summaryOf({ nodes, isGroup, kind }: Pick<Card, 'nodes' | 'isGroup' | 'kind'>): string {
  const results = nodes.flatMap(({ id }) => workbench.resultOf(id) ?? []);
  const rowCount = results[0]?.rowCount;
  const { materialized } = nodes[0]!;
  const size = rowCount === undefined ? (materialized ?? kind) : plural(rowCount, 'row');
  const what = isGroup ? plural(nodes.length, kind, kind === 'analysis' ? 'analyses' : undefined) : size;
  const ran = results.filter(({ status }) => status !== 'skipped');
  if (ran.length === 0 || ['metric', 'exposure'].includes(kind) || what === 'ephemeral') return what;
  return `${what} · ${formatDuration(ran.reduce((sum, { milliseconds }) => sum + milliseconds, 0))}`;
}
