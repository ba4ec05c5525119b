// The evaluator's joins and filters, a row at a time.
import { DIMENSIONS, neighbours, SEGMENTS } from './world.ts';

export class AmbiguousRoute extends Error {}

/** The cubes from `root` to a member: by its path where that holds the root, else the shortest way to the path. */
function routeOf(world, root: string, member: string): string[] {
  const path = member.split('.').slice(0, -1);
  if (path.includes(root)) return path.slice(path.indexOf(root));
  let routes = [[root]];
  while (!routes.some((route) => route.at(-1) === path[0])) {
    routes = routes.flatMap((route) => neighbours(world, route.at(-1)).map((next) => [...route, next]));
  }
  const arrived = routes.filter((route) => route.at(-1) === path[0]);
  if (arrived.length > 1) throw new AmbiguousRoute();
  const walk = [...arrived[0], ...path.slice(1)];
  const route = [];
  for (let at = 0; at < walk.length; at = walk.lastIndexOf(walk[at]) + 1) route.push(walk[at]);
  return route;
}

/** Every combination of rows that the joins give, each keyed by route. A row that is missing is undefined. */
export function joinedRows(world, root: string, members: string[]) {
  const routes = members.map((member) => routeOf(world, root, member));
  const steps = new Set(
    routes.flatMap((route) => route.slice(1).map((_, at) => route.slice(0, at + 2).join('.'))),
  );
  let combinations = world.cubes[root].rows.map((row) => ({ [root]: row }));
  for (const step of [...steps].sort()) {
    const [from, to] = step.split('.').slice(-2);
    const parent = step.slice(0, step.lastIndexOf('.'));
    const edge = world.edges.find(({ a, b }) => (a === from && b === to) || (a === to && b === from));
    const kind = edge.kinds[from] ?? (edge.kinds[to] === 'right' ? 'left' : edge.kinds[to]);
    const matches = (left, right) =>
      left && (edge.a === from ? edge.matches(left, right) : edge.matches(right, left));
    const { rows } = world.cubes[to];
    const unmatched = rows.filter((row) => !combinations.some((joined) => matches(joined[parent], row)));
    combinations = combinations.flatMap((joined) => {
      const found = rows
        .filter((row) => matches(joined[parent], row))
        .map((row) => ({ ...joined, [step]: row }));
      return found.length === 0 && (kind === 'left' || kind === 'full') ? joined : found;
    });
    if (kind === 'right' || kind === 'full') combinations.push(...unmatched.map((row) => ({ [step]: row })));
  }
  const keys = new Map(members.map((member, at) => [member, routes[at].join('.')]));
  return combinations.map((joined) => ({
    own: joined[root],
    value(member: string) {
      const name = member.split('.').at(-1);
      const row = joined[keys.get(member)] ?? {};
      return name in SEGMENTS ? SEGMENTS[name].holds(row) : DIMENSIONS[name].of(row);
    },
  }));
}

export function membersIn(filter): string[] {
  return filter.member ? [filter.member] : (filter.and ?? filter.or).flatMap(membersIn);
}

const TESTS = {
  equals: (value, wanted) => wanted.some((one) => String(one) === String(value)),
  set: (value) => value !== null,
  gt: (value, [bound]) => value !== null && value > +bound,
  gte: (value, [bound]) => value !== null && value >= +bound,
  lt: (value, [bound]) => value !== null && value < +bound,
  lte: (value, [bound]) => value !== null && value <= +bound,
  between: (value, [low, high]) => value !== null && value >= low && value <= high,
  contains: (value, texts) => texts.some((text) => value?.toLowerCase().includes(text.toLowerCase())),
  startsWith: (value, texts) => texts.some((text) => value?.toLowerCase().startsWith(text.toLowerCase())),
  endsWith: (value, texts) => texts.some((text) => value?.toLowerCase().endsWith(text.toLowerCase())),
};

export function passes(filter, valueOf: (member: string) => unknown): boolean {
  if (filter.and) return filter.and.every((item) => passes(item, valueOf));
  if (filter.or) return filter.or.some((item) => passes(item, valueOf));
  const name = filter.operator
    .replace(/^not(.)/, (_, letter) => letter.toLowerCase())
    .replace('inList', 'equals');
  return TESTS[name](valueOf(filter.member), filter.values) !== filter.operator.startsWith('not');
}
