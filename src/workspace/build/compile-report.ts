import { distinct } from '../../compiler/compilation.ts';
import { fullMessage } from '../../diagnostics/index.ts';
import type { BuildOptions, BuildResult } from '../types.ts';
import type { Workspace } from '../workspace.ts';
import { graphOf, selectNodes } from './plan.ts';
import { isReported, resultOf } from './run.ts';

/**
 * Which of the selected nodes compile, the `compile` hooks of Python tasks included. A test is listed
 * only if it does not, since none has run.
 */
export async function compileReport(workspace: Workspace, options: BuildOptions): Promise<BuildResult> {
  const started = performance.now();
  await workspace.pipelines.discover();
  const hookProblems = await workspace.pipelines.compile(options);
  const { manifest } = await workspace.session.compile();
  const selected = selectNodes(manifest, graphOf(manifest), options);
  const results = [...manifest.nodes.values()]
    .filter((node) => selected.has(node.id) && isReported(node) && (node.kind !== 'test' || node.error))
    .map((node) => {
      const problem = hookProblems[node.id] ?? node.error;
      if (!problem) return resultOf(node, {}, 0);
      return resultOf(node, { status: 'error', message: fullMessage(problem), diagnostics: [problem] }, 0);
    });
  const diagnostics = distinct([...(await workspace.compile()).diagnostics, ...Object.values(hookProblems)]);
  const ok = !diagnostics.some(({ severity }) => severity === 'error');
  return { ok, cancelled: false, results, diagnostics, milliseconds: performance.now() - started };
}
