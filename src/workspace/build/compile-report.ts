import { fullMessage } from '../../diagnostics/index.ts';
import { graphOf, selectNodes } from './plan.ts';
import { isReported } from './run.ts';
import type { BuildOptions, BuildResult, NodeResult } from '../types.ts';
import type { Workspace } from '../workspace.ts';

/** Which of the selected nodes compile. A test is listed only if it does not, since none has run. */
export async function compileReport(workspace: Workspace, options: BuildOptions): Promise<BuildResult> {
  const started = performance.now();
  const { manifest } = await workspace.session.compile();
  const { diagnostics } = await workspace.compile();
  const selected = selectNodes(manifest, graphOf(manifest), options);
  const results = [...manifest.nodes.values()]
    .filter((node) => selected.has(node.id) && isReported(node) && (node.kind !== 'test' || node.error))
    .map(({ id, kind, name, error }): NodeResult => ({
      id,
      kind,
      name,
      status: error ? 'error' : 'success',
      failures: null,
      message: error ? fullMessage(error) : null,
      milliseconds: 0,
      diagnostics: error ? [error] : [],
    }));
  const ok = !diagnostics.some(({ severity }) => severity === 'error');
  return { ok, cancelled: false, results, diagnostics, milliseconds: performance.now() - started };
}
