import { fail, QuernError, startOf, suggest, unknownName } from '../../diagnostics/index.ts';
import type { Dimension, Measure, Member, Metric, Segment } from '../../project/cubes/model.ts';
import { GRAINS, type Grain } from '../../project/cubes/time.ts';
import { kindOf, usable, type Entry, type SemanticModel } from '../model.ts';
import { CALCULATIONS, type Calculation } from '../vocabulary.ts';
import type { Condition, Field } from './types.ts';

type Kind = Member['kind'] | 'metric';

/** Stands for each measure's own time dimension, so that facts with different dates share one axis. */
export const METRIC_TIME: Dimension = {
  ...{ kind: 'dimension', cube: '', name: 'metric_time', type: 'time', grains: [], expression: [] },
  ...{ location: startOf(''), sqlLocation: startOf('') },
};

const SUFFIXES = new Set<string>([...GRAINS, ...CALCULATIONS]);
const LISTS: Record<Kind, string> = {
  measure: 'measures',
  metric: 'measures',
  dimension: 'dimensions',
  segment: 'segments',
};

interface Found {
  entry: Entry;
  suffixes: string[];
}

/** What a name means among `kinds`; earlier kinds win. A definition may name what is hidden. */
export function findName(
  model: SemanticModel,
  asked: string,
  kinds: readonly Kind[],
  { hiddenToo = false } = {},
): Found {
  const whole = model.lookUp(asked);
  if (whole.length === 1 && !whole[0]!.hidden && kinds.includes(kindOf(whole[0]!.target))) {
    return { entry: whole[0]!, suffixes: [] };
  }
  const words = asked.trim().split('.');
  let other: Entry | undefined;
  for (let end = words.length; end > 0; end--) {
    const suffixes = words.slice(end).map((word) => word.toLowerCase());
    if (suffixes[0] !== undefined && !SUFFIXES.has(suffixes[0])) break;
    const entries = entriesNamed(model, words.slice(0, end));
    for (const kind of kinds) {
      const entry = theOne(
        entries.filter(({ target }) => kindOf(target) === kind),
        asked,
        hiddenToo,
      );
      if (entry) return { entry, suffixes };
    }
    other ??= entries[0];
  }
  if (other) {
    const kind = kindOf(other.target);
    fail('wrong-kind', `${other.name} is a ${kind}, not a ${kinds.at(-1)}.`, `List it under ${LISTS[kind]}.`);
  }
  throw unknownMember(model, words, kinds);
}

function entriesNamed(model: SemanticModel, words: string[]): Entry[] {
  const entries = model.lookUp(words.slice(-2).join('.'));
  if (words.length === 1 && entries.length === 0 && words[0]!.toLowerCase() === METRIC_TIME.name) {
    return [{ name: METRIC_TIME.name, target: METRIC_TIME, title: 'Time', hidden: false }];
  }
  if (words.length <= 2) return entries;
  const path = words.slice(0, -1).map((word) => model.cubeNamed(word));
  if (entries.length === 0 || !path.every((cube) => cube !== undefined)) return [];
  model.graph.stepsOf(path);
  if (new Set(path).size < path.length) {
    fail('invalid-route', `The route ${path.join('.')} passes a cube twice.`, 'Name each cube once.');
  }
  return entries.map((entry) => ({ ...entry, path, name: [...path.slice(0, -1), entry.name].join('.') }));
}

function theOne(entries: Entry[], asked: string, hiddenToo: boolean): Entry | undefined {
  const shown = entries.filter(({ hidden }) => hiddenToo || !hidden);
  if (shown.length > 1) {
    const names = shown.map(({ name }) => name);
    fail('ambiguous-member', `${asked} could mean several members.`, `Name one: ${names.join(' or ')}.`);
  }
  if (entries[0] && !shown[0]) {
    const remedy = 'Choose another, or remove "shown: false" or "public: false" from its definition.';
    fail('hidden-member', `${entries[0].name} is hidden from queries.`, remedy);
  }
  return shown[0];
}

