import FlaskConical from '@lucide/svelte/icons/flask-conical';
import { fail } from '../../diagnostics/index.ts';
import type { Column } from '../../engine/types.ts';
import type { NodeView } from '../../workspace/types.ts';
import { isRefTarget, referenceTo, sourceParts } from '../editor/references.ts';
import { attempt } from '../files/operations.ts';
import { toast } from '../kit/toasts.svelte.ts';
import type { MenuItem } from '../kit/types.ts';
import { project } from '../project/project.svelte.ts';
import { api } from '../project/worker.svelte.ts';
import { openFile } from '../state/navigation.svelte.ts';
import { workbench } from '../state/workbench.svelte.ts';
import type { NewTest } from './add-test.ts';

/** The tests that a column's menu offers. Those that the column has already are ticked. */
export function testMenu(node: NodeView, column: Column, resultId: number): MenuItem[] {
  if (node.kind !== 'source' && !isRefTarget(node)) return [];
  const existing = workbench.index
    .testsOf(node.id)
    .filter(({ test }) => test?.column?.toLowerCase() === column.name.toLowerCase());
  const item = (type: string, label: string, settings?: () => Promise<object>): MenuItem => {
    const has = existing.some(({ test }) => test?.type === type);
    const onselect = () =>
      attempt(async () => add(node, column.name, settings ? { [type]: await settings() } : type));
    return { label, icon: FlaskConical, checked: has, disabled: has, onselect };
  };
  return [
    { heading: 'Add a test' },
    item('not_null', 'Never NULL'),
    item('unique', 'Unique'),
    item('accepted_values', 'Only its present values', () => presentValues(resultId, column)),
    ...likelyParents(node, column.name).map((parent) =>
      item('relationships', `Found in ${parent.name}`, () => relationship(parent, column.name)),
    ),
  ];
}

async function add(node: NodeView, column: string, test: NewTest): Promise<void> {
  const { addTest } = await import('./add-test.ts');
  const subject =
    node.kind === 'source'
      ? sourceParts(node)
      : { list: `${node.kind}s`, name: node.name, file: node.location.file };
  const { path, text, line } = addTest(project.files, subject, column, test);
  project.write(path, text);
  toast(`Added the test to ${path}.`, { action: { label: 'Open', run: () => openFile(path, line) } });
}

async function presentValues(resultId: number, { name }: Column): Promise<object> {
  const { top, distinct } = await api.results.profile(resultId, name);
  if (distinct === 0) fail('no-values', `${name} has no values to accept.`, 'Add the test once it has some.');
  if (top.length < distinct) {
    fail(
      'too-many-values',
      `${name} has too many values to list.`,
      'Test it against another table, or write the list by hand.',
    );
  }
  return { values: top.map(({ value }) => value) };
}

/** For `customer_id`, the tables with `customer` in their names. */
function likelyParents(child: NodeView, column: string): NodeView[] {
  const entity = /^(.+?)y?_(id|key|code)$/i.exec(column)?.[1]?.toLowerCase();
  if (!entity) return [];
  const isNamedAfter = ({ name }: NodeView) =>
    name
      .toLowerCase()
      .replace(/(ies|es|s|y)$/, '')
      .replace(/e$/, '')
      .endsWith(entity.replace(/e$/, ''));
  const sameLayer = (node: NodeView) =>
    child.kind === 'source' ? node.kind === 'source' : isRefTarget(node);
  return workbench.index.nodes
    .filter((node) => node.id !== child.id && sameLayer(node) && isNamedAfter(node))
    .slice(0, 3);
}

async function relationship(parent: NodeView, column: string): Promise<object> {
  const names = (await api.describe(parent.id)).columns.map(({ name }) => name);
  const field = [column, column.split('_').at(-1)!].find((name) => names.includes(name));
  if (!field)
    fail('no-key', `${parent.name} has no column ${column}.`, 'Write the relationships test by hand.');
  return { to: referenceTo(parent), field };
}
