// Made at first use: the first of Intl's formats takes long enough to delay the page.
let counts: Intl.NumberFormat | undefined;

/** `1,200`: messages are in English, whatever the machine's locale. */
export function formatCount(count: number): string {
  return (counts ??= new Intl.NumberFormat('en')).format(count);
}

/** `1 row`, `1,200 rows`. */
export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : nouns}`;
}
