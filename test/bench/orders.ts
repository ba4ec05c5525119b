import { appendFileSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seeded } from './measure.ts';
import { scratch } from './peers.ts';

const STATUSES = ['placed', 'shipped', 'delivered', 'returned'];

/** Orders in eight columns: integers, text, a decimal, a date and a timestamp. */
export function csvOf(rows: number): string {
  const path = join(scratch, `${rows}.csv`);
  if (existsSync(path)) return path;
  const random = seeded(rows);
  const below = (limit: number) => Math.floor(random() * limit);
  const days = Array.from({ length: 1000 }, (_, day) =>
    new Date(Date.UTC(2022, 0, 1 + day)).toISOString().slice(0, 10),
  );
  const times = Array.from({ length: 86_400 }, (_, second) =>
    new Date(second * 1000).toISOString().slice(11, 19),
  );
  const row = (id: number) =>
    `${id},${below(50_000)},${STATUSES[below(4)]},SKU-${below(100_000)},${below(1000)}.${10 + below(90)},${1 + below(9)},${days[below(1000)]},${days[below(1000)]} ${times[below(86_400)]}\n`;
  writeFileSync(path, 'order_id,customer_id,status,sku,amount,quantity,ordered_on,created_at\n');
  for (let first = 0; first < rows; first += 100_000) {
    appendFileSync(path, Array.from({ length: 100_000 }, (_, index) => row(first + index)).join(''));
  }
  return path;
}
