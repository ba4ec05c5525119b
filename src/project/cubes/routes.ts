import { fail, QuernError } from '../../diagnostics/index.ts';
import type { Cube, Join } from './model.ts';
import type { JoinKind } from './types.ts';

/** A join, walked in one direction. */
export interface Step {
  from: string;
  to: string;
  join: Join;
  kind: JoinKind;
  /** It neither repeats nor drops the rows of `from`. */
  toOne: boolean;
}

const BACKWARDS: Record<JoinKind, JoinKind> = { left: 'left', right: 'left', inner: 'inner', full: 'full' };
const MAX_ROUTES_NAMED = 4;

/** Finds the way from one cube to another. A route lists its cubes, both ends included. */
export class JoinGraph {
  private readonly steps = new Map<string, Map<string, Step>>();
  private readonly shortest = new Map<string, Map<string, string[][]>>();

  constructor(cubes: Iterable<Cube>) {
    const joins = [...cubes].flatMap((cube) => cube.joins);
    for (const join of joins) {
      this.add({ from: join.name, to: join.cube, join, kind: BACKWARDS[join.kind], toOne: join.fromOne });
    }
    // Where both ends declare the join, each is walked as it declares.
    for (const join of joins) {
      this.add({ from: join.cube, to: join.name, join, kind: join.kind, toOne: join.toOne });
    }
  }

  step(from: string, to: string): Step {
    const step = this.steps.get(from)?.get(to);
    if (!step) fail('no-join', `No join leads from ${from} to ${to}.`, `Add one under joins in ${from}.`);
    if (step.join.error) throw new QuernError(step.join.error);
    return step;
  }

  stepsOf(route: string[]): Step[] {
    return route.slice(1).map((to, index) => this.step(route[index]!, to));
  }

  /** The route to a member: along its path when it has one, else the shortest. */
  route(from: string, target: { cube: string; name: string; path?: string[] }): string[] {
    const { cube, name, path = [cube] } = target;
    if (path.includes(from)) return path.slice(path.indexOf(from));
    const [route, ...ties] = this.routesFrom(from).get(path[0]!) ?? [];
    if (route && ties.length === 0)
      return path.length === 1 ? route : withoutLoops([...route, ...path.slice(1)]);
    const member = [...path, name].join('.');
    if (!route) {
      const message = `${member} cannot be reached from ${from}: no joins connect the two cubes.`;
      fail('no-route', message, `Add a join, or choose members of cubes that are joined to ${from}.`);
    }
    const names = [route, ...ties].map((cubes) => [...cubes, ...path.slice(1), name].join('.'));
    const message = `${member} can be reached from ${from} by several routes of the same length.`;
    fail('ambiguous-route', message, `Name one: ${names.join(' or ')}.`);
  }

  private add(step: Step): void {
    if (!this.steps.has(step.from)) this.steps.set(step.from, new Map());
    this.steps.get(step.from)!.set(step.to, step);
  }

  private routesFrom(start: string): Map<string, string[][]> {
    const known = this.shortest.get(start);
    if (known) return known;
    const found = new Map([[start, [[start]]]]);
    for (const [cube, routes] of found) {
      for (const next of this.steps.get(cube)?.keys() ?? []) {
        const others = found.get(next) ?? [];
        if (others[0] && others[0].length <= routes[0]!.length) continue;
        found.set(next, [...others, ...routes.map((route) => [...route, next])].slice(0, MAX_ROUTES_NAMED));
      }
    }
    this.shortest.set(start, found);
    return found;
  }
}

/** A route that comes back to a cube means the row that it left. */
export function withoutLoops(route: string[]): string[] {
  const kept: string[] = [];
  for (const cube of route) {
    if (kept.includes(cube)) kept.length = kept.indexOf(cube);
    kept.push(cube);
  }
  return kept;
}
