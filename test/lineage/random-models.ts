import type { Dice } from '../semantic/random/dice.ts';

export const NAMES = ['a', 'b', 'c', 'd'];

/**
 * A random query with the integer columns a, b, c and d, over tables that have the same. Every alias
 * is also a column's name, which is where a resolver goes wrong.
 */
export function randomQuery(dice: Dice, tables: string[], depth: number): string {
  const column = () => dice.pick(NAMES);
  const table = () =>
    depth > 0 && dice.chance(0.6) ? `(${randomQuery(dice, tables, depth - 1)})` : dice.pick(tables);
  const value = (of = '', { subquery = true } = {}) => {
    const [x, y, z] = [column(), column(), column()].map((name) => of + name);
    const plain = [
      x,
      x,
      `(${x} + ${y}) % 5`,
      `case when ${x} > 2 then ${y} else 1 end`,
      `list_transform([${x}], ${column()} -> ${y})[1]`,
      `[${y} for ${column()} in [${x}]][1]`,
      `({'p': ${x}, 'q': ${y}}).p`,
    ];
    const inner = `select max(${column()}) from ${dice.pick(tables)} as inside where inside.${column()} < ${of ? z : 3}`;
    return dice.pick(subquery ? [...plain, `(${inner})`] : plain);
  };
  const aggregate = () =>
    dice.pick([`max(${value()})`, 'count(*)::int', `min(${column()}) filter (${column()} > 1)`]);
  const items = (make: (at: number) => string) =>
    NAMES.map((name, at) => `${make(at)} as ${name}`).join(', ');
  const [p, q] = [column(), column()];
  const join = dice.pick(['join', 'left join', 'right join', 'full join']);
  const rest = NAMES.filter((name) => name !== p);
  const forms = [
    () => `select ${items(() => value())} from ${table()}`,
    () => `select ${items(() => value())} from ${table()}`,
    () => `select * replace (${value()} as ${p}) from ${table()}`,
    () => `select * exclude (${p}), ${value()} as ${p} from ${table()}`,
    () => `select * rename (${p} as ${rest[0]}, ${rest[0]} as ${p}) from ${table()}`,
    () => `select ${items(() => value())} from ${table()} where ${p} > 1`,
    // DuckDB refuses to reuse an alias whose expression holds a subquery.
    () =>
      `select * exclude (first_one) from (select ${value('', { subquery: false })} as first_one, ${items(() => dice.pick(['first_one', value()]))} from ${table()})`,
    () =>
      `select ${items((at) => (at === 0 ? p : aggregate()))} from ${table()} group by ${dice.pick(['1', 'all', p])} ${dice.pick(['', `having max(${q}) > 1`])}`,
    () =>
      `select * replace (max(${column()}) over (partition by ${column()} order by ${column()}) as ${p}) from ${table()}`,
    () => `select ${items(() => value())} from ${table()} qualify rank() over (order by ${p}) < 5`,
    () =>
      `select ${items(() => value(dice.pick(['l.', 'r.'])))} from ${table()} l ${join} ${table()} r on l.${p} = r.${q}`,
    () =>
      `select * from (select ${p}, ${rest[0]} from ${table()}) ${join} (select * exclude (${rest[0]}) from ${table()}) using (${p})`,
    () => `from ${table()} l ${dice.pick(['semi', 'anti'])} join ${table()} r on l.${p} = r.${q} + 2`,
    () =>
      `from ${table()} ${dice.pick(['union all', 'union all by name', 'union', 'except'])} from ${table()}`,
    () => `with w(d, c, b, a) as (from ${table()}) select distinct ${items(() => value())} from w`,
  ];
  return dice.pick(forms)();
}
