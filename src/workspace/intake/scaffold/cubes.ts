import { dimensionsOf, measuresOf } from './members.ts';
import { grainOf, modelName } from './staging.ts';
import type { Kind, Link, Survey } from './types.ts';
import { toYaml } from './yaml.ts';

const DIMENSION_TYPES: Partial<Record<Kind, string>> = {
  integer: 'number',
  fraction: 'number',
  boolean: 'boolean',
  time: 'time',
};

export function cubeYaml(survey: Survey, joins: Link[]): string {
  const dimensions = dimensionsOf(survey).map((field) => ({
    name: field.name,
    type: DIMENSION_TYPES[field.kind] ?? 'string',
    ...(survey.key.includes(field) && { primary_key: true }),
  }));
  const cube = {
    name: survey.name,
    description: grainOf(survey),
    model: modelName(survey),
    joins: orNothing(
      joins.map(({ field, parent, target }) => ({
        name: parent.name,
        // Not has_one, even if no value repeats today: a later file may repeat one.
        relationship: 'belongs_to',
        sql: `{CUBE}.${field.name} = {${parent.name}}.${target.name}`,
      })),
    ),
    measures: measuresOf(survey, joins),
    dimensions: orNothing(dimensions),
  };
  const comment =
    survey.key.length > 0
      ? []
      : [
          'No key was found. Mark one with primary_key to group by cubes that have many rows for each of these.',
        ];
  return toYaml({ cubes: [cube] }, { comment, spaced: ['joins', 'measures', 'dimensions'] });
}

function orNothing<T>(items: T[]): T[] | undefined {
  return items.length > 0 ? items : undefined;
}
