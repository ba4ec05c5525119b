import type { Completion, CompletionResult } from '@codemirror/autocomplete';
import type { NodeView } from '../../../workspace/types.ts';
import { isRefTarget, nodeFor, writtenReferences } from '../references.ts';
import { columnOptions, completeJinja, completeSql, forWord, nodeOption } from './complete-sql.ts';
import { schemasAt, type Schema } from './json-schema.ts';
import type { Cursor, Knowledge } from './knowledge.ts';
import { allMembers, type Member } from './members.ts';
import { yamlPlace, type YamlPlace } from './yaml-place.ts';

/** The keys whose values name members, and the kinds that they take. */
const NAMES_MEMBERS: [RegExp, Member['kind'][]][] = [
  [
    /(pre_aggregations|query)\.measures$|query\.metrics$|^metrics\.(expression|numerator|denominator)(\.expression)?$/,
    ['measure', 'metric'],
  ],
  [
    /(pre_aggregations|query)\.dimensions$|drill_members$|time_dimension$|\.dimension$|^filters$/,
    ['dimension'],
  ],
  [/(pre_aggregations|query)\.segments$/, ['segment']],
  [/\.member$/, ['dimension', 'measure']],
];

const COLUMN_TESTS: Record<string, string[]> = {
  unique: [],
  not_null: [],
  accepted_values: ['values'],
  relationships: ['to', 'field'],
};

