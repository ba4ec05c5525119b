import { joinsOf } from './links.ts';
import { dimensionsOf, measuresOf, type Measure } from './members.ts';
import { IDENTIFIER } from './survey.ts';
import type { Field, Survey } from './types.ts';
import { inWords, sentenceCase } from './words.ts';

export interface SavedQuery {
  name: string;
  file: { title: string; query: object; chart: 'bar' | 'line' | 'kpi' };
}

/** More bars than this are cut to the largest. */
const MAX_BARS = 15;
const GROUPING = /(?:^|_)(?:category|segment|region|country|type|channel|department|brand|group|city|state)$/;

/** First charts of the most central table: its main measure by a joined table's category, and over time. */
export function firstQueries(all: Survey[]): SavedQuery[] {
  const ranked = all.map((survey) => {
    const joins = joinsOf(survey, all);
    const measures = measuresOf(survey, joins);
    const main = measures.find(({ type }) => type === 'sum');
    const parents = joins.map(({ parent }) => parent);
    const measure =
      main ??
      (parents.length === 0 ? measures.find(({ type }) => type === 'avg') : undefined) ??
      measures[0]!;
    return {
      survey,
      parents,
      measures,
      measure,
      score: Math.min(parents.length, 1) * 20 + (main ? 10 : 0) + parents.length,
    };
  });
  const [best] = ranked.sort((a, b) => b.score - a.score || b.survey.rowCount - a.survey.rowCount);
  if (!best) return [];
  const { survey, parents, measure, measures } = best;
  const member = ({ name }: Measure | Field, cube = survey) => `${cube.name}.${name}`;
  const subject = measure.type === 'count' ? survey.name : measure.name;
  const saved = (by: string, query: object, chart: 'bar' | 'line'): SavedQuery => ({
    name: `${subject}_by_${by}`,
    file: {
      title: `${sentenceCase(subject)} by ${inWords(by)}`,
      query: { measures: [member(measure)], ...query },
      chart,
    },
  });

  const bars = [...parents, survey]
    .flatMap((cube) =>
      dimensionsOf(cube).map((field) => ({
        cube,
        field,
        score: groupingScore(cube, field, cube !== survey),
      })),
    )
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .filter(({ cube }, index, sorted) => sorted.findIndex((other) => other.cube === cube) === index)
    .slice(0, 2)
    .map(({ cube, field }) => {
      const by =
        cube === survey || field.name.startsWith(cube.entity) ? field.name : `${cube.entity}_${field.name}`;
      return saved(
        by,
        { dimensions: [member(field, cube)], ...(field.distinct > MAX_BARS && { limit: MAX_BARS }) },
        'bar',
      );
    });

  const [timed] = [survey, ...parents].flatMap((cube) =>
    cube.fields
      .filter(({ kind, distinct }) => kind === 'time' && distinct > 1)
      .map((field) => ({ cube, field })),
  );
  const granularity = grainFor(timed?.field.days ?? 0);
  const trend = timed
    ? [
        saved(
          granularity,
          { timeDimensions: [{ dimension: member(timed.field, timed.cube), granularity }] },
          'line',
        ),
      ]
    : [];
  const totals: SavedQuery = {
    name: `${survey.name}_totals`,
    file: {
      title: `${sentenceCase(survey.name)} at a glance`,
      query: { measures: measures.slice(0, 4).map((each) => member(each)) },
      chart: 'kpi',
    },
  };
  return [...bars, ...trend, totals];
}

function groupingScore(cube: Survey, field: Field, joined: boolean): number {
  if (field.kind !== 'text' || field.distinct < 2 || field.nulls > cube.rowCount / 2) return 0;
  const legible = field.distinct <= MAX_BARS ? 4 : 0;
  const opaque = IDENTIFIER.test(field.name) || /email|phone|url|address/.test(field.name);
  return (
    (opaque ? 1 : 5 + (joined ? 8 : 0)) +
    legible +
    (GROUPING.test(field.name) ? 3 : 0) +
    (field.unique ? 0 : 1)
  );
}

function grainFor(days: number): string {
  return days <= 1 ? 'hour' : days <= 45 ? 'day' : days <= 120 ? 'week' : days <= 2200 ? 'month' : 'year';
}
