import { fail, QuernError, type Snippet } from '../../../diagnostics/index.ts';
import { parseGrain } from '../time.ts';
import { identifies, unsupported, type DbtModel } from './models.ts';

/** A measure's semantic model, and the dimension that is its `metric_time`. */
export interface Origin {
  model: DbtModel;
  time: string | undefined;
}

const CALL = /\{\{-?\s*(Dimension|TimeDimension|Entity|Metric)\s*\(([^]*?)\)\s*-?\}\}/g;
/** Only `entity_path` takes one. */
const LIST = /\[[^]*?\]/;

/** Rewrites `{{ Dimension('customer__country') }}` and its kin as references to members. */
export function translateFilter(
  filter: Snippet,
  metric: string,
  origins: Origin[],
  models: DbtModel[],
): Snippet {
  const text = filter.text.replace(CALL, (_, kind: string, parameters: string) => {
    if (kind === 'Metric') throw new QuernError(unsupported('Metric() in a filter', metric, filter.location));
    if (/date_part/.test(parameters)) {
      throw new QuernError(unsupported('date_part in a filter', metric, filter.location));
    }
    const [written = '', asked] = textsIn(parameters.replace(LIST, ''));
    const words = written.split('__');
    const suffix =
      words.length > 1 &&
      kind !== 'Entity' &&
      (words.length > 2 || words[0] === 'metric_time') &&
      parseGrain(words.at(-1)!)
        ? words.pop()
        : undefined;
    const entityPath = textsIn(LIST.exec(parameters)?.[0] ?? '');
    const targets = origins.map((origin) => targetOf([...entityPath, ...words], origin, models));
    const [target] = targets;
    if (!target || targets.some((other) => other?.reference !== target.reference)) {
      const message = `The filter of ${metric} names ${written}, which is not one dimension for all of its measures.`;
      fail(
        'unknown-member',
        message,
        'Write it as entity__dimension, or filter each input on its own.',
        filter.location,
      );
    }
    const grain = parseGrain(asked ?? suffix ?? '') ?? target.grain;
    return grain ? `date_trunc('${grain}', {${target.reference}})` : `{${target.reference}}`;
  });
  return { ...filter, text };
}

function textsIn(parameters: string): string[] {
  return [...parameters.matchAll(/['"](\w+)['"]/g)].map((match) => match[1]!.toLowerCase());
}

function targetOf(words: string[], { model: start, time }: Origin, models: DbtModel[]) {
  const name = words.join() === 'metric_time' ? time : words.at(-1);
  const has = ({ dimensions, entities }: DbtModel) =>
    [...dimensions, ...entities].some((it) => it.name === name);
  const path = [start];
  for (const [at, entity] of words.slice(0, -1).entries()) {
    const keyed = [path.at(-1)!, ...models].filter(
      (model) =>
        model.primary_entity === entity || model.entities.some((it) => it.name === entity && identifies(it)),
    );
    const next = at === words.length - 2 ? keyed.find(has) : keyed[0];
    if (!next) return undefined;
    if (next !== path.at(-1)) path.push(next);
  }
  const owner = path.at(-1)!;
  if (!has(owner)) return undefined;
  const dimension = owner.dimensions.find((it) => it.name === name && it.type === 'time');
  return {
    reference: [...(path.length > 2 ? path.slice(1) : [owner]).map((model) => model.name), name].join('.'),
    grain: dimension && parseGrain(dimension.type_params?.time_granularity ?? 'day'),
  };
}
