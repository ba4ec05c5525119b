import type { ManifestNode } from '../../compiler/manifest.ts';
import type { Relation } from '../../sql/quote.ts';
import type { TaskContext } from '../../tasks/context.ts';
import { TestScans } from '../../tasks/test-scans.ts';
import { runValuesOf } from '../pipelines/task-run.ts';
import type { RunOptions } from '../pipelines/types.ts';
import type { Session, Turn } from '../session.ts';

/** What a node gets while it runs. Without a node, it serves a hook or a query of the run's own. */
export function contextFor(
  session: Session,
  { engine, catalog, preloaded, compilation, files, history, signal }: Turn,
  node: ManifestNode | undefined,
  options: RunOptions & { advanceHistory: boolean; scans?: TestScans },
): TaskContext {
  const { advanceHistory, fullRefresh = false, scans = new TestScans([]) } = options;
  const changeHistory = (change: (relation: Relation) => void) => (relation: Relation) => {
    change(relation);
    session.emit({ type: 'history' });
  };
  return {
    engine,
    catalog,
    preloaded,
    compilation,
    files,
    signal,
    advanceHistory,
    fullRefresh: advanceHistory && fullRefresh,
    scans,
    versionOf: (id) => session.state.version(id),
    get runValues() {
      return runValuesOf(options);
    },
    history: {
      has: (relation) => history.has(relation),
      keep: changeHistory((relation) => history.keep(engine, node!, relation)),
      release: changeHistory((relation) => history.release(relation)),
    },
    log: (level, message) => session.emit({ type: 'log', id: node?.id, level, message }),
    progress: (fraction) => node && session.emit({ type: 'node-progress', id: node.id, fraction }),
  };
}
