import { utcToLocal } from '../../sql/time-zones.ts';
import { GRAIN_SECONDS, type Grain } from '../../project/cubes/time.ts';
import type { BuiltRollup } from '../facts.ts';
import { atomsOf, calendarOf } from '../query/filters.ts';
import type { Condition, Field, Settings, Test } from '../query/types.ts';
import { componentsOf, signatureOf } from '../sql/aggregates.ts';
import { zoneOf } from '../sql/conditions.ts';
import type { Item, Scan } from '../sql/writer.ts';
import { DAY, divides, fiscalOffset, isFiner, truncate } from '../time/calendar.ts';
import { instantOf, intersect, type Span } from '../time/spans.ts';
import { fieldId, segmentId, type Layout, type StoredField } from './layout.ts';

/** Decides whether a rollup gives exactly the raw answer to a scan. Each `why` is a reason that it does not. */
export class Fit {
  constructor(
    readonly layout: Layout,
    private readonly scan: Scan,
    private readonly settings: Settings,
  ) {}

  /** The scan's conditions, less the segments that the rollup has applied already. */
  get conditions(): Condition[] {
    const applied = this.layout.segments.map(({ id }) => id);
    return this.scan.conditions.filter(
      (it) => !applied.includes(segmentId(it, this.scan, this.settings.model)!),
    );
  }

  /** The column for a field: the uncut one, where the rollup has both. */
  stored(field: Field): StoredField | undefined {
    const id = fieldId(field, this.scan, this.settings.model);
    return this.layout.fields.find((stored) => stored.id === id);
  }

  /** The columns that an item is worked out from, or the one that holds it whole. */
  columnsOf({ aggregate }: Item): { names: (string | undefined)[]; additive: boolean } {
    const components = componentsOf(aggregate, this.scan.root, this.settings.facts);
    const names = (components ?? [aggregate]).map((part) => this.layout.columns.get(signatureOf(part)));
    return { names, additive: components !== undefined };
  }

  whyNot(): string | undefined {
    const { scan, layout, settings } = this;
    const missing = scan.items.find((item) => this.columnsOf(item).names.includes(undefined));
    if (missing) return `it does not store ${missing.name}`;
    const asked = scan.conditions.map((condition) => segmentId(condition, scan, settings.model));
    const segment = layout.segments.find(({ id }) => !asked.includes(id));
    if (segment) return `it holds only the rows of the segment ${segment.name}`;
    const ofGroups = scan.groups.map((field) => this.whyNotGroup(field)).find(Boolean);
    if (ofGroups) return ofGroups;
    const atoms = atomsOf([...this.conditions, ...scan.items.flatMap(({ filters }) => filters)]);
    const reasons = atoms.map((atom) =>
      atom.kind === 'field'
        ? this.whyNotTest(atom.field, atom.test)
        : `it was built without ${'name' in atom && atom.name}`,
    );
    return reasons.find(Boolean) ?? this.whyNotCombined();
  }

  whyNotAsBuilt({ from, to, first, last, validUntil }: BuiltRollup): string | undefined {
    const { time } = this.layout;
    if (validUntil !== undefined && validUntil <= this.settings.facts.now) return 'its SQL reads the clock';
    if (!time) return undefined;
    const zone = zoneOf(time.field, this.settings);
    const range = intersect(this.conditions.flatMap((condition) => this.spanOn(time, condition) ?? []));
    const startsEarly = from !== undefined && !(range.from && instantOf(range.from, zone) >= from);
    const endsLate = to !== undefined && !(range.to && instantOf(range.to, zone) + +!!range.to.after <= to);
    if (startsEarly || endsLate) return 'the query reads dates outside its build range';
    const grouped = this.scan.groups.some((field) => this.stored(field) === time);
    if (!grouped || !zone || !time.grain || first === undefined || last === undefined) return undefined;
    return shiftsWholeBuckets(zone, time.grain, first, last)
      ? undefined
      : `its UTC ${time.grain}s straddle those of ${zone}`;
  }

