import type { Aggregate, MemberRef, Rollup } from '../../project/cubes/model.ts';
import { fullName } from '../../project/cubes/references.ts';
import type { Grain } from '../../project/cubes/time.ts';
import { fail } from '../../diagnostics/index.ts';
import { Namer } from '../../sql/select.ts';
import type { Facts } from '../facts.ts';
import { titleOf, usable, type SemanticModel } from '../model.ts';
import { sqlTypeOf } from '../query/filters.ts';
import { leavesOf, termOf } from '../query/terms.ts';
import type { Condition, Field, Settings } from '../query/types.ts';
import { componentsOf, signatureOf } from '../sql/aggregates.ts';
import { Binder, readsMany, segmentTarget } from '../sql/binder.ts';
import { routeTo } from '../sql/scope.ts';
import { columnName, type Item, type Scan } from '../sql/writer.ts';
import { isFiner } from '../time/calendar.ts';

export interface StoredField {
  field: Field;
  column: string;
  id: string;
  /** The grain that it was cut to, if that lost anything. */
  grain?: Grain;
  /** One row of the cube can be in several of its groups. */
  many: boolean;
}

/** What a rollup's table holds. */
export interface Layout {
  scan: Scan;
  fields: StoredField[];
  time?: StoredField;
  segments: { id: string; name: string }[];
  /** Column names by the signature of the aggregate. */
  columns: Map<string, string>;
  /** Measures that it lists and cannot store, being those of other cubes. */
  foreign: string[];
}

const layouts = new WeakMap<Facts['typeOf'], WeakMap<Rollup, Layout>>();

export function layoutOf(rollup: Rollup, model: SemanticModel, facts: Facts): Layout {
  if (!layouts.has(facts.typeOf)) layouts.set(facts.typeOf, new WeakMap());
  const known = layouts.get(facts.typeOf)!;
  if (!known.has(rollup)) known.set(rollup, layOut(usable(rollup), { model, facts }));
  return known.get(rollup)!;
}

function layOut(rollup: Rollup, settings: Settings): Layout {
  const { model } = settings;
  const root = { root: rollup.cube };
  const binder = new Binder(settings, root);
  const namer = new Namer();
  const store = (ref: MemberRef, wanted?: Grain): StoredField => {
    const dimension = usable(model.member({ ...ref, kind: 'dimension' }));
    if (wanted && dimension.type !== 'time') {
      fail(
        'not-time',
        `${fullName(ref)} is not a time dimension.`,
        'Add "type: time" to it.',
        rollup.location,
      );
    }
    const whole = { name: fullName(ref), title: titleOf(dimension), dimension, path: ref.path };
    const grain =
      wanted && sqlTypeOf(whole, settings) === 'DATE' && !isFiner('day', wanted) ? undefined : wanted;
    const field = { ...whole, grain };
    const column = namer.claim(columnName(field));
    return { field, column, grain, id: fieldId(field, root, model), many: readsMany(binder.stored(field)) };
  };
  const time = rollup.time && store(rollup.time.dimension, rollup.time.grain);
  const fields = [...rollup.dimensions.map((ref) => store(ref)), ...(time ? [time] : [])];
  const segments = rollup.segments.map((ref): Condition & { kind: 'sql' } => {
    const { cube, expression } = usable(model.member({ ...ref, kind: 'segment' }));
    return { kind: 'sql', name: fullName(ref), cube, path: ref.path, expression };
  });

  const items = new Map<string, Item>();
  const foreign: string[] = [];
  const terms = rollup.measures.map((ref) => termOf(model.member({ ...ref, kind: 'measure' }), settings));
  for (const { aggregate, measure } of terms.flatMap(leavesOf)) {
    if (measure.cube !== rollup.cube) foreign.push(fullName(measure));
    else {
      const components = componentsOf(aggregate, measure.cube, settings.facts) ?? [aggregate];
      const nameOf = (part: Aggregate) =>
        components.length > 1 ? `${measure.name}_${part.function}` : measure.name;
      for (const part of components.filter((component) => !items.has(signatureOf(component)))) {
        items.set(signatureOf(part), { name: namer.claim(nameOf(part)), aggregate: part, filters: [] });
      }
    }
  }
  return {
    scan: {
      ...root,
      groups: fields.map(({ field }) => field),
      conditions: segments,
      items: [...items.values()],
    },
    fields,
    time,
    segments: segments.map((segment) => ({ id: segmentId(segment, root, model)!, name: segment.name })),
    columns: new Map([...items].map(([signature, { name }]) => [signature, name])),
    foreign,
  };
}

type Root = Pick<Scan, 'root' | 'via'>;

/** Equal for two fields that are the same dimension reached by the same route. */
export function fieldId(
  { dimension: { cube, name }, path }: Field,
  { root, via }: Root,
  model: SemanticModel,
): string {
  return `${routeTo(model, root, via, { cube, name, path }).join('.')}.${name}`;
}

/** The same for a segment. Undefined for any other condition. */
export function segmentId(
  condition: Condition,
  { root, via }: Root,
  model: SemanticModel,
): string | undefined {
  if (condition.kind !== 'sql' || !condition.cube) return undefined;
  const segment = model
    .cube(condition.cube)
    .segments.find(({ expression }) => expression === condition.expression);
  return (
    segment &&
    `${routeTo(model, root, via, segmentTarget(condition, segment.cube)).join('.')}.${segment.name}`
  );
}