function unknownMember(model: SemanticModel, words: string[], kinds: readonly Kind[]): QuernError {
  const cube = model.cubes.get(model.cubeNamed(words[0]!) ?? '');
  if (cube?.error) return new QuernError(cube.error);
  const shown = model.entries.filter(({ hidden, target }) => !hidden && kinds.includes(kindOf(target)));
  const asked = words.join('.');
  const problem = { code: 'unknown-member', message: `There is no ${kinds.at(-1)} named ${asked}.` };
  const remedy =
    model.entries.length > 0 ? 'Run "quern meta" to list them.' : 'Define a cube under cubes/ first.';
  const last = words.at(-1)!;
  if (words.length > 1 && entriesNamed(model, words.slice(0, -1)).length > 0) {
    const candidates = kinds.includes('dimension') ? GRAINS : CALCULATIONS;
    const options = `After the name comes one of: ${candidates.join(', ')}.`;
    return new QuernError(unknownName({ ...problem, name: last, candidates, remedy: options }));
  }
  const stem = words.slice(0, words.findLastIndex((word) => !SUFFIXES.has(word.toLowerCase())) + 1);
  const names = shown.map(({ name }) => name);
  const bare = (name: string) => name.slice(name.indexOf('.') + 1);
  // The cube's name is most of a full name, so a close match is first sought among the members' own.
  const pool = cube ? names.filter((name) => name.startsWith(`${cube.name}.`)) : names;
  const member = suggest(stem.at(-1) ?? last, pool.map(bare)) ?? stem.at(-1);
  const matches = [...pool, ...names].filter((name) => bare(name) === member);
  const close = (cube ? undefined : suggest(stem.slice(-2).join('.'), matches)) ?? matches[0];
  const diagnostic = {
    ...problem,
    severity: 'error',
    remedy: close ? `Did you mean ${close}?` : remedy,
  } as const;
  return new QuernError(diagnostic);
}

export function fieldOf({ entry, suffixes }: Found): Field {
  const field = {
    name: entry.name,
    title: entry.title,
    dimension: usable(entry.target as Dimension),
    path: entry.path,
    grain: undefined,
  };
  if (suffixes.length === 0) return field;
  const grain = GRAINS.find((candidate) => candidate === suffixes.join('.'));
  if (grain) return atGrain(field, grain);
  fail('invalid-query', `${suffixes.join('.')} is not a grain.`, `Use one of: ${GRAINS.join(', ')}.`);
}

export function atGrain(field: Field, grain: Grain): Field {
  const { type, grains } = field.dimension;
  if (type !== 'time') {
    fail('not-time', `${field.name} is not a time dimension, so it has no ${grain}.`, 'Leave out the grain.');
  }
  if (grains.length > 0 && !grains.includes(grain)) {
    fail(
      'grain-not-offered',
      `${field.name} does not offer the grain ${grain}.`,
      `Use: ${grains.join(', ')}.`,
    );
  }
  return withGrain(field, grain);
}

export function withGrain({ name, title, dimension, path }: Field, grain: Grain | undefined): Field {
  return { name, title, dimension, path, grain };
}

export function findField(model: SemanticModel, asked: string): Field {
  return fieldOf(findName(model, asked, ['dimension']));
}

export function calculationsOf({ entry, suffixes }: Found): [Entry<Measure | Metric>, Calculation[]] {
  const wrong = suffixes.find((suffix) => !CALCULATIONS.includes(suffix as Calculation));
  if (wrong) {
    fail(
      'invalid-query',
      `${entry.name} cannot be followed by ${wrong}.`,
      `Use: ${CALCULATIONS.join(', ')}.`,
    );
  }
  return [entry as Entry<Measure | Metric>, suffixes as Calculation[]];
}

export function findSegment(model: SemanticModel, asked: string): Condition {
  const { entry, suffixes } = findName(model, asked, ['segment']);
  if (suffixes.length > 0)
    fail('invalid-query', `Nothing can follow a segment's name.`, `Write ${entry.name}.`);
  const { cube, expression } = usable(entry.target as Segment);
  return { kind: 'sql', name: entry.name, cube, path: entry.path, expression };
}
