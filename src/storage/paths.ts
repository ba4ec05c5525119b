import { fail } from '../diagnostics/index.ts';

const MAX_PATH_LENGTH = 500;
const SKIPPED_ANYWHERE =
  /^(node_modules|__pycache__|__MACOSX|Thumbs\.db|desktop\.ini|~\$.*|.*(~|\.pyc|\.swp|\.duckdb|\.duckdb\.wal))$/;
const SKIPPED_AT_ROOT = /^(target|logs|venv)\//;
const KEPT_HIDDEN = /^\.(gitignore|gitkeep|dbtignore)$/;

/**
 * Whether an import leaves a path out: hidden files (which is where secrets live), tools' output
 * and editors' litter. End a folder's path with `/` to ask whether to walk into it.
 */
export function isSkippedPath(path: string): boolean {
  return (
    SKIPPED_AT_ROOT.test(path) ||
    path
      .split('/')
      .some((part) => SKIPPED_ANYWHERE.test(part) || (part.startsWith('.') && !KEPT_HIDDEN.test(part)))
  );
}

/** Whether a path stays inside the project, here and once it is exported to any disk. */
export function isPlainPath(path: string): boolean {
  const leaves = /^[a-z]:/i.test(path) || path.split('/').some((part) => /^[. ]*$/.test(part));
  return !leaves && !/[\\\p{Cc}]/u.test(path) && path.length <= MAX_PATH_LENGTH;
}

export function checkPath(path: string): string {
  if (!isPlainPath(path)) {
    fail(
      'bad-path',
      `${JSON.stringify(path.slice(0, 80))} is not a path inside the project.`,
      'Use a relative path with forward slashes and no "..", such as models/orders.sql.',
    );
  }
  return path;
}

/** Where an exported or served folder keeps its table history. */
export const HISTORY_PATH = '.quern/history';
export const HISTORY_IGNORE = ['.quern/.gitignore', '*\n'] as const;

/** Whether a folder of this name is part of a project, as opposed to one that holds a project. */
export function isProjectFolder(name: string): boolean {
  return /^(models|data|seeds|sources|macros|tests|snapshots|analyses|cubes|metrics|queries|dashboards|pipelines|tasks|sql|python)$/.test(
    name,
  );
}
