import { fullMessage, QuernError } from '../../diagnostics/index.ts';
import type { Value } from '../../engine/types.ts';
import { isCertified } from '../../lineage/certified.ts';
import type { Meta, Query, QueryResult } from '../../semantic/types.ts';
import { dimensionsFor, findCause } from './causes.ts';
import { isSameValue, numberOf, pairGroups } from './series.ts';
import type { Side } from './side.ts';
import type { NumberChange, Pair } from './types.ts';

/** Each search for a cause is up to two dozen queries. */
const MAX_EXPLAINED = 24;

type Head = Pick<NumberChange, 'name' | 'kind' | 'title' | 'format' | 'certified'>;
type Compared = Omit<NumberChange, keyof Head | 'summary'>;

/** Every metric and measure on both sides, the changed ones first. */
export async function compareNumbers(sides: Pair<Side>): Promise<NumberChange[]> {
  const meta = await sides.after.meta();
  const [old, current] = [numbersIn(await sides.before.meta()), numbersIn(meta)];
  const numbers: NumberChange[] = [];
  let explained = 0;
  for (const { cubes, ...head } of [
    ...current.values(),
    ...[...old.values()].filter(({ name }) => !current.has(name)),
  ]) {
    const before = old.has(head.name) ? await measure(head.name, sides.before) : undefined;
    const after = current.has(head.name) ? await measure(head.name, sides.after) : undefined;
    const compared = compare(head.name, { before: before?.answer, after: after?.answer });
    if (compared.change === 'changed' && explained++ < MAX_EXPLAINED) {
      compared.cause = await findCause(after!.query, dimensionsFor(cubes, meta), sides);
    }
    numbers.push({ ...head, ...compared, summary: summaryOf(compared, head.format, cubes) });
  }
  return numbers.sort((a, b) => Number(a.change === 'same') - Number(b.change === 'same'));
}

function numbersIn({ metrics, cubes }: Meta): Map<string, Head & { cubes: string[] }> {
  const all = [
    ...metrics.map((metric) => ({ ...metric, kind: 'metric' as const })),
    ...cubes
      .filter(({ type }) => type === 'cube')
      .flatMap(({ name, measures }) =>
        measures.map((it) => ({ ...it, kind: 'measure' as const, cubes: [name] })),
      ),
  ];
  return new Map(
    all.map(({ name, kind, title, format, meta, cubes }) => [
      name,
      { name, kind, title, format, cubes, certified: isCertified(meta) },
    ]),
  );
}

/** What has no value without dates, as a rolling window has not, is taken by month. */
async function measure(name: string, side: Side) {
  const whole: Query = { measures: [name], totals: true };
  const answer = await side.ask(whole);
  if (!(answer instanceof QuernError) || answer.diagnostic.code !== 'needs-time')
    return { query: whole, answer };
  const query = { ...whole, dimensions: ['metric_time.month'] };
  return { query, answer: await side.ask(query) };
}

function compare(name: string, { before, after }: Pair<QueryResult | QuernError | undefined>): Compared {
  const [old, now] = [headline(name, before), headline(name, after)];
  const values = { before: old.value, after: now.value, period: now.period ?? old.period };
  if (after === undefined) return { ...values, change: 'removed' };
  if (after instanceof QuernError) {
    return {
      ...values,
      change: before instanceof QuernError ? 'same' : 'broken',
      note: fullMessage(after.diagnostic),
    };
  }
  if (before === undefined || before instanceof QuernError)
    return { ...values, change: before ? 'fixed' : 'added' };
  const moved = pairGroups(name, { before, after }, undefined).filter((group) => !isSameValue(group));
  if (moved.length === 0) return { ...values, change: isSameValue(values) ? 'same' : 'changed' };
  if (values.period === undefined && !isSameValue(values)) return { ...values, change: 'changed' };
  // With no total that moved, the latest period that did stands for it.
  const { label, ...latest } = moved.reduce((a, b) =>
    String(b.label ?? '') > String(a.label ?? '') ? b : a,
  );
  return { ...latest, period: label === null ? undefined : String(label), change: 'changed' };
}

/** Its total, or else its latest period. */
function headline(
  name: string,
  answer: QueryResult | QuernError | undefined,
): { value: Value; period?: string } {
  if (answer === undefined || answer instanceof QuernError) return { value: null };
  const time = answer.columns.find(({ kind }) => kind === 'dimension')?.key;
  const total = time === undefined ? answer.data[0]?.[name] : answer.totals?.[name];
  const last =
    time === undefined || total != null ? undefined : answer.data.findLast((row) => row[time] !== null);
  return last ? { value: last[name] ?? null, period: String(last[time!]) } : { value: total ?? null };
}

function summaryOf(
  { change, before, after, cause }: Compared,
  format: string | undefined,
  cubes: string[],
): string {
  if (change !== 'changed') return change;
  const amount = amountOf(numberOf(before), numberOf(after), format) ?? 'changed';
  if (!cause) return amount;
  const part = cause.share === undefined ? 'all' : `${Math.min(99, Math.round(cause.share * 100))}%`;
  const [cube, member] = cause.dimension.split('.');
  return `${amount}, ${part} of it in ${cubes.join() === cube ? member : cause.dimension} = ${cause.value ?? 'NULL'}`;
}

/** A percentage moves by points: 50% to 52% as +4% would be misread. */
function amountOf(old: number | undefined, now: number | undefined, format = ''): string | undefined {
  if (old === undefined || now === undefined || old === now) return undefined;
  const inPoints = /^percent$|[%p]$/.test(format);
  if (old === 0 && !inPoints) return undefined;
  const size = (Math.abs(now - old) / (inPoints ? 1 : Math.abs(old))) * 100;
  const digits = size < 0.1 ? Number(size.toPrecision(1)) : size.toFixed(1);
  return `${now < old ? '−' : '+'}${digits}${inPoints ? ' points' : '%'}`;
}
