/**
 * A map that is never changed in place. Versions with the same keys share their index, so replacing a value
 * copies one array and hashes nothing: a keystroke in a project of thousands of files costs microseconds.
 */
export class PersistentMap<K, V> implements ReadonlyMap<K, V> {
  private constructor(
    private readonly positions: ReadonlyMap<K, number>,
    private readonly keyList: readonly K[],
    private readonly valueList: readonly V[],
  ) {}

  static from<K, V>(entries: Iterable<readonly [K, V]>): PersistentMap<K, V> {
    const positions = new Map<K, number>();
    const values: V[] = [];
    for (const [key, value] of entries) {
      if (!positions.has(key)) positions.set(key, values.length);
      values[positions.get(key)!] = value;
    }
    return new PersistentMap(positions, [...positions.keys()], values);
  }

  /** The next version. `null` deletes a key. */
  with(changes: readonly (readonly [K, V | null])[]): PersistentMap<K, V> {
    if (changes.some(([key, value]) => value === null || !this.has(key))) {
      const merged = new Map<K, V | null>([...this, ...changes]);
      return PersistentMap.from([...merged].filter((entry): entry is [K, V] => entry[1] !== null));
    }
    const values = this.valueList.slice();
    for (const [key, value] of changes) values[this.positionOf(key)] = value!;
    return new PersistentMap(this.positions, this.keyList, values);
  }

  /** The keys with other values than in an earlier version. Undefined if a key has come or gone since. */
  changedSince(earlier: PersistentMap<K, V>): K[] | undefined {
    if (earlier.positions !== this.positions) return undefined;
    return differences(earlier.valueList, this.valueList).map((at) => this.keyList[at]!);
  }

  /** Its place in the order of iteration, or -1. */
  positionOf(key: K): number {
    return this.positions.get(key) ?? -1;
  }

  get size(): number {
    return this.keyList.length;
  }

  get(key: K): V | undefined {
    const at = this.positions.get(key);
    return at === undefined ? undefined : this.valueList[at];
  }

  has(key: K): boolean {
    return this.positions.has(key);
  }

  keys(): MapIterator<K> {
    return this.keyList.values();
  }

  values(): MapIterator<V> {
    return this.valueList.values();
  }

  entries(): MapIterator<[K, V]> {
    return this.keyList.map((key, at): [K, V] => [key, this.valueList[at]!]).values();
  }

  [Symbol.iterator](): MapIterator<[K, V]> {
    return this.entries();
  }

  forEach(visit: (value: V, key: K, map: this) => void): void {
    for (const [key, value] of this) visit(value, key, this);
  }
}

/** The indexes at which two lists of one length differ. */
export function differences<T>(before: readonly T[], after: readonly T[]): number[] {
  const indexes: number[] = [];
  for (let at = 0; at < after.length; at++) if (after[at] !== before[at]) indexes.push(at);
  return indexes;
}
