import { QuernError } from '../../diagnostics/index.ts';
import type { CubeMeta, Meta, Query } from '../../semantic/types.ts';
import { isSameValue, numberOf, pairGroups, type Group } from './series.ts';
import type { Side } from './side.ts';
import type { Cause, Pair } from './types.ts';

const MAX_DIMENSIONS = 12;
const MAX_GROUPS = 30;
/** A group is named when it holds this much of the difference, and this much more than its part of the total. */
const [LEAST_SHARE, LEAST_EXCESS] = [0.6, 0.25];

/** Where large moves cancel out, no group has a meaningful share of what is left. */
const MOST_MOVEMENT = 1.5;

/** The text and yes-or-no dimensions of these cubes, and then of the cubes joined to them. */
export function dimensionsFor(cubeNames: string[], { cubes }: Meta): string[] {
  const own = cubes.filter(({ name }) => cubeNames.includes(name));
  const joins = (from: CubeMeta, to: CubeMeta) => from.joins.some(({ name }) => name === to.name);
  const joined = cubes.filter((other) => own.some((cube) => joins(cube, other) || joins(other, cube)));
  return [...new Set([...own, ...joined])]
    .flatMap(({ dimensions }) => dimensions)
    .filter(
      ({ type, primaryKey, error }) => (type === 'string' || type === 'boolean') && !primaryKey && !error,
    )
    .map(({ name }) => name)
    .slice(0, MAX_DIMENSIONS);
}

/**
 * Splits a number by each dimension in turn, on both sides. The best cause is the one group that
 * moved while the others stood still. Failing that, a sum may have most of its difference in one.
 */
export async function findCause(
  query: Query,
  dimensions: string[],
  sides: Pair<Side>,
): Promise<Cause | undefined> {
  const name = query.measures![0]!;
  let best: Cause | undefined;
  for (const dimension of dimensions) {
    const split = { ...query, dimensions: [...(query.dimensions ?? []), dimension], totals: true };
    const before = await sides.before.ask(split);
    if (before instanceof QuernError || before.truncated) continue;
    const labels = new Set(before.data.map((row) => row[dimension]));
    if (labels.size < 2 || labels.size > MAX_GROUPS) continue;
    const after = await sides.after.ask(split);
    if (after instanceof QuernError || after.truncated) continue;

    const groups = pairGroups(name, { before, after }, dimension);
    const moved = new Set(groups.filter((group) => !isSameValue(group)).map(({ label }) => label));
    const total = { before: before.totals?.[name] ?? null, after: after.totals?.[name] ?? null };
    const addsUp = after.columns.some(({ key, additive }) => key === name && additive);
    const isWhole = addsUp && isSameValue({ before: differenceOf([total]), after: differenceOf(groups) });
    if (moved.size === 1 && (isWhole || !addsUp)) return { dimension, value: [...moved][0]! };
    const cause = isWhole ? largestPart(dimension, groups) : undefined;
    if (cause && cause.share! > (best?.share ?? 0)) best = cause;
  }
  return best;
}

function largestPart(dimension: string, groups: Group[]): Cause | undefined {
  const size = (some: Group[]) => some.reduce((sum, { before }) => sum + Math.abs(numberOf(before) ?? 0), 0);
  const parts = [...new Set(groups.map(({ label }) => label))].map((value) => ({
    value,
    part: groups.filter(({ label }) => label === value),
  }));
  const movement = parts.reduce((sum, { part }) => sum + Math.abs(differenceOf(part)), 0);
  if (movement > MOST_MOVEMENT * Math.abs(differenceOf(groups))) return undefined;
  for (const { value, part } of parts) {
    const share = differenceOf(part) / differenceOf(groups);
    if (share >= LEAST_SHARE && share <= 1 && share - size(part) / size(groups) >= LEAST_EXCESS)
      return { dimension, value, share };
  }
  return undefined;
}

function differenceOf(groups: Omit<Group, 'label'>[]): number {
  return groups.reduce((sum, { before, after }) => sum + (numberOf(after) ?? 0) - (numberOf(before) ?? 0), 0);
}
