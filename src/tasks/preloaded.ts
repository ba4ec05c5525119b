import type { Diagnostic } from '../diagnostics/index.ts';
import { pathColumns } from '../ingest/several-files.ts';
import type { DataFile, LoadReport, LoadRequest } from '../ingest/types.ts';
import type { Catalog } from './catalog.ts';
import { isSameContent } from './same-content.ts';

/** Tables that an import has read, for the build that follows to take over rather than read again. */
export class Preloaded {
  private readonly tables = new Map<LoadRequest, LoadReport>();

  constructor(private readonly catalog: Catalog) {}

  /** It now owns the table `request.target`. */
  offer(request: LoadRequest, report: LoadReport): void {
    this.tables.set(request, report);
  }

  /** Does what loading would, if the same bytes have been read in the same way. */
  async take(wanted: LoadRequest): Promise<LoadReport | undefined> {
    for (const [done, report] of this.tables) {
      if (!(await isSameReading(done, wanted))) continue;
      this.tables.delete(done);
      this.catalog.move(done.target, wanted.target);
      return {
        ...report,
        warnings: report.warnings.map((each) => relocated(each, done.files, wanted.files)),
      };
    }
    return undefined;
  }

  /** Frees those that nothing took. */
  clear(): void {
    for (const { target } of this.tables.keys()) this.catalog.drop(target);
    this.tables.clear();
  }
}

async function isSameReading(a: LoadRequest, b: LoadRequest): Promise<boolean> {
  if (readsPaths(a) || readsPaths(b) || settingsOf(a) !== settingsOf(b)) return false;
  for (const [at, { content }] of a.files.entries()) {
    if (!(await isSameContent(content, b.files[at]!.content))) return false;
  }
  return true;
}

/** Some of its columns come from where its files lie, and they have moved. */
function readsPaths({ files, options }: LoadRequest): boolean {
  const paths = files.map(({ path }) => path);
  return pathColumns(paths, Boolean(options?.filename)).length > 0;
}

/** A file's name counts, as it hints at the format. */
function settingsOf({ files, options = {}, columnTypes = {}, typing = 'careful' }: LoadRequest): string {
  return JSON.stringify([files.map(({ path }) => path.split('/').at(-1)), options, columnTypes, typing]);
}

function relocated(warning: Diagnostic, from: DataFile[], to: DataFile[]): Diagnostic {
  const { location, message } = warning;
  const file = to[from.findIndex(({ path }) => path === location?.file)]?.path;
  if (!location || file === undefined) return warning;
  return { ...warning, message: message.replace(location.file, () => file), location: { ...location, file } };
}
