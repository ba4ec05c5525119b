import type { Manifest } from '../compiler/manifest.ts';
import { fail, type Diagnostic } from '../diagnostics/index.ts';
import { readSaved } from '../project/queries/read.ts';
import { starterCube } from '../project/queries/starter-cube.ts';
import type { DashboardFields, QueryFields, Saved } from '../project/queries/types.ts';
import { draftFile, freeName, type Draft } from '../project/queries/write.ts';
import type { YamlValue } from '../project/yaml.ts';
import type { SemanticService } from './semantic/service.ts';
import type { Session } from './session.ts';
import { describeNode } from './views.ts';

/** Saved queries and dashboards. A draft is a file for the caller to write. */
export class SavedService {
  constructor(
    private readonly session: Session,
    private readonly semantic: SemanticService,
  ) {}

  list(): Saved {
    const { queries, dashboards } = readSaved(this.session.files);
    return { queries, dashboards };
  }

  /** All are warnings: a broken chart shows its own error, and should not fail a build of the tables. */
  diagnostics(manifest: Manifest): Diagnostic[] {
    const { diagnostics } = readSaved(this.session.files, (query, at) =>
      this.semantic
        .check(manifest, query)
        // One that has a place already is a fault in a cube, and is reported there.
        .filter(({ location }) => location === undefined)
        .map((problem) => ({ ...problem, location: (culprit(at, problem) ?? at).location })),
    );
    return diagnostics.map((problem) => ({ ...problem, severity: 'warning' }));
  }

  /** Without `name`, it is a new file named after the title. */
  draftQuery({ title, description, query, chart }: QueryFields, name?: string): Draft {
    return this.draft('queries', { title, description, query, chart }, name);
  }

  /** Changes only the fields that are given. */
  draftDashboard(fields: Partial<DashboardFields>, name?: string): Draft {
    return this.draft('dashboards', fields, name);
  }

  /** A first cube over a model or seed, from its columns. */
  draftCube(id: string): Promise<Draft> {
    return this.session.turn(async (turn) => {
      const node = turn.compilation.node(id) ?? fail('unknown-node', `There is no ${id}.`, 'Choose a model.');
      await turn.ensureBuilt([id]);
      const cube = starterCube(node.name, describeNode(turn, id).columns);
      return this.draft('cubes', { cubes: [cube] }, freeName(turn.files, 'cubes', cube.name));
    });
  }

  private draft(
    folder: string,
    fields: Partial<QueryFields & DashboardFields> & { cubes?: object[] },
    name?: string,
  ): Draft {
    const { files } = this.session;
    return draftFile(files, folder, name ?? freeName(files, folder, fields.title ?? ''), fields);
  }
}

/** The string in a query that a problem names. */
function culprit(at: YamlValue, problem: Diagnostic): YamlValue | undefined {
  const words: string[] = problem.message.match(/[\p{L}\p{N}_.]*[\p{L}\p{N}_]/gu) ?? [];
  const strings = stringsIn(at);
  const named = strings.filter(({ value }) => words.includes(String(value)));
  const misspelt = (list: YamlValue[]) =>
    list.find(({ value }) => problem.fix && String(value).includes(problem.fix.from));
  return misspelt(named) ?? misspelt(strings) ?? named[0];
}

function stringsIn(at: YamlValue): YamlValue[] {
  if (typeof at.value === 'string') return [at];
  return [...at.items(), ...at.entries().map(([, value]) => value)].flatMap(stringsIn);
}
