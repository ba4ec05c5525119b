import { Field, makeData, Map_, Struct, type Data } from 'apache-arrow';
import { hasZero, listData, structData, validity } from '../arrow.ts';
import type { Scratch } from '../scratch.ts';
import type { Run } from './cursor.ts';
import type { Slots } from './scalars.ts';
import type { Leaf, Node } from './schema.ts';
import { ensure, gather, widthOf } from './values.ts';

/** Rebuilds a column's nesting from the levels of its leaves. */
export function assemble(node: Node, runs: Run[], scratch: Scratch): Data {
  const run = runs[firstLeaf(node).index]!;
  // The levels of a plain optional column say just this.
  const present =
    node.kind === 'leaf' && node.definition === 1 && node.repetition === 0
      ? run.definitions
      : presence(node, run);
  if (node.kind === 'leaf') return node.convert(spread(node, run, present, scratch), scratch);
  if (node.kind === 'struct') {
    return structData(
      node.fields.map(({ name, node: field }) => ({ name, data: assemble(field, runs, scratch) })),
      present,
    );
  }
  const child = assemble(node.item, runs, scratch);
  const valueOffsets = itemOffsets(node, node.item, run, present.length);
  if (node.kind === 'list') return listData(child, valueOffsets, present);
  const [key, value] = child.children as [Data, Data];
  ensure(key.nullCount === 0, 'a map has a NULL key');
  const pair = new Struct([new Field('key', key.type, false), new Field('value', value.type, true)]);
  const type = new Map_(new Field('entries', pair, false));
  return makeData({ type, valueOffsets, child: child.clone(pair), ...validity(present) });
}

function firstLeaf(node: Node): Leaf {
  if (node.kind === 'leaf') return node;
  return firstLeaf(node.kind === 'struct' ? node.fields[0]!.node : node.item);
}

/** A byte for each place that the node has in its parent: 1 if it is not NULL there. */
function presence({ definition, repetition, slot }: Node, { definitions, repetitions }: Run): Uint8Array {
  const present = new Uint8Array(definitions.length);
  let count = 0;
  for (let entry = 0; entry < definitions.length; entry++) {
    const level = definitions[entry]!;
    if (repetitions[entry]! <= repetition && level >= slot) present[count++] = level >= definition ? 1 : 0;
  }
  return present.subarray(0, count);
}

function itemOffsets(list: Node, item: Node, { definitions, repetitions }: Run, count: number): Int32Array {
  const offsets = new Int32Array(count + 1);
  let lists = 0;
  let items = 0;
  for (let entry = 0; entry < definitions.length; entry++) {
    const repetition = repetitions[entry]!;
    const level = definitions[entry]!;
    if (repetition <= list.repetition && level >= list.slot) offsets[lists++] = items;
    if (repetition <= item.repetition && level >= item.slot) items++;
  }
  offsets[count] = items;
  return offsets;
}

/** Parquet stores nothing for a NULL; Arrow keeps a place for it. */
function spread(leaf: Leaf, { bytes, offsets }: Run, present: Uint8Array, scratch: Scratch): Slots {
  if (!hasZero(present)) return { bytes, offsets, present };
  if (offsets) {
    const spaced = scratch.array(Int32Array, present.length + 1);
    for (let row = 0, value = 0; row < present.length; row++)
      spaced[row + 1] = offsets[(value += present[row]!)]!;
    return { bytes, offsets: spaced, present };
  }
  const indexes = scratch.array(Int32Array, present.length);
  for (let row = 0, value = 0; row < present.length; row++) indexes[row] = present[row] ? value++ : -1;
  return { bytes: gather(bytes, indexes, widthOf(leaf.element)!, scratch), present };
}
