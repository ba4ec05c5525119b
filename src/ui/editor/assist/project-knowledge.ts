import type { NodeDetail } from '../../../workspace/types.ts';
import { pause } from '../../kit/timing.ts';
import { project } from '../../project/project.svelte.ts';
import { api } from '../../project/worker.svelte.ts';
import { workbench } from '../../state/workbench.svelte.ts';
import type { Knowledge } from './knowledge.ts';

/** The engine may be busy for long. Past this, the columns seen last time will do. */
const PATIENCE_MS = 150;

const lastColumns = new Map<string, NodeDetail['columns']>();
let schemas: Promise<Record<string, object>> | undefined;

project.subscribe(({ type }) => type === 'open' && lastColumns.clear());

export const knowledge: Knowledge = {
  get view() {
    return workbench.view ?? { nodes: [], macros: [], vars: {} };
  },
  async columnsOf({ id }) {
    const asked = api.describe(id).then(
      ({ columns }) => columns.length > 0 && lastColumns.set(id, columns),
      () => {},
    );
    await Promise.race([asked, pause(PATIENCE_MS * (lastColumns.has(id) ? 1 : 10))]);
    return lastColumns.get(id) ?? [];
  },
  meta: () => api.semantic.meta().catch(() => ({ cubes: [], metrics: [] })),
  schemas: () => (schemas ??= api.schemas().catch(() => ((schemas = undefined), {}))),
};
