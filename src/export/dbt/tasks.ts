import type { Compilation } from '../../compiler/compilation.ts';
import type { CompiledSql, ManifestNode, ModelNode } from '../../compiler/manifest.ts';
import type { TaskNode } from '../../compiler/pipelines.ts';
import type { SelectAction } from '../../compiler/tasks/actions.ts';
import { needsRunValues } from '../../compiler/tasks/draft.ts';
import { resolveTask } from '../../compiler/tasks/resolve.ts';
import { defaultValues } from '../../compiler/tasks/templates.ts';
import type { Snippet } from '../../diagnostics/index.ts';
import { relationKey, relationSql, type Relation } from '../../sql/quote.ts';
import { locateOutput } from '../../template/source-map.ts';
import type { Notes } from '../notes.ts';

/** The manifest's nodes, with a model in the place of each task that dbt can run as one. It keeps its id. */
export function withTasksAsModels(compilation: Compilation, notes: Notes): Map<string, ManifestNode> {
  const nodes = new Map(compilation.manifest.nodes);
  const all = [...nodes.values()];
  const written = all.flatMap(tablesOf).map(relationKey);
  const named = new Set(
    all.flatMap((node) => ('materialized' in node || node.kind === 'seed' ? node.name : [])),
  );
  const ownsTable = ({ outputs }: TaskNode) =>
    outputs.length === 1 && written.filter((key) => key === relationKey(outputs[0]!)).length === 1;
  // Parents come first, so a task below one that stays a task stays one too.
  for (const task of all) {
    if (task.kind !== 'task' || !ownsTable(task) || named.has(task.name) || !/^\w+$/.test(task.name))
      continue;
    if (readsTask(task, nodes)) continue;
    const [first, later] = [true, false].map((fullLoad) => selectOf(task, fullLoad, compilation));
    if (!first || !later) continue;
    nodes.set(task.id, modelOf(task, first, later, compilation));
    notes.add(task.id, 'It became a model, with its parameters and dates written in as they are now.');
    for (const table of first.reads.filter((read) => !written.includes(relationKey(read)))) {
      notes.add(task.id, `It reads ${relationSql(table)}, which must exist there.`);
    }
  }
  return nodes;
}

export function readsTask({ dependsOn }: ManifestNode, nodes: ReadonlyMap<string, ManifestNode>): boolean {
  return dependsOn.some((id) => nodes.get(id)?.kind === 'task');
}

/** Rendered SQL as a template that renders to itself. */
export function asTemplate({ text, map }: CompiledSql, { location }: ManifestNode): Snippet {
  return { text: text.replace(/\{[{%#]/g, "{{ '$&' }}"), location: locateOutput(map, 0) ?? location };
}

function tablesOf(node: ManifestNode): Relation[] {
  return node.kind === 'task' ? node.outputs : 'relation' in node ? [node.relation] : [];
}

/** Undefined unless every run of the task is one SELECT into the project's database. */
function selectOf(
  { task, error }: TaskNode,
  fullLoad: boolean,
  { manifest: { project }, linker }: Compilation,
) {
  if (error || task.type !== 'sql' || task.items || task.keys.manual || task.keys.cleanup) return undefined;
  if (needsRunValues(task, project)) return undefined;
  const { action, templates } = resolveTask(task, {
    project,
    linker,
    values: { ...defaultValues(), fullLoad },
  });
  if (!('sql' in action && 'target' in action) || action.sql.dynamic) return undefined;
  return action.target.database === project.target.database
    ? { ...action, reads: templates.reads }
    : undefined;
}

function modelOf(
  task: TaskNode,
  first: SelectAction,
  later: SelectAction,
  { manifest }: Compilation,
): ModelNode {
  const { id, name, packageName, location, description, tags, dependsOn, fingerprint, columns } = task;
  const { kind: materialized, target: relation, deleteKey } = later;
  const config = {
    materialized,
    ...(relation.name !== name && { alias: relation.name }),
    ...(relation.schema !== manifest.project.target.schema && { schema: relation.schema }),
    ...(deleteKey !== undefined && { unique_key: deleteKey }),
    ...(tags.length > 0 && { tags }),
  };
  const settings = Object.entries(config).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  const [whole, added] = [asTemplate(first.sql, task), asTemplate(later.sql, task)];
  const sql =
    materialized === 'incremental' && whole.text !== added.text
      ? `{% if is_incremental() %}\n${added.text}\n{% else %}\n${whole.text}\n{% endif %}`
      : added.text;
  const body = { text: `{{ config(${settings.join(', ')}) }}\n\n${sql}\n`, location: whole.location };
  return {
    ...{ id, name, packageName, location, description, tags, dependsOn, fingerprint, columns },
    ...{ kind: 'model', materialized, relation, config, body },
  };
}
