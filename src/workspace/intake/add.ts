import { QuernError } from '../../diagnostics/index.ts';
import type { FileContent } from '../../project/types.ts';
import { scaffold, sourceFiles, type Destination, type Scaffold } from './scaffold/scaffold.ts';
import { projectFile } from './scaffold/starter.ts';
import type { Turn } from '../session.ts';
import { place } from './placement.ts';
import type { Staged } from './staging.ts';
import { replacementSettings } from './uses.ts';

export interface Addition extends Omit<Scaffold, 'files'> {
  /** To be written: nothing has been changed yet. */
  files: Record<string, FileContent>;
  /** Where each staged table's first file went. */
  dataPaths: string[];
}

/** `name` is for the project, if it has no files yet. */
export async function addTables(
  { engine, signal }: Turn,
  staged: Staged[],
  before: Destination,
  { models, name }: { models: boolean; name?: string },
): Promise<Addition> {
  const placed = place(staged, before).map((placement, index) => ({
    ...placement,
    path: Object.keys(placement.files)[0]!,
    settings: staged[index]!,
  }));
  const adjusted = replacementSettings(
    before,
    placed.filter(({ known }) => known),
  );
  const destination = { ...before, files: new Map([...before.files, ...Object.entries(adjusted)]) };
  const tables = placed.flatMap(({ name, file, known, settings: { read, columnTypes, loaded, problem } }) => {
    if (!loaded) throw new QuernError(problem!);
    // A SAYN project has no sources: its tasks read the files.
    if (known || before.project.format === 'sayn') return [];
    return [{ name, file, read, columnTypes, relation: loaded.relation, rowCount: loaded.rowCount }];
  });
  const written: Scaffold = models
    ? await scaffold(engine, tables, destination, { signal })
    : { files: sourceFiles(destination, tables), joins: [], findings: [] };
  const started = name !== undefined && before.files.size === 0 ? projectFile(name) : {};
  return {
    ...written,
    files: Object.assign(started, ...placed.map(({ files }) => files), adjusted, written.files),
    dataPaths: placed.map(({ path }) => path),
  };
}
