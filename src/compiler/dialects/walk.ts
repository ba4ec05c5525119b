import { is, type Item } from './items.ts';

/** An item among those of one level of brackets. */
export interface Place {
  item: Item;
  /** The round brackets that follow it: a call's arguments, or a type's size. */
  group: Item | undefined;
  items: Item[];
  at: number;
  /** What the items before it have become. A visitor may take some back. */
  done: Item[];
}

/** Replacing a type or a call replaces its group too. Undefined leaves things as they are. */
export interface Visitor {
  /** Rewrites a whole level, before its items are visited. */
  syntax(items: Item[]): Item[];
  type?(place: Place): Item | undefined;
  /** Any word that round brackets follow. */
  call?(place: Place & { group: Item }): Item | undefined;
  other?(place: Place): Item | undefined;
}

/** Innermost brackets first, so that a rule sees arguments that are translated already. */
export function walk(written: Item[], visitor: Visitor, isCast = false): Item[] {
  const items = visitor.syntax(
    written.map((item, at) => {
      if (item.kind !== 'group') return item;
      const holdsCast = is(written[at - 1], 'cast', 'try_cast', 'safe_cast');
      return { ...item, parts: walk(item.parts as Item[], visitor, holdsCast) };
    }),
  );
  const done: Item[] = [];
  for (let at = 0; at < items.length; at++) {
    const [before, item, next] = [items[at - 1], items[at]!, items[at + 1]];
    const isWord = item.kind === 'word';
    const group = isWord && is(next, '(') ? next : undefined;
    const place = { item, group, items, at, done };
    let replacement: Item | undefined;
    if (isWord && (is(before, '::') || (isCast && is(before, 'as')))) replacement = visitor.type?.(place);
    else if (group) replacement = visitor.call?.({ ...place, group });
    else replacement = visitor.other?.(place);
    done.push(replacement ?? item);
    if (replacement && group) at++;
  }
  return done;
}
