import type { SavedQuery } from '../../project/queries/types.ts';
import type { Query } from '../../semantic/types.ts';
import type { Definitions } from './definitions.svelte.ts';
import { groupings, mainMeasures, toDraft, toQuery, type Draft } from './draft.ts';
import { withMember } from './edits.ts';
import type { Members } from './members.ts';

/** A first question about a cube: its most telling measure, over time or by a category. */
export function firstQuestion(members: Members, cube: string): Query | undefined {
  const own = members.groups.find(({ name }) => name === cube)?.members.filter(({ error }) => !error) ?? [];
  const measures = own.filter(({ kind, type }) => kind === 'measure' && type === 'number');
  const measure = measures.find(({ name }) => !name.endsWith('.count')) ?? measures[0];
  if (!measure) return undefined;
  const dimensions = own.filter(({ kind, primaryKey }) => kind === 'dimension' && !primaryKey);
  const dimension =
    dimensions.find(({ type }) => type === 'time') ?? dimensions.find(({ type }) => type === 'string');
  return toQuery((dimension ? [measure, dimension] : [measure]).reduce(withMember, toDraft({})));
}

/** Such as "Revenue by category and month". */
export function titleFor(draft: Draft, members: Members): string {
  const list = new Intl.ListFormat('en-GB');
  const shown = mainMeasures(draft).map((key) => members.titleOf(key));
  const by = groupings(draft).map((key) => members.parse(key).suffixes[0] ?? members.titleOf(key));
  const words = [shown, by].filter((names) => names.length > 0).map((names) => list.format(names));
  // Words that are capitalised throughout are names, and stay so.
  const sentence = words.join(' by ').replace(/(?<=\s)\p{Lu}(?=\p{Ll})/gu, (letter) => letter.toLowerCase());
  return sentence.charAt(0).toUpperCase() + sentence.slice(1) || 'New query';
}

type Charted = Pick<SavedQuery, 'title' | 'query'> & Partial<SavedQuery>;

/** The charts that an edit to a file would move, the most direct first. */
export function chartsOf({ queries, members }: Definitions, file: string, cubes: string[]): Charted[] {
  const own = queries.filter(({ location }) => location.file === file);
  if (own.length > 0) return own;

  const metrics = members.all().filter(({ kind, location }) => kind === 'metric' && location.file === file);
  const overall =
    metrics.length > 0
      ? [{ title: 'Metrics of this file', query: { measures: metrics.map(({ name }) => name) } }]
      : [];
  const reads = (keys: string[], cube: string) => keys.some((key) => members.find(key)?.cubes.includes(cube));
  const saved = cubes.flatMap((cube) => [
    ...queries.filter(({ query }) => reads(toDraft(query).measures, cube)),
    ...queries.filter(({ query }) => reads(groupings(toDraft(query)), cube)),
  ]);
  const made = cubes
    .flatMap((cube) => firstQuestion(members, cube) ?? [])
    .map((query) => ({ title: titleFor(toDraft(query), members), query }));
  const all: Charted[] = [...overall, ...saved, ...made];
  return all.filter(({ title }, index) => all.findIndex((other) => other.title === title) === index);
}
