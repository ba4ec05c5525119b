import { concat, slice, type MappedText } from '../../template/source-map.ts';

type ItemKind = 'word' | 'string' | 'quoted' | 'number' | 'symbol' | 'group' | 'made';

/** A token, a bracketed group of them, or text that a rule made. */
export interface Item {
  kind: ItemKind;
  /** For a group, its opening bracket. */
  text: string;
  /** Where the spaces and comments before it start. */
  lead: number;
  start: number;
  end: number;
  /** What a group holds, closing bracket included, or the parts of made text. */
  parts?: (Item | string)[];
}

/** The patterns of a dialect's tokens, tried in order. Those of kind `skip` are spaces and comments. */
export type Lexicon = [ItemKind | 'skip', RegExp][];

const COMMON: Lexicon = [
  ['skip', /\s+|--[^\n]*|\/\*[^]*?(?:\*\/|$)/y],
  ['word', /[A-Za-z_\u0080-\uffff][\w$\u0080-\uffff]*/y],
  ['number', /\d+(?:\.\d*)?(?:[eE][-+]?\d+)?/y],
  ['symbol', /::|=>|:=|[^]/y],
];
const MAX_DEPTH = 500;

export function readItems(sql: string, lexicon: Lexicon): Item[] {
  const patterns = [...lexicon, ...COMMON];
  const levels: Item[][] = [[]];
  for (let start = 0, lead = 0; start < sql.length;) {
    const [kind, pattern] = patterns.find(([, each]) => ((each.lastIndex = start), each.test(sql)))!;
    const item = { text: sql.slice(start, pattern.lastIndex), lead, start, end: pattern.lastIndex };
    start = item.end;
    if (kind === 'skip') continue;
    lead = start;
    if (kind === 'symbol' && '([{'.includes(item.text) && levels.length < MAX_DEPTH) {
      const parts: Item[] = [];
      levels.at(-1)!.push({ ...item, kind: 'group', parts });
      levels.push(parts);
    } else {
      levels.at(-1)!.push({ ...item, kind });
      if (kind === 'symbol' && ')]}'.includes(item.text) && levels.length > 1) levels.pop();
    }
  }
  return levels[0]!;
}

export function is(item: Item | undefined, ...texts: string[]): boolean {
  if (!item || item.kind === 'string' || item.kind === 'quoted' || item.kind === 'made') return false;
  return texts.includes(item.text.toLowerCase());
}

/** What stands between a group's brackets. */
export function inside(group: Item): Item[] {
  const parts = (group.parts ?? []) as Item[];
  return is(parts.at(-1), ')', ']', '}') ? parts.slice(0, -1) : parts;
}

export function splitAtCommas(items: Item[]): Item[][] {
  const pieces: Item[][] = items.length > 0 ? [[]] : [];
  for (const item of items) {
    if (is(item, ',')) pieces.push([]);
    else pieces.at(-1)!.push(item);
  }
  return pieces;
}

/** Text in the place of `at`. In the template, `$1` is the first of `args`, and `$*` all of them. */
export function made(at: Item, template: string, args: Item[][] = []): Item {
  const bare = (items: Item[] = []) =>
    items.map((item, index) => (index === 0 ? { ...item, lead: item.start } : item));
  const parts = template.split(/(\$(?:\d+|\*))/).flatMap((part, index): (Item | string)[] => {
    if (index % 2 === 0) return [part];
    if (part !== '$*') return bare(args[Number(part.slice(1)) - 1]);
    return args.flatMap((argument, position) => [position > 0 ? ', ' : '', ...bare(argument)]);
  });
  return { ...at, kind: 'made', text: '', parts };
}

/** A string or name with another spelling. Unlike a template, the text may hold anything. */
export function respelled(at: Item, kind: ItemKind, text: string): Item {
  return { ...at, kind, text, parts: [text] };
}

/** The items as text. What was copied keeps its place in the source map, and made text takes its origin's. */
export function printItems(items: Item[], source: MappedText, isComment: RegExp): MappedText {
  const pieces: (MappedText | string)[] = [];
  let [from, to] = [0, 0];
  const flush = () => {
    if (to > from) pieces.push(slice(source, from, to));
    from = to;
  };
  const copy = (start: number, end: number) => {
    if (start === end) return;
    if (start !== to) {
      flush();
      from = start;
    }
    to = end;
  };
  const add = (text: string, origin: Item) => {
    flush();
    const { sources, spans } = slice(source, origin.start, origin.end).map;
    const whole = spans.slice(0, 1).map((span) => ({ ...span, start: 0, end: text.length, verbatim: false }));
    if (text) pieces.push({ text, map: { sources, spans: whole } });
  };
  const print = (item: Item) => {
    const lead = source.text.slice(item.lead, item.start);
    if (lead.search(isComment) === -1) copy(item.lead, item.start);
    else add(lead.replace(isComment, '--'), item);
    if (!item.parts || item.kind === 'group') copy(item.start, item.end);
    for (const part of item.parts ?? []) {
      if (typeof part === 'string') add(part, item);
      else print(part);
    }
  };
  items.forEach(print);
  flush();
  return concat(...pieces);
}