export async function completeYaml(
  cursor: Cursor,
  knowledge: Knowledge,
): Promise<CompletionResult | undefined> {
  const line = cursor.text.slice(0, cursor.offset).split('\n').at(-1)!;
  if (/(^|\s)#/.test(line)) return undefined;
  const place = yamlPlace(cursor);
  const where = place.keys.join('.');
  if (/description$|title$/.test(where)) return undefined;
  const jinja = completeJinja(cursor, knowledge);
  if (jinja) return jinja;

  const kinds = NAMES_MEMBERS.find(([pattern]) => pattern.test(where))?.[1];
  if (kinds) return completeMember(cursor, place, kinds, knowledge);
  if (/^cubes\..+\.sql$|^cubes\..*filters$/.test(where) && !(place.atKey && !/\{/.test(line)))
    return completeCubeSql(cursor, place, knowledge);
  if (/(^|\.)sql$/.test(where)) return completeSql(cursor, knowledge);
  const names = await nameOptions(place, knowledge);
  if (names) return forWord(cursor, names);

  const shapes = schemasAt(
    (await knowledge.schemas()) as Record<string, Schema>,
    cursor.path ?? '',
    place.keys,
  );
  const values = shapes.flatMap(
    (shape) =>
      shape.enum ??
      (shape.type === 'boolean' ? [true, false] : shape.const === undefined ? [] : [shape.const]),
  );
  const keys = place.atKey ? shapes.flatMap(({ properties = {} }) => Object.entries(properties)) : [];
  const options: Completion[] = [
    ...values.map((value) => ({ label: String(value) })),
    ...keys
      .filter(([key]) => !(key in (place.maps.at(-1) ?? {})))
      .map(([label, { description }]) => ({
        label,
        apply: `${label}: `,
        info: description,
        boost: description || label === 'name' ? 1 : 0,
      })),
  ];
  return forWord(cursor, [...new Map(options.map((option) => [option.label, option])).values()]);
}

/** Values that name something in the project: a model, a column, a cube, a test. */
async function nameOptions(
  { keys, maps }: YamlPlace,
  knowledge: Knowledge,
): Promise<Completion[] | undefined> {
  const { nodes, macros } = knowledge.view;
  const where = keys.join('.');
  const columnsOf = async (table: NodeView | undefined) =>
    table ? columnOptions(await knowledge.columnsOf(table), String) : [];
  const names = maps.flatMap(({ name }) => name ?? []);

  if (/^(models|seeds|snapshots)\.name$|^(tests|unit_tests|cubes)\.model$|^cubes\.sql_table$/.test(where)) {
    return nodes.filter(isRefTarget).map((node) => nodeOption(node));
  }
  if (where === 'cubes.joins.name')
    return nodes
      .filter(({ kind, name }) => kind === 'cube' && name !== names[0])
      .map((node) => nodeOption(node));
  if (where === 'cubes.dimensions.name') return columnsOf(tableOfCube(names[0], nodes));
  if (/^(models|seeds|snapshots)\.columns\.name$/.test(where))
    return columnsOf(nodeFor(nodes, { name: names[0] ?? '' }));
  if (where === 'sources.tables.columns.name')
    return columnsOf(nodeFor(nodes, { sourceName: names[0] ?? '', name: names[1] ?? '' }));
  if (/relationships(\.arguments)?\.field$/.test(where)) {
    const [target] = writtenReferences(maps.at(-1)?.to ?? '');
    return columnsOf(target && nodeFor(nodes, target));
  }
  if (/\.(data_)?tests$/.test(where)) {
    const generic = macros
      .filter(({ name }) => name.startsWith('test_'))
      .map(({ name }) => name.slice('test_'.length));
    return [...new Set([...Object.keys(COLUMN_TESTS), ...generic])].map((label) => ({
      label,
      detail: 'test',
      apply: COLUMN_TESTS[label]?.length ? `${label}:` : label,
    }));
  }
  const [, test = ''] = /\.(?:data_)?tests\.(\w+)$/.exec(where) ?? [];
  if (Object.hasOwn(COLUMN_TESTS, test))
    return [...COLUMN_TESTS[test]!, 'severity', 'where'].map((label) => ({ label, apply: `${label}: ` }));
  if (/severity$/.test(where)) return ['error', 'warn'].map((label) => ({ label }));
  return undefined;
}

async function completeMember(
  cursor: Cursor,
  { keys, maps }: YamlPlace,
  kinds: Member['kind'][],
  knowledge: Knowledge,
): Promise<CompletionResult> {
  const ownCube = keys[0] === 'cubes' ? maps[1]?.name : undefined;
  const options = allMembers(await knowledge.meta())
    .filter(({ kind }) => kinds.includes(kind))
    .map((member) => {
      const isOwn = ownCube !== undefined && member.cube === ownCube;
      return memberOption(member, isOwn ? member.bareName : member.name, isOwn ? 1 : 0);
    });
  const typed = /[\w.]*$/
    .exec(cursor.text.slice(Math.max(0, cursor.offset - 200), cursor.offset))![0]
    .replace(/^(current|prior)\./, '');
  return { from: cursor.offset - typed.length, options, validFor: /^[\w.]*$/ };
}

/** In a member's SQL, braces hold a member or a cube, and other names are columns. */
async function completeCubeSql(
  cursor: Cursor,
  { maps }: YamlPlace,
  knowledge: Knowledge,
): Promise<CompletionResult> {
  const { nodes } = knowledge.view;
  const before = cursor.text.slice(Math.max(0, cursor.offset - 200), cursor.offset);
  const ownCube = maps[1]?.name;
  const cubeNamed = (name: string | undefined) => (name === undefined || name === 'CUBE' ? ownCube : name);
  const inBraces = /\{(?:(\w+)\.)?\w*$/.exec(before);
  if (inBraces) {
    const members = allMembers(await knowledge.meta()).filter(({ cube }) => cube === cubeNamed(inBraces[1]));
    const cubes = inBraces[1]
      ? []
      : ['CUBE', ...nodes.filter(({ kind }) => kind === 'cube').map(({ name }) => name)];
    return forWord(cursor, [
      ...members.map((member) => memberOption(member, member.bareName, 1)),
      ...cubes.map((label) => ({ label, detail: 'cube' })),
    ]);
  }
  const table = tableOfCube(cubeNamed(/\{(\w+)\}\.\w*$/.exec(before)?.[1]), nodes);
  return forWord(cursor, table ? columnOptions(await knowledge.columnsOf(table)) : []);
}

function memberOption({ kind, description }: Member, label: string, boost: number): Completion {
  return { label, detail: kind, info: description, boost };
}

function tableOfCube(name: string | undefined, nodes: NodeView[]): NodeView | undefined {
  const cube = nodes.find((node) => node.kind === 'cube' && node.name === name);
  // Its own table comes first, before those that it joins.
  return nodes.find(({ id }) => id === cube?.dependsOn[0]);
}
