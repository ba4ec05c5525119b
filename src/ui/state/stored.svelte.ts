import { readLocal, writeLocal } from '../../storage/local.ts';

/** A reactive setting kept in this browser. It falls back when storage is blocked or holds nonsense. */
export class Stored<T> {
  readonly #key: string;
  #value: T;

  constructor(name: string, fallback: T, accepts: (value: unknown) => value is T) {
    this.#key = `quern.v1.${name}`;
    const saved = readLocal<unknown>(this.#key);
    this.#value = $state.raw(accepts(saved) ? saved : fallback);
  }

  get current(): T {
    return this.#value;
  }

  set current(value: T) {
    this.#value = value;
    writeLocal(this.#key, value);
  }
}

export function oneOf<const T>(...choices: T[]): (value: unknown) => value is T {
  return (value): value is T => choices.includes(value as T);
}

export function isTextList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}
