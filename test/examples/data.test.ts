import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ridesData } from './data/rides.ts';
import { shopData } from './data/shop.ts';
import { stationsData } from './data/stations.ts';
import { subscriptionsData } from './data/subscriptions.ts';

const generators = {
  shop: shopData,
  subscriptions: subscriptionsData,
  pipeline: stationsData,
  'lesson-first-metric': ridesData,
};

// After changing a generator, rewrite the files with `QUERN_REWRITE=1 npx vitest run test/examples/data.test.ts`.
test.each(Object.entries(generators))('the data of %s is what its generator gives', (id, generate) => {
  for (const [path, content] of Object.entries(generate())) {
    const file = `public/examples/${id}/${path}`;
    if (process.env.QUERN_REWRITE) writeFileSync(file, content);
    expect(readFileSync(file).equals(Buffer.from(content)), file).toBe(true);
  }
});
