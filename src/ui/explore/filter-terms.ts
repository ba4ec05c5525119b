import type { Filter } from '../../semantic/types.ts';
import { isObject, toDraftFilter, type DraftFilter } from './draft.ts';

/** One filter in a row of them. Neighbours of one group are joined by "or", and the groups by "and". */
export interface Term {
  filter: DraftFilter;
  group: number;
}

/** An `and` inside an `or` stays one term. */
export function toTerms(filters: DraftFilter[]): Term[] {
  return filters
    .flatMap((filter) => spread(filter, 'and'))
    .flatMap((clause, group) => spread(clause, 'or').map((filter) => ({ filter, group })));
}

export function toFilters(terms: Term[]): DraftFilter[] {
  return [...new Set(terms.map(({ group }) => group))].map((group) => {
    const or = terms.filter((term) => term.group === group).map(({ filter }) => filter);
    return or.length === 1 ? or[0]! : { or };
  });
}

export function isOrBefore(terms: Term[], index: number): boolean {
  return terms[index] !== undefined && terms[index].group === terms[index - 1]?.group;
}

/** Turns the "and" before a term into "or", or back. */
export function switchedBefore(terms: Term[], index: number): Term[] {
  const group = isOrBefore(terms, index) ? unusedGroup(terms) : terms[index - 1]!.group;
  return terms.map((term, at) =>
    at >= index && term.group === terms[index]!.group ? { ...term, group } : term,
  );
}

export function unusedGroup(terms: Term[]): number {
  return Math.max(-1, ...terms.map(({ group }) => group)) + 1;
}

/** A group may be malformed, as it can be typed in the JSON tab. It is then left whole. */
function spread(filter: DraftFilter, word: 'and' | 'or'): DraftFilter[] {
  const inner = (filter as Partial<Record<typeof word, Filter[]>>)[word];
  if (!Array.isArray(inner) || inner.length === 0 || !inner.every(isObject)) return [filter];
  return inner.flatMap((each) => spread(toDraftFilter(each), word));
}