  private whyNotGroup(field: Field): string | undefined {
    const stored = this.stored(field);
    if (!stored) return `it does not store ${field.name}`;
    if (!stored.grain) return undefined;
    if (!field.grain) return `it stores ${field.name} only by ${stored.grain}`;
    if (!divides(stored.grain, field.grain)) return `its ${stored.grain}s do not make up ${field.grain}s`;
    if (zoneOf(field, this.settings) && !isFiner(stored.grain, 'day'))
      return `its ${stored.grain}s are those of UTC`;
    const offsets = [calendarOf(field, this.settings).yearStart, field.dimension.fiscalYearStart ?? 1].map(
      (start) => fiscalOffset(stored.grain!, start),
    );
    return offsets[0] === offsets[1] ? undefined : `its ${stored.grain}s start in another month`;
  }

  private whyNotTest(field: Field, { check }: Test): string | undefined {
    const stored = this.stored(field);
    if (!stored) return `it does not store ${field.name}`;
    const { grain } = stored;
    if (!grain || (check.kind === 'in' && check.values.length === 0)) return undefined;
    const zone = zoneOf(field, this.settings);
    const edges =
      check.kind === 'time'
        ? check.spans.flatMap(({ from, to }) => [from ?? [], to ?? []].flat())
        : undefined;
    const aligned = edges?.every((edge) => {
      const instant = instantOf(edge, zone);
      return !edge.after && truncate(instant, grain, field.dimension.fiscalYearStart) === instant;
    });
    return aligned ? undefined : `the filter on ${field.name} cuts through one of its ${grain}s`;
  }

  /** Several stored rows may be combined into one group only if that counts nothing twice. */
  private whyNotCombined(): string | undefined {
    const merged = this.layout.fields.filter((stored) => !this.isKeptApart(stored));
    const many = merged.find((stored) => stored.many);
    if (many) return `a row of ${this.scan.root} can be in several of its ${many.field.name} groups`;
    const whole = this.scan.items.find((item) => !this.columnsOf(item).additive);
    return whole && merged[0] && `${whole.name} cannot be added up over its ${merged[0].field.name} groups`;
  }

  private isKeptApart(stored: StoredField): boolean {
    const grouped = this.scan.groups.some((field) => {
      const found = this.stored(field)!;
      if (found.id !== stored.id || zoneOf(field, this.settings)) return false;
      const isDate = this.settings.facts.typeOf(field.dimension.cube, field.dimension.expression) === 'DATE';
      return field.grain === found.grain || (!found.grain && field.grain === 'day' && isDate);
    });
    return grouped || this.conditions.some((condition) => this.pins(stored, condition));
  }

  /** Whether a condition leaves just one of the stored values. */
  private pins(stored: StoredField, condition: Condition): boolean {
    const span = stored.grain && this.spanOn(stored, condition);
    if (span && span.from && span.to && !zoneOf(stored.field, this.settings)) {
      return (
        truncate(span.to.local - 1, stored.grain!, stored.field.dimension.fiscalYearStart) === span.from.local
      );
    }
    if (condition.kind !== 'field' || this.stored(condition.field) !== stored) return false;
    const { check, negated, orNull, type } = condition.test;
    // A cast can make several stored values equal to one.
    const cast =
      type !== 'text' &&
      this.settings.facts.typeOf(stored.field.dimension.cube, stored.field.dimension.expression) ===
        'VARCHAR';
    return check.kind === 'in' && !negated && !cast && check.values.length + +orNull === 1;
  }

  private spanOn(stored: StoredField, condition: Condition): Span | undefined {
    if (condition.kind !== 'field' || this.stored(condition.field)?.id !== stored.id) return undefined;
    const { check, negated, orNull } = condition.test;
    return check.kind === 'time' && check.spans.length === 1 && !negated && !orNull
      ? check.spans[0]
      : undefined;
  }
}

const SAMPLE_EVERY = 30 * DAY;
const MAX_SAMPLES = 600;

function shiftsWholeBuckets(zone: string, grain: Grain, first: number, last: number): boolean {
  const samples = Math.ceil((last - first) / SAMPLE_EVERY) + 1;
  if (samples > MAX_SAMPLES) return false;
  return Array.from({ length: samples }, (_, at) => Math.min(first + at * SAMPLE_EVERY, last)).every(
    (time) => (utcToLocal(time, zone) - time) % (GRAIN_SECONDS[grain] * 1000) === 0,
  );
}
