import { parquetWriteBuffer } from 'hyparquet-writer';
import { csv, isoDate, seeded } from './random.ts';

const FIRST_WORDS =
  'Alder Basalt Cedar Dune Ember Fjord Gale Heron Indigo Juniper Kestrel Larch Marlin Nimbus'.split(' ');
const LAST_WORDS = 'Labs Works Studio Supply Partners Health Freight Foods Media Legal'.split(' ');
const PLANS = ['starter', 'team', 'business'];
const MONTHS = 24;

/** A software company's accounts, each change to their plans, their support tickets, and what ads cost. */
export function subscriptionsData() {
  const random = seeded(5);
  const accounts: Record<string, string | number>[] = [];
  const changes: Record<string, string | number>[] = [];
  const tickets: { opened_at: string; [key: string]: unknown }[] = [];
  const twoDigits = (number: number) => String(number).padStart(2, '0');

  for (let id = 1; id <= FIRST_WORDS.length * LAST_WORDS.length; id++) {
    // Sign-ups speed up: a power below one puts more of them in the later months.
    const start = Math.floor(MONTHS * (id / 141) ** 0.8);
    let [tier, seats] = [random.pick([0, 1, 2], (each) => 5 - 2 * each), random.between(2, 9)];
    const change = (month: number, plan: string) =>
      changes.push({ account_id: id, changed_on: isoDate(2024, month, random.between(1, 28)), plan, seats });
    change(start, PLANS[tier]!);
    accounts.push({
      id,
      name: `${FIRST_WORDS[id % FIRST_WORDS.length]} ${LAST_WORDS[Math.floor((id - 1) / FIRST_WORDS.length)]}`,
      country: random.pick(['US', 'US', 'US', 'GB', 'DE', 'CA', 'AU']),
      owner: random.pick(['North team', 'South team']),
      signed_up_on: changes.at(-1)!.changed_on!,
    });

    for (let month = start + 1; month < MONTHS; month++) {
      if (random.chance(0.16 + 0.08 * tier)) {
        const hour = random.between(7, 14) + random.between(0, 7);
        tickets.push({
          account_id: id,
          opened_at: `${isoDate(2024, month, random.between(1, 28))} ${twoDigits(hour)}:${twoDigits(random.between(0, 59))}:00`,
          topic: random.pick(['Billing', 'Bug', 'How to', 'How to']),
          reply: { minutes: random.between(5, 240 - 80 * tier) },
        });
      }
      if (random.chance(0.035 - 0.012 * tier)) {
        seats = 0;
        change(month, 'cancelled');
        break;
      }
      if (!random.chance(0.11)) continue;
      if (tier < 2 && random.chance(0.25)) tier++;
      else seats = Math.max(1, seats + random.pick([-2, -1, 1, 2, 3]));
      change(month, PLANS[tier]!);
    }
  }

  tickets.sort((a, b) => (a.opened_at < b.opened_at ? -1 : 1));
  const spend = Array.from({ length: MONTHS }, (_, month) =>
    ['Search', 'Podcasts'].map((channel) => ({
      month: isoDate(2024, month, 1),
      channel,
      amount: random.between(8, 14 + month) * 50,
    })),
  );
  return {
    'data/accounts.csv': csv(accounts),
    'data/plan_changes.parquet': new Uint8Array(
      parquetWriteBuffer({
        columnData: [
          { name: 'account_id', data: changes.map((change) => change.account_id) },
          { name: 'changed_on', data: changes.map((change) => new Date(change.changed_on!)) },
          { name: 'plan', data: changes.map((change) => change.plan) },
          { name: 'seats', data: changes.map((change) => change.seats) },
        ],
        schema: [
          { name: 'root', num_children: 4 },
          { name: 'account_id', type: 'INT32', repetition_type: 'REQUIRED' },
          { name: 'changed_on', type: 'INT32', converted_type: 'DATE', repetition_type: 'REQUIRED' },
          { name: 'plan', type: 'BYTE_ARRAY', converted_type: 'UTF8', repetition_type: 'REQUIRED' },
          { name: 'seats', type: 'INT32', repetition_type: 'REQUIRED' },
        ],
      }),
    ),
    'data/tickets.jsonl': tickets
      .map((ticket, index) => `${JSON.stringify({ id: index + 1, ...ticket })}\n`)
      .join(''),
    'seeds/ad_spend.csv': csv(spend.flat()),
  };
}
