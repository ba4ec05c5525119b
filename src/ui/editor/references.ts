import type { NodeView } from '../../workspace/types.ts';

/** A `ref()` or `source()` call as written. */
interface WrittenReference {
  start: number;
  end: number;
  name: string;
  sourceName?: string;
}

const CALL = /\b(ref|source)\s*\(\s*['"]([^'"\n]+)['"]\s*(?:,\s*['"]([^'"\n]+)['"]\s*)?(?:,[^()\n]*)?\)/g;

/** Found in the text alone, so that it works while the file does not compile. */
export function writtenReferences(text: string): WrittenReference[] {
  return [...text.matchAll(CALL)].map(({ 0: call, 1: kind, 2: first, 3: second, index }) => ({
    start: index,
    end: index + call.length,
    name: second ?? first!,
    sourceName: kind === 'source' ? first : undefined,
  }));
}

export function isRefTarget({ kind }: NodeView): boolean {
  return kind === 'model' || kind === 'seed' || kind === 'snapshot';
}

/** A source's id is `source.<source>.<table>`. */
export function sourceParts({ id }: NodeView): { source: string; table: string } {
  const [, source = '', ...table] = id.split('.');
  return { source, table: table.join('.') };
}

export function nodeFor(
  nodes: NodeView[],
  { name, sourceName }: Pick<WrittenReference, 'name' | 'sourceName'>,
): NodeView | undefined {
  if (sourceName !== undefined) return nodes.find(({ id }) => id === `source.${sourceName}.${name}`);
  return nodes.find((node) => isRefTarget(node) && node.name === name);
}

/** The call that names a node. */
export function referenceTo(node: NodeView): string {
  const quote = (text: string) => (/['\\]/.test(text) ? JSON.stringify(text) : `'${text}'`);
  if (node.kind !== 'source') return `ref(${quote(node.name)})`;
  const { source, table } = sourceParts(node);
  return `source(${quote(source)}, ${quote(table)})`;
}
