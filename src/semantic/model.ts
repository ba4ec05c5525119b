import { QuernError } from '../diagnostics/index.ts';
import type { Cube, Dimension, Measure, Member, MemberRef, Metric, Rollup } from '../project/cubes/model.ts';
import { definitionOf, referencesIn } from '../project/cubes/references.ts';
import { JoinGraph } from '../project/cubes/routes.ts';
import { linesOf, type Lines } from '../sql/select.ts';

/** Something that a query can name. */
export interface Entry<Target extends Member | Metric = Member | Metric> {
  /** `orders.status`; a view's member goes by the view's name. */
  name: string;
  target: Target;
  path?: string[];
  title: string;
  hidden: boolean;
}

type Definition = { cube: Cube } | { metric: Metric } | { rollup: Rollup };

/** The compiled cubes and metrics of a project, indexed for planning. */
export class SemanticModel {
  readonly cubes = new Map<string, Cube>();
  readonly metrics = new Map<string, Metric>();
  readonly rollups: Rollup[] = [];
  readonly graph: JoinGraph;
  readonly entries: Entry[] = [];
  /** The words of the project's SQL, in lower case. A CTE named like one could hide a table. */
  readonly words = new Set<string>();
  private readonly members = new Map<string, Member>();
  private readonly byName = new Map<string, Entry[]>();
  private readonly cubeNames = new Map<string, string>();
  private readonly sources = new Map<string, Lines>();

  /** Takes a manifest's nodes, and ignores those of other kinds. */
  constructor(nodes: Iterable<{ kind: string }>) {
    for (const node of nodes as Iterable<{ kind: string } & Definition>) {
      if (node.kind === 'cube' && 'cube' in node) this.addCube(node.cube);
      else if (node.kind === 'metric' && 'metric' in node) this.metrics.set(node.metric.name, node.metric);
      else if (node.kind === 'rollup' && 'rollup' in node) this.rollups.push(node.rollup);
    }
    this.graph = new JoinGraph(this.cubes.values());
    for (const cube of this.cubes.values()) this.indexCube(cube);
    for (const metric of this.metrics.values()) {
      this.index({ name: metric.name, target: metric, title: titleOf(metric), hidden: !!metric.hidden });
    }
  }

  /** Throws the error of a cube that is broken. */
  cube(name: string): Cube {
    return usable(this.cubes.get(name)!);
  }

  cubeNamed(name: string): string | undefined {
    return this.cubeNames.get(name.toLowerCase());
  }

  member<Kind extends Member['kind']>(ref: Omit<MemberRef, 'kind'> & { kind: Kind }) {
    return this.members.get(`${ref.kind} ${ref.cube}.${ref.name}`) as Extract<Member, { kind: Kind }>;
  }

  /** What a full or a bare name may mean. */
  lookUp(name: string): Entry[] {
    return this.byName.get(name.toLowerCase()) ?? [];
  }

  primaryKey(cube: string): Dimension[] {
    return this.cube(cube).dimensions.filter(({ primaryKey }) => primaryKey);
  }

  /** What `metric_time` means for a measure, and what it is grouped by when a query names no time. */
  timeOf({ cube, timeDimension }: Measure): Dimension | undefined {
    if (timeDimension) return this.member({ kind: 'dimension', cube, name: timeDimension });
    const times = this.cubes.get(cube)!.dimensions.filter(({ type }) => type === 'time');
    return times.find(({ hidden }) => !hidden) ?? times[0];
  }

  /** The measures that it is computed from, itself included. */
  measuresIn(start: Measure | Metric): Measure[] {
    const found = new Set([start]);
    for (const { formula } of found) {
      for (const ref of referencesIn(formula)) {
        if (ref.kind === 'metric') found.add(this.metrics.get(ref.name)!);
        else if (ref.kind === 'measure') found.add(this.member({ ...ref, kind: 'measure' }));
      }
    }
    return [...found].filter((item) => 'kind' in item);
  }

  sourceLines(cube: string): Lines {
    if (!this.sources.has(cube)) this.sources.set(cube, linesOf(this.cube(cube).sql));
    return this.sources.get(cube)!;
  }

  private addCube(cube: Cube): void {
    this.cubes.set(cube.name, cube);
    this.cubeNames.set(cube.name.toLowerCase(), cube.name);
    this.words.add(cube.name.toLowerCase());
    const members = membersOf(cube);
    for (const member of members) this.members.set(`${member.kind} ${cube.name}.${member.name}`, member);
    const subqueries = members.map((member) => JSON.stringify(definitionOf(member)));
    const sql = [cube.sql, ...subqueries.filter((text) => /\bfrom\b/i.test(text))].join(' ');
    for (const word of sql.toLowerCase().match(/\w+/g) ?? []) this.words.add(word);
  }

  private indexCube(cube: Cube): void {
    const own = membersOf(cube).map((target) => ({ as: target, target, path: undefined }));
    const aliased = cube.aliases?.map((as) => ({ as, target: this.member(as.target), path: as.target.path }));
    for (const { as, target, path } of aliased ?? own) {
      const title = as.title ?? (as.name === target.name ? titleOf(target) : titleOf(as));
      const entry = {
        name: `${cube.name}.${as.name}`,
        target,
        path,
        title,
        hidden: !!(cube.hidden || as.hidden),
      };
      this.index(entry, as.name);
    }
  }

  private index(entry: Entry, bareName?: string): void {
    this.entries.push(entry);
    for (const name of bareName === undefined ? [entry.name] : [entry.name, bareName]) {
      this.byName.set(name.toLowerCase(), [...this.lookUp(name), entry]);
    }
  }
}

const models = new WeakMap<object, SemanticModel>();

/** The same object for the same manifest. */
export function modelOf(manifest: { nodes: ReadonlyMap<string, { kind: string }> }): SemanticModel {
  if (!models.has(manifest)) models.set(manifest, new SemanticModel(manifest.nodes.values()));
  return models.get(manifest)!;
}

export function membersOf(cube: Cube): Member[] {
  return [...cube.measures, ...cube.dimensions, ...cube.segments];
}

export function usable<Item extends Cube | Member | Metric | Rollup>(item: Item): Item {
  if (item.error) throw new QuernError({ ...item.error, severity: 'error' });
  return item;
}

export function kindOf(target: Member | Metric): Member['kind'] | 'metric' {
  return 'kind' in target ? target.kind : 'metric';
}

export function titleOf({ name, title }: { name: string; title?: string }): string {
  if (title) return title;
  const words = name
    .replaceAll('_', ' ')
    .replace(/\bid\b/g, 'ID')
    .trim();
  return words.charAt(0).toUpperCase() + words.slice(1);
}
